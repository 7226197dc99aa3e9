import type { Progress } from 'chasm-reasoner';
import { InconsistencyError, LimitError, Reasoner, type ReasonerOptions } from 'chasm-reasoner/worker';
import { isStop, showStatus, stoppable } from './activity.js';
import { toDocuments, type NamedDocument } from './documents.js';
import { errorProblem, warningProblem, type Problem } from './problems.js';
import { counted, duration, number, size, Wording } from './wording.js';
import { hasExtension, type WorkspaceFile } from './workspace.js';

const NOT_RDF = 'dlgp dlp dls csv tsv txt';

/** What a chase has left in the worker. */
export interface Result {
  readonly reasoner: Reasoner;
  readonly wording: Wording;
  readonly inconsistency?: InconsistencyError;
}

/** One press of Run: the files as they were then, and what came of them. */
export class Run {
  readonly documents: Promise<NamedDocument[]>;
  /** Also after a stop, a limit or an inconsistency. It rejects if the input could not be loaded. */
  readonly result: Promise<Result>;
  readonly problems: Problem[] = [];
  private readonly ending = new AbortController();

  constructor(
    files: readonly WorkspaceFile[],
    readonly options: ReasonerOptions,
  ) {
    const onGenerating = (bytes: number): void => this.show('working', 'Generating', [size(bytes)]);
    this.show('working', 'Loading');
    this.documents = this.task((signal) => toDocuments(structuredClone(files), signal, onGenerating));
    this.result = this.task((signal) => this.reason(signal));
    this.result.catch((error: unknown) => {
      if (isStop(error)) return this.show('incomplete', 'Stopped');
      this.problems.unshift(errorProblem(error));
      this.show('failed', 'Failed');
    });
  }

  /** Work that ends with Stop, or with this run. */
  task<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    return stoppable((signal) => work(AbortSignal.any([signal, this.ending.signal])));
  }

  /** Has something disposed of when the next run begins. */
  onEnd(dispose: () => void): void {
    if (this.ending.signal.aborted) dispose();
    else this.ending.signal.addEventListener('abort', dispose);
  }

  end(): void {
    this.ending.abort();
  }

  private async reason(signal: AbortSignal): Promise<Result> {
    const documents = await this.documents;
    const reasoner = await Reasoner.create({
      ...this.options,
      onWarning: (warning) => this.problems.push(warningProblem(warning)),
    });
    this.onEnd(() => reasoner.dispose());

    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    const onProgress = ({ phase, given, derived }: Progress): void =>
      this.show('working', phase === 'load' ? 'Loading' : 'Reasoning', [
        ...counts(given, derived),
        duration(elapsed()),
      ]);
    for (const { source, ...options } of documents) await reasoner.load(source, { ...options, signal, onProgress });
    const loading = elapsed();
    const isRdf = documents.some(({ name }) => !hasExtension(name, NOT_RDF));
    const result = { reasoner, wording: new Wording(await reasoner.prefixes(), isRdf) };
    const timings = (): string[] => [`load ${duration(loading)}`, `chase ${duration(elapsed() - loading)}`];

    try {
      const { given, derived, memory } = await reasoner.run({ signal, onProgress });
      this.show('done', 'Done', [...counts(given, derived), ...timings(), size(memory)]);
      return result;
    } catch (error) {
      if (error instanceof InconsistencyError) {
        this.problems.unshift(errorProblem(error));
        this.show('failed', 'Inconsistent', timings());
        return { ...result, inconsistency: error };
      }
      if (!isStop(error) && !(error instanceof LimitError)) throw error;
      const spent = timings();
      // Counting fails if memory ran out, or if the worker had to be ended.
      const derived = await reasoner.count().catch(() => Promise.reject(error));
      if (error instanceof LimitError) this.problems.unshift({ ...errorProblem(error), severity: 'warning' });
      const headline = `${isStop(error) ? 'Stopped' : 'Limit reached'}, so incomplete`;
      this.show('incomplete', headline, [`${counted(derived, 'fact')} derived`, ...spent]);
      return result;
    }
  }

  private show(...status: Parameters<typeof showStatus>): void {
    if (!this.ending.signal.aborted) showStatus(...status);
  }
}

function counts(given: number, derived: number): string[] {
  return [`${number(given)} given`, `${number(derived)} derived`];
}
