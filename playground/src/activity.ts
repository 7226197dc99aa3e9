// The work that is under way, the Stop button that ends it, and the places where the page reports.

import { byId } from './dom.js';

const NOTICE_MS = 6000;

const running = new Set<AbortController>();
let noticeTimer: ReturnType<typeof setTimeout> | undefined;

/** Does work that Stop can end. */
export async function stoppable<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  running.add(controller);
  showBusy();
  try {
    return await work(controller.signal);
  } finally {
    running.delete(controller);
    showBusy();
  }
}

export function stopAll(): void {
  for (const controller of running) controller.abort(new DOMException('Stopped.', 'AbortError'));
}

export function isStop(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

function showBusy(): void {
  const stop = byId<HTMLButtonElement>('stop');
  if (running.size === 0 && document.activeElement === stop) byId('run').focus();
  stop.disabled = running.size === 0;
  byId('output').ariaBusy = `${running.size > 0}`;
}

export type Outcome = 'working' | 'done' | 'incomplete' | 'failed';

export function showStatus(outcome: Outcome, headline: string, figures: readonly string[] = []): void {
  byId('status').dataset.outcome = outcome;
  // Screen readers announce the headline, so it is written only when it changes.
  if (byId('headline').textContent !== headline) byId('headline').textContent = headline;
  byId('figures').textContent = figures.map((figure) => figure.replaceAll(' ', '\u00a0')).join(' · ');
}

export function notify(text: string): void {
  byId('notice').textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (byId('notice').textContent = ''), NOTICE_MS);
}
