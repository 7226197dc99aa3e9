import { inputError, type InputErrorCode, type Place } from '../model/diagnostics.js';
import { LIMITS } from '../model/limits.js';
import { Locator } from '../model/locator.js';

const PERCENT = 0x25;
const NO_BREAK_SPACE = 0xa0;

/** A position in a rule text with `%` comments. Every method that consumes also skips the space after. */
export class Cursor {
  position = 0;
  private readonly locator: Locator;

  constructor(
    readonly text: string,
    file: string,
  ) {
    this.locator = new Locator(file, text);
    this.moveTo(0);
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** The next character, or the empty string at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  /** Goes to the first token at or after `position`. */
  moveTo(position: number): void {
    const { text } = this;
    for (let inComment = false; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (inComment) inComment = code !== 0x0a && code !== 0x0d;
      else if (code === PERCENT) inComment = true;
      else if (code !== 0x20 && (code < 0x09 || code > 0x0d) && code !== NO_BREAK_SPACE) break;
    }
    this.position = position;
  }

  sees(token: string): boolean {
    return token.length === 1 ? this.next === token : this.text.startsWith(token, this.position);
  }

  accept(token: string): boolean {
    if (!this.sees(token)) return false;
    this.moveTo(this.position + token.length);
    return true;
  }

  expect(token: string, expected: string = `"${token}"`): void {
    if (!this.accept(token)) this.unexpected(expected);
  }

  /** Where a match of a sticky expression at `from` ends, or -1. */
  endOf(pattern: RegExp, from: number = this.position): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }

  /** Consumes a match of a sticky expression. */
  match(pattern: RegExp): string | undefined {
    const end = this.endOf(pattern);
    return end < 0 ? undefined : this.take(end);
  }

  /** Consumes the text up to `end`. */
  take(end: number): string {
    const token = this.slice(this.position, end);
    this.moveTo(end);
    return token;
  }

  /** The text of one term. */
  slice(start: number, end: number): string {
    const token = this.text.slice(start, end);
    // A UTF-16 unit is at most three bytes, so nearly every token is cleared without encoding it.
    if (token.length * 3 > LIMITS.termBytes && new TextEncoder().encode(token).length > LIMITS.termBytes) {
      this.fail(`a term may have at most ${LIMITS.termBytes / 2 ** 20} MiB`, start, 'too-large');
    }
    return token;
  }

  place(position: number = this.position): Place {
    return this.locator.at(position);
  }

  fail(reason: string, position: number = this.position, code: InputErrorCode = 'syntax'): never {
    throw inputError(code, reason, this.place(position));
  }

  unexpected(expected: string, hint?: string): never {
    if (this.done) this.fail(`expected ${expected}, but the input ends`, this.text.trimEnd().length);
    const [token] = /^(?:[\p{L}\p{N}_]+|[^])/u.exec(this.text.slice(this.position, this.position + 40))!;
    const code = token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    const found = /[\p{C}\p{Z}]/u.test(token) ? `the character U+${code}` : token === '"' ? 'a string' : `"${token}"`;
    this.fail(`expected ${expected}, but found ${found}${hint ? `: ${hint}` : ''}`);
  }

  /** Refuses an atom with too many arguments. */
  checkArity(arity: number, position: number): void {
    if (arity > LIMITS.arity) this.fail(`an atom may have at most ${LIMITS.arity} arguments`, position, 'too-large');
  }

  /** Refuses a body or a head with too many atoms. */
  checkAtoms(count: number, position: number): void {
    if (count <= LIMITS.ruleAtoms) return;
    this.fail(`a body or a head may have at most ${LIMITS.ruleAtoms} atoms`, position, 'too-large');
  }
}
