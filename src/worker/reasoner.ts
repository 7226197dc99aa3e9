import type * as RDF from '@rdfjs/types';
import type { Answers } from '../api/answers.js';
import type { Proof } from '../api/proof.js';
import type { ResultFact } from '../api/rdfjs.js';
import type * as library from '../api/reasoner.js';
import type { Source } from '../input/input.js';
import { inputError } from '../model/diagnostics.js';
import type { RunOptions, RunReport, Selection } from '../model/run.js';
import { open, sendable, type Connection } from './connection.js';
import { Feeds } from './feeds.js';
import type { WireAnswers } from './service.js';
import { packFact, packTerm, unpackFact, unpackProof, unpackQuad, unpackTerm } from './wire.js';

export interface ReasonerOptions extends Omit<library.ReasonerOptions, 'builtins'> {
  /** Functions cannot be sent to a worker, so this is the URL of a module whose default export has the built-ins by IRI. */
  readonly builtins?: string | URL;
}

interface Page {
  readonly offset?: number;
  readonly limit?: number;
}

type Cancellable = Pick<RunOptions, 'signal'>;

/** The answers on one page. `total` counts those on all pages. */
type AnswerPage = Answers & { readonly total: number };

/**
 * The library's `Reasoner` in a worker of its own. A call that does not notice its `signal` within a second, such as a
 * huge query, is cancelled by ending the worker. The reasoner can then no longer be used.
 */
export class Reasoner {
  private constructor(private readonly connection: Connection) {}

  static async create(options: ReasonerOptions = {}): Promise<Reasoner> {
    const builtins = options.builtins && absoluteUrl(options.builtins);
    const { connection } = await open(
      'create',
      () => [{ ...sendable(options), builtins }, !!options.onWarning],
      options,
    );
    return new Reasoner(connection);
  }

  /** Adds one document. The worker reads a `File` by itself, and asks for the chunks of a stream one by one. */
  async load(
    source: Source | Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>,
    options: library.LoadOptions = {},
  ): Promise<void> {
    const feeds = new Feeds();
    await this.connection.call('load', [feeds.source(source), sendable(options)], { ...options, feeds });
  }

  run(options: RunOptions = {}): Promise<RunReport> {
    return this.connection.call('run', [], options);
  }

  count(select?: Selection): Promise<number> {
    return this.connection.call('count', [select]);
  }

  /** The prefixes of the loaded documents. */
  prefixes(): Promise<ReadonlyMap<string, string>> {
    return this.connection.call('prefixes', []);
  }

  async predicates(select?: Selection): Promise<ReturnType<library.Reasoner['predicates']>> {
    const predicates = await this.connection.call('predicates', [select]);
    return predicates.map((entry) => ({ ...entry, predicate: unpackTerm(entry.predicate) }));
  }

  async *facts(select?: Selection, page: Page = {}): AsyncIterable<ResultFact> {
    const { connection } = this;
    for await (const fact of connection.read(connection.call('facts', [select, page]))) yield unpackFact(fact);
  }

  async *quads(select?: Selection): AsyncIterable<RDF.Quad> {
    const { connection } = this;
    for await (const quad of connection.read(connection.call('quads', [select]))) yield unpackQuad(quad);
  }

  async match(subject?: RDF.Term | null, predicate?: RDF.Term | null, object?: RDF.Term | null): Promise<RDF.Quad[]> {
    const { connection } = this;
    const pattern = [subject, predicate, object].map((term) => (term ? packTerm(term) : undefined));
    const quads: RDF.Quad[] = [];
    for await (const quad of connection.read(connection.call('match', [pattern]))) quads.push(unpackQuad(quad));
    return quads;
  }

  async *write(options: Parameters<library.Reasoner['write']>[0] = {}): AsyncIterable<Uint8Array> {
    yield* this.connection.read(this.connection.call('write', [options]));
  }

  strings(): Promise<string> {
    return this.connection.call('strings', []);
  }

  /** The worker keeps the answers to the last query, so a further page of them costs no second evaluation. */
  async query(text: string, { signal, offset, limit }: Page & Cancellable = {}): Promise<AnswerPage> {
    return toAnswers(await this.connection.call('query', [text, { offset, limit }], { signal }));
  }

  /** The same page of the answers to each query in the loaded documents. */
  async queries({ signal, offset, limit }: Page & Cancellable = {}): Promise<AnswerPage[]> {
    return (await this.connection.call('queries', [{ offset, limit }], { signal })).map(toAnswers);
  }

  async explain(fact?: string | ResultFact, { signal }: Cancellable = {}): Promise<Proof | undefined> {
    const steps = await this.connection.call('explain', [typeof fact === 'object' ? packFact(fact) : fact], { signal });
    return steps && unpackProof(steps);
  }

  /** Frees its memory, and ends any call that is under way. */
  dispose(): void {
    this.connection.close();
  }
}

function absoluteUrl(url: string | URL): string {
  if (typeof url === 'string' || url instanceof URL) return new URL(url, globalThis.location?.href).href;
  throw inputError('usage', 'functions cannot be sent to a worker, so give `builtins` as the URL of a module');
}

function toAnswers({ terms, texts, ...heading }: WireAnswers): AnswerPage {
  return {
    ...heading,
    size: terms.length,
    rows: () => texts.values(),
    slice: (start, end) => toAnswers({ ...heading, terms: terms.slice(start, end), texts: texts.slice(start, end) }),
    *[Symbol.iterator]() {
      for (const row of terms) yield row.map(unpackTerm);
    },
  };
}
