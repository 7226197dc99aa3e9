// How errors and warnings look, and the exit status of each error.
import { getSystemErrorMap } from 'node:util';
import { ChasmError, InconsistencyError, InputError, LimitError, type Place, type Warning } from '../index.js';
import { Interruption, SIGNAL_STATUS, STATUS, type Status } from './status.js';
import { printable, say } from './terminal.js';

/** Characters of a long line that are shown on each side of the caret. */
const WINDOW = 50;
const MAX_MESSAGE = 4000;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

/** `file:line:column: label: text`, then the line and a caret. */
export function formatMessage(label: string, text: string, place?: Place): string {
  const short =
    text.length > MAX_MESSAGE ? `${text.slice(0, MAX_MESSAGE / 2)} … ${text.slice(-MAX_MESSAGE / 2)}` : text;
  const heading = `${place ? `${place.file}:${place.line}:${place.column}` : 'chasm'}: ${label}: ${short}`;
  return place?.excerpt ? `${heading}\n${pointAt(place.excerpt, place.column - 1)}` : heading;
}

function pointAt(line: string, offset: number): string {
  const start = Math.max(0, Math.min(offset - WINDOW, line.length - 2 * WINDOW));
  const end = start + 2 * WINDOW;
  const shown = (text: string): string => printable(text.replace(/[\t\n]/g, ' '));
  const before = `${start > 0 ? '…' : ''}${shown(line.slice(start, offset))}`;
  const after = `${shown(line.slice(offset, end))}${end < line.length ? '…' : ''}`;
  return `  ${before}${after}\n  ${' '.repeat(widthOf(before))}^`;
}

/** The columns that a text takes on a terminal. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/\p{Mark}/gu, '')) width += WIDE.test(character) ? 2 : 1;
  return width;
}

export function reportWarning({ message, place }: Warning): void {
  say(formatMessage('warning', message, place));
}

/** Prints any error, and returns the exit status that goes with it. */
export function reportError(error: unknown): Status {
  if (error instanceof Interruption) {
    if (error.message) say(`chasm: ${error.message}`);
    return SIGNAL_STATUS[error.signal];
  }
  if (error instanceof InconsistencyError) {
    const facts = error.facts.map((fact) => `\n  ${fact}`).join('');
    say(formatMessage('inconsistent', error.reason, error.place) + (facts && `\nThe facts that match:${facts}`));
    return STATUS.no;
  }
  if (error instanceof LimitError) return reportLimit(error.reason, error.place);
  if (error instanceof ChasmError) {
    say(formatMessage('error', error.reason, error.place));
    return STATUS.badInput;
  }
  const message = error instanceof Error ? error.message : String(error);
  if (
    error instanceof RangeError &&
    /allocat|memory|maximum size|Invalid (string|array|typed array) length/i.test(message)
  )
    return reportLimit(`memory ran out (${message})`);
  say(formatMessage('internal error', `${message} (this is a fault in Chasm; CHASM_DEBUG=1 shows where)`));
  if (process.env.CHASM_DEBUG && error instanceof Error) say(error.stack ?? '');
  return STATUS.badInput;
}

function reportLimit(reason: string, place?: Place): Status {
  say(formatMessage('stopped', reason.includes('incomplete') ? reason : `${reason}; the result is incomplete`, place));
  return STATUS.limit;
}

export function usageError(reason: string): InputError {
  return new InputError('usage', reason);
}

/** Turns a failed system call into one line, such as `cannot write out.nt: no space left on device`. */
export function ioError(attempt: string, error: unknown): InputError {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new InputError('io', `cannot ${attempt}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}
