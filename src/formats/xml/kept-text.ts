import type { Input } from '../../input/input.js';
import { inputError } from '../../model/diagnostics.js';
import { LIMITS } from '../../model/limits.js';
import { Locator } from '../../model/locator.js';

/** Streams the text of an input and keeps it, so that places can be made later, and only if they are needed. */
export class KeptText {
  length = 0;
  private parts: string[] = [];
  private current?: Locator;

  constructor(private readonly input: Input) {}

  async *chunks(): AsyncGenerator<string> {
    for await (const chunk of this.input.textChunks()) {
      if ((this.length += chunk.length) > LIMITS.textBytes) {
        const limit = `${LIMITS.textBytes / 2 ** 20} MiB`;
        throw inputError('too-large', `${this.input.name} holds more than ${limit}, the limit for XML and ontologies`);
      }
      this.parts.push(chunk);
      yield chunk;
    }
  }

  /** A locator for the text so far. */
  get locator(): Locator {
    if (this.current?.text.length !== this.length) {
      this.parts = [this.parts.join('')];
      this.current = new Locator(this.input.name, this.parts[0]);
    }
    return this.current;
  }
}
