import type { Place, Warning } from 'chasm-reasoner';
import { ChasmError } from 'chasm-reasoner/worker';
import { fill, h } from './dom.js';
import { counted, sentence } from './wording.js';

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place?: Place;
}

export const MAX_SHOWN = 100;

export function errorProblem(error: unknown): Problem {
  if (error instanceof ChasmError) return { severity: 'error', message: sentence(error.reason), place: error.place };
  return { severity: 'error', message: error instanceof Error ? error.message : String(error) };
}

export function warningProblem({ message, place }: Warning): Problem {
  return { severity: 'warning', message: sentence(message), place };
}

export function problemItem({ severity, message, place }: Problem, reveal: (place: Place) => void): HTMLElement {
  const link =
    place &&
    h('button', { class: 'link', onclick: () => reveal(place) }, `${place.file}:${place.line}:${place.column}`);
  return h('li', { class: `problem ${severity}` }, h('b', {}, sentence(severity)), ' ', link, ' ', message);
}

export function showProblems(list: HTMLElement, problems: readonly Problem[], reveal: (place: Place) => void): void {
  const rest = problems.length - MAX_SHOWN;
  fill(
    list,
    ...problems.slice(0, MAX_SHOWN).map((problem) => problemItem(problem, reveal)),
    rest > 0 && h('li', { class: 'problem' }, `And ${counted(rest, 'more', 'more')}.`),
  );
}
