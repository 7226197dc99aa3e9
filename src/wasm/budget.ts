import { LimitError } from '../model/diagnostics.js';

const MIB = 2 ** 20;

/** The WebAssembly memory that the modules of one reasoner may use together. */
export class MemoryBudget {
  /** Set once an allocation has failed. The modules are then in no defined state. */
  exhausted = false;
  private refused = false;
  private readonly memories: WebAssembly.Memory[] = [];

  constructor(private readonly mebibytes: number = Infinity) {}

  get used(): number {
    return this.memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
  }

  get isLimited(): boolean {
    return this.mebibytes !== Infinity;
  }

  track(memory: WebAssembly.Memory): void {
    this.memories.push(memory);
  }

  /** Ample growth ends at half the limit, so that one module does not take what the other needs. */
  allows(bytes: number, isAmple: boolean): boolean {
    if (isAmple) return this.used + bytes <= (this.mebibytes * MIB) / 2;
    this.refused = this.used + bytes > this.mebibytes * MIB;
    return !this.refused;
  }

  fail(): never {
    this.exhausted = true;
    throw new LimitError(
      'max-memory',
      this.refused
        ? `the memory limit of ${this.mebibytes} MiB was reached`
        : 'memory ran out (WebAssembly allows at most 4 GiB for facts, and 4 GiB for terms)',
    );
  }
}
