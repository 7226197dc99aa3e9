import type { Place } from './diagnostics.js';

/** Turns offsets in a text into places. LF, CRLF and CR each end a line. */
export class Locator {
  private starts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  at(offset: number): Place {
    const starts = (this.starts ??= lineStarts(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return this.atLine(low + 1, offset - starts[low] + 1);
  }

  atLine(line: number, column: number): Place {
    const { file, text } = this;
    const starts = (this.starts ??= lineStarts(text));
    const start = line <= starts.length ? starts[line - 1] : text.length;
    let end = line < starts.length ? starts[line] : text.length;
    while (end > start && (text[end - 1] === '\n' || text[end - 1] === '\r')) end--;
    return { file, line, column, excerpt: text.slice(start, end) };
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text);) starts.push(lineBreak.lastIndex);
  return starts;
}
