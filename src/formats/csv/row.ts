import { afterLineBreak, LINE_FEED, RETURN } from '../../dictionary/scanner.js';
import { startsWithBytes } from '../../input/lookahead.js';
import { decodeLeniently } from '../../input/utf8.js';
import type { InputErrorCode } from '../../model/diagnostics.js';

const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;
/** The columns of a spreadsheet. Those past the limit on arity may be there, as long as they are empty. */
const MAX_CELLS = 2 ** 14;
/** Files that were joined end to end have one at each seam. */
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const PADDING = new Set(' \t\u00a0');

export interface Cell {
  /** Without its quotes, and without the spaces round it. */
  readonly text: string;
  readonly quoted: boolean;
  /** Of its first byte, from the start of the row. */
  readonly offset: number;
}

export interface Row {
  readonly cells: readonly Cell[];
  /** The bytes and the lines that it takes, with its line break. */
  readonly length: number;
  readonly lines: number;
}

export interface Fault {
  readonly code: InputErrorCode;
  readonly reason: string;
  readonly offset: number;
}

export function isDelimiter(text: string): boolean {
  return /^[^\0\r\n"\x7f-\uffff]$/.test(text);
}

export function isEmpty({ text, quoted }: Cell): boolean {
  return text === '' && !quoted;
}

/**
 * The first row of `bytes` by RFC 4180, or nothing if it is not yet whole. With `ended`, no more bytes will come. A quote
 * inside a bare cell is text. Bytes are not validated.
 */
export function parseRow(bytes: Uint8Array, delimiter: string, ended: boolean): Row | Fault | undefined {
  const separator = delimiter.charCodeAt(0);
  const endsCell = (at: number): boolean => bytes[at] === separator || bytes[at] === LINE_FEED || bytes[at] === RETURN;
  const skipSpaces = (at: number): number => {
    while ((bytes[at] === SPACE || bytes[at] === TAB) && bytes[at] !== separator) at++;
    return at;
  };
  const cells: Cell[] = [];
  let lines = 1;
  for (let at = 0; ; at++) {
    if (at === 0 && startsWithBytes(bytes, BYTE_ORDER_MARK)) at = BYTE_ORDER_MARK.length;
    const offset = (at = skipSpaces(at));
    let cell: Cell | undefined;
    if (bytes[offset] === QUOTE) {
      const close = closingQuote(bytes, offset);
      if (close < 0 && !ended) return undefined;
      const after = close < 0 ? offset : skipSpaces(close + 1);
      if (after === bytes.length) return undefined;
      if (endsCell(after)) {
        const text = decodeLeniently(bytes.subarray(offset + 1, close)).replaceAll('""', '"');
        lines += text.match(/\r\n?|\n/g)?.length ?? 0;
        cell = { text, quoted: true, offset };
        at = after;
      } else if (separator !== TAB) {
        // Much TSV is written without any quoting, so there such a cell is just text.
        return close < 0
          ? { code: 'syntax', reason: 'this quote is never closed', offset }
          : {
              code: 'syntax',
              reason: `expected ${JSON.stringify(delimiter)} after the closing quote; write "" for a quote`,
              offset: after,
            };
      }
    }
    if (!cell) {
      while (at < bytes.length && !endsCell(at)) at++;
      if (at === bytes.length) return undefined;
      cell = { text: trim(decodeLeniently(bytes.subarray(offset, at))), quoted: false, offset };
    }
    cells.push(cell);
    if (cells.length > MAX_CELLS)
      return { code: 'too-large', reason: `a row has more than ${MAX_CELLS} cells`, offset: 0 };
    if (bytes[at] === separator) continue;
    const length = afterLineBreak(bytes, at);
    return length < 0 ? undefined : { cells, length, lines };
  }
}

function closingQuote(bytes: Uint8Array, open: number): number {
  let at = bytes.indexOf(QUOTE, open + 1);
  while (at >= 0 && bytes[at + 1] === QUOTE) at = bytes.indexOf(QUOTE, at + 2);
  return at;
}

function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (PADDING.has(text[start])) start++;
  while (end > start && PADDING.has(text[end - 1])) end--;
  return text.slice(start, end);
}
