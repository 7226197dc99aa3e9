// One run of a command: its deadline, signals, progress, timings, output and exit status.
import { LimitError, type Limits, type Progress, type RunOptions, type RunReport, type Warning } from '../index.js';
import type { NamedDocument } from './inputs.js';
import { reportError, reportWarning } from './messages.js';
import type { LimitFlags, OutputFlags } from './options.js';
import { Output, type Parts } from './output.js';
import { formatStats } from './stats.js';
import { ENDING_SIGNALS, interruption, STATUS, type Status } from './status.js';
import { endWithSupervisor, needsSupervision, supervise } from './supervisor.js';
import { clearProgress, formatCount, isTerminal, say, showProgress } from './terminal.js';

export type JobFlags = LimitFlags & OutputFlags;

/** How long a call has to stop by itself, which lets it name the rule at fault. A stalled stream never does. */
const GRACE_MS = 250;
const YIELD_EVERY_MS = 50;
const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Does the work of a command, reports any failure, and ends the process. The status is 0 unless `work` returns one. */
export async function perform(flags: JobFlags, work: (job: Job) => Promise<Status | void>): Promise<never> {
  let job: Job | undefined;
  let status: Status;
  try {
    // The second process prints the statistics, so its supervisor keeps no job.
    if (needsSupervision(process.argv.slice(2))) process.exit(await supervise(flags, new Job(flags).options.signal));
    endWithSupervisor();
    job = new Job(flags);
    status = (await Promise.race([work(job), job.abandoned])) ?? STATUS.done;
  } catch (error) {
    status = reportError(error);
  }
  clearProgress();
  if (flags.stats && job && status !== STATUS.badInput && status <= STATUS.limit) say(job.stats());
  process.exit(status);
}

export class Job {
  /** To be passed to every call of the library. */
  readonly options: Limits & Required<RunOptions> & { readonly onWarning: (warning: Warning) => void };
  /** Rejects when the work has not heeded the signal in time. */
  readonly abandoned: Promise<never>;
  /** The report of the chase, for `--stats`. */
  report?: RunReport;

  private readonly output: Output;
  private readonly controller = new AbortController();
  private readonly started = now();
  private readonly deadline: number;
  private readonly phases = new Map<string, number>();
  private readonly showsProgress = isTerminal('stderr');
  private nextProgress = this.started + PROGRESS_AFTER_MS;
  private nextYield = this.started + YIELD_EVERY_MS;

  constructor({ output, maxFacts, maxMemory, timeout }: JobFlags) {
    const { signal } = this.controller;
    const onProgress = (progress: Progress): void => this.onProgress(progress);
    this.options = { maxFacts, maxMemory, timeout, signal, onProgress, onWarning: reportWarning };
    this.output = new Output(output);
    this.deadline = this.started + (timeout ?? Infinity) * 1000;
    this.abandoned = new Promise((_, reject) =>
      signal.addEventListener('abort', () => setTimeout(() => reject(signal.reason), GRACE_MS)),
    );
    // A supervisor waits for its second process instead.
    this.abandoned.catch(() => {});
    if (this.timeLeft <= MAX_TIMER_MS) setTimeout(() => this.controller.abort(this.timeIsUp()), this.timeLeft);
    for (const name of ENDING_SIGNALS) process.on(name, () => this.controller.abort(interruption(name)));
  }

  /** Whether a person reads the result as it is written. */
  get writesToTerminal(): boolean {
    return this.output.isTerminal;
  }

  /** Times a part of the work for `--stats`. */
  async phase<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
    const start = now();
    try {
      return await work();
    } finally {
      this.phases.set(name, (this.phases.get(name) ?? 0) + (now() - start) / 1000);
    }
  }

  /**
   * Runs synchronous work that takes no signal, such as a query, so that the deadline and Ctrl-C still end it. They
   * stop it anywhere, so what it was changing must not be used afterwards.
   */
  async interruptible<Result>(work: () => Result): Promise<Result> {
    const { runInNewContext } = await import('node:vm');
    await this.checkpoint();
    const timeout = this.timeLeft <= MAX_TIMER_MS ? Math.max(1, Math.ceil(this.timeLeft)) : undefined;
    try {
      return runInNewContext('work()', { work }, { timeout, breakOnSigint: true, displayErrors: false });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw this.timeIsUp();
      throw code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED' ? interruption('SIGINT') : error;
    }
  }

  /** For a call that takes no signal: the same documents, but Ctrl-C ends their reading. */
  paced(documents: readonly NamedDocument[]): NamedDocument[] {
    return documents.map((document) => ({ ...document, source: this.pacedChunks(document.source) }));
  }

  /** Writes the whole result, to `-o` or standard output. Call it once, when nothing else can fail. */
  write(parts: Parts): Promise<void> {
    return this.phase('write', () => this.output.write(parts, () => this.checkpoint()));
  }

  /** Writes a short result that reports a limit, although the time may be up. */
  writeAtLimit(text: string): Promise<void> {
    return this.output.write(text, () => {});
  }

  /** Lets signals in now and then, and throws if the work has to stop. */
  async checkpoint(): Promise<void> {
    if (now() >= this.nextYield) {
      // The first turn may end before the event loop has polled.
      for (let turn = 0; turn < 2; turn++) await new Promise((resume) => setImmediate(resume));
      this.nextYield = now() + YIELD_EVERY_MS;
    }
    this.checkDeadline();
    this.controller.signal.throwIfAborted();
  }

  stats(): string {
    return formatStats(this.phases, this.report);
  }

  private get timeLeft(): number {
    return this.deadline - now();
  }

  private async *pacedChunks(chunks: NamedDocument['source']): NamedDocument['source'] {
    for await (const chunk of chunks) {
      await this.checkpoint();
      yield chunk;
    }
  }

  /** Timers do not fire during synchronous work. */
  private checkDeadline(): void {
    if (this.timeLeft <= 0) this.controller.abort(this.timeIsUp());
  }

  private timeIsUp(): LimitError {
    return new LimitError('timeout', `the time limit of ${this.options.timeout} s was reached`);
  }

  private onProgress({ phase, given, derived }: Progress): void {
    this.checkDeadline();
    if (!this.showsProgress || now() < this.nextProgress) return;
    this.nextProgress = now() + PROGRESS_EVERY_MS;
    const counts = `${formatCount(given)} facts given${phase === 'load' ? '' : `, ${formatCount(derived)} derived`}`;
    showProgress(
      `${phase === 'load' ? 'loading' : 'reasoning'}: ${counts}, ${((now() - this.started) / 1000).toFixed(1)} s`,
    );
  }
}

/** In milliseconds. */
function now(): number {
  return process.uptime() * 1000;
}
