import { LimitError } from '../model/diagnostics.js';
import type { Progress, RunOptions } from '../model/run.js';

/** Milliseconds of work between two turns of the event loop. */
const STRETCH = 30;

/** Keeps one call within its time limit, cancellable, and from holding the event loop. */
export class Pace {
  private readonly start = performance.now();
  private lastBreath = this.start;

  constructor(
    private readonly timeout: number = Infinity,
    private readonly options: RunOptions = {},
  ) {}

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** Throws if the call must end. */
  check(): void {
    this.options.signal?.throwIfAborted();
    if (this.timeout !== Infinity && this.seconds > this.timeout) {
      throw new LimitError('timeout', `the time limit of ${this.timeout} s was reached`);
    }
  }

  /** Checks, and now and then reports progress and lets other tasks run. */
  async breathe(counts: () => Omit<Progress, 'seconds'>): Promise<void> {
    if (performance.now() - this.lastBreath >= STRETCH) {
      this.options.onProgress?.({ ...counts(), seconds: this.seconds });
      await nextTask();
      this.lastBreath = performance.now();
    }
    this.check();
  }
}

/** Timers are slowed down in browsers, above all in hidden tabs; messages are not. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
