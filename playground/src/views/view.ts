// What the views have in common.

import type { Place } from 'chasm-reasoner';
import { isStop, notify } from '../activity.js';
import { download, fill, h, type Child } from '../dom.js';
import { errorProblem, problemItem } from '../problems.js';
import type { Run } from '../run.js';

export interface Context {
  readonly run: Run;
  /** Shows a place in the editor. */
  reveal(place: Place): void;
}

export type View = (context: Context) => Promise<Child[]>;

export function empty(...text: Child[]): HTMLElement {
  return h('p', { class: 'empty' }, ...text);
}

/** A part of the page whose content takes time, may fail, and may be asked for again before it has come. */
export class Slot {
  readonly element = h('div', { class: 'slot' });
  private turn = 0;

  constructor(private readonly context: Context) {}

  async show(content: Promise<Child[]>): Promise<void> {
    const turn = ++this.turn;
    fill(this.element, h('p', { class: 'empty waiting' }, 'Working…'));
    const children = await content.catch((error: unknown) => [this.failure(error)]);
    if (turn === this.turn) fill(this.element, ...children);
  }

  private failure(error: unknown): HTMLElement {
    if (isStop(error)) return empty('Stopped. Run again to see this.');
    return h('ul', { class: 'problems' }, problemItem(errorProblem(error), this.context.reveal));
  }
}

export function downloadButton(
  run: Run,
  file: () => readonly [name: string, chunks: Parameters<typeof download>[1]],
  label: string = 'Download',
): HTMLElement {
  const save = (): Promise<void> =>
    run.task((signal) => download(...file(), signal)).catch((error: unknown) => notify(errorProblem(error).message));
  return h('button', { onclick: save }, label);
}

export function toolbar(left: readonly Child[], right: readonly Child[] = []): HTMLElement {
  return h('div', { class: 'toolbar' }, ...left, h('span', { class: 'gap' }), ...right);
}
