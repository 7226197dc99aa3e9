import type * as RDF from '@rdfjs/types';
import { unsuppliedWarnings } from '../analysis/supply.js';
import { Engine } from '../engine/engine.js';
import { Pace } from '../engine/pace.js';
import { parseDlgp } from '../formats/dlgp/parser.js';
import { formatCondition, formatTerm } from '../formats/dlgp/text.js';
import type { ReadContext } from '../formats/format.js';
import type { FactFormat, ReadOptions } from '../formats/options.js';
import { factWriterFor, isRdfFormat } from '../formats/table.js';
import type { Source } from '../input/input.js';
import { inputError, type Warning } from '../model/diagnostics.js';
import { atomTriple, emptyProgram, tripleAtom, type Atom, type Program, type Query } from '../model/program.js';
import type { Limits, RunOptions, RunReport, Selection } from '../model/run.js';
import { substitute, variable, type Term } from '../model/term.js';
import { answersTo, type Answers } from './answers.js';
import { absorb, formatOf, importWarnings, readDocument } from './documents.js';
import type { explain } from './explain.js';
import type { Proof } from './proof.js';
import {
  fromResult,
  QuadMaker,
  toBuiltin,
  toResult,
  type CustomBuiltin,
  type ResultFact,
  type ResultTerm,
} from './rdfjs.js';
import { classifySource, type Quads } from './sources.js';
import { outputStrings } from './strings.js';

export interface ReasonerOptions extends Limits {
  /** `restricted`, the default, makes a null only where no term fits yet. `skolem` makes one for every trigger. */
  readonly chase?: 'restricted' | 'skolem';
  /** Record how each fact comes about, so that `explain` can tell. */
  readonly proofs?: boolean;
  /** Built-ins of your own for N3 rules, by IRI. */
  readonly builtins?: Readonly<Record<string, CustomBuiltin>>;
  readonly onWarning?: (warning: Warning) => void;
}

export interface LoadOptions extends ReadOptions, RunOptions {
  /** Keep what this document's rules conclude apart, as the selection `conclusions`, instead of adding it. */
  readonly asQuery?: boolean;
}

const SELECTIONS: readonly Selection[] = ['derived', 'all', 'conclusions'];

/** Holds facts and rules, and derives what follows. Load and run as often as you like, and dispose of it in the end. */
export class Reasoner {
  /** All that was loaded, but for the facts. */
  private readonly program = emptyProgram();
  private readonly warned = new Set<string>();
  private hasRdf = false;
  private hasQueryRules = false;
  private hasNewStatements = false;
  private needsRun = false;

  private constructor(
    private readonly engine: Engine,
    private readonly options: ReasonerOptions,
    private readonly explainWith?: typeof explain,
  ) {
    for (const [name, custom] of Object.entries(options.builtins ?? {})) {
      engine.builtins.set(name, toBuiltin(name, custom, engine.dictionary));
    }
  }

  static async create(options: ReasonerOptions = {}): Promise<Reasoner> {
    const explaining = options.proofs ? await import('./explain.js') : undefined;
    return new Reasoner(await Engine.create(options), options, explaining?.explain);
  }

  /** Adds one document. If it fails, nothing is added. */
  async load(source: Source | Quads, options: LoadOptions = {}): Promise<void> {
    const { engine } = this;
    const pace = new Pace(this.options.timeout, options);
    const breathe = (): Promise<void> => pace.breathe(() => engine.progress('load'));
    let isRdf = true;
    const program = await engine.load(async (sink) => {
      pace.check();
      const context: ReadContext = {
        ...options,
        sink,
        customBuiltins: new Set(Object.keys(this.options.builtins ?? {})),
        defineBuiltin: (iri, builtin) => void engine.builtins.set(iri, builtin),
      };
      const content = await classifySource(source, breathe);
      if ('quads' in content) {
        if (options.ontology) throw inputError('usage', 'an ontology must be given as text or bytes, not as quads');
        return (await import('../formats/rdf/rdfjs.js')).readRdfJs(content.quads, context);
      }
      isRdf = isRdfFormat(formatOf(options));
      return readDocument(content.bytes, context, breathe);
    }, options);
    absorb(this.program, program);
    this.program.base ??= options.baseIRI;
    this.hasRdf ||= isRdf;
    this.hasQueryRules ||= options.asQuery === true;
    this.hasNewStatements ||= [program.rules, program.constraints, program.queries, program.imports].some(
      (list) => list.length > 0,
    );
    this.needsRun = true;
    for (const warning of program.warnings) this.options.onWarning?.(warning);
  }

  /**
   * Derives all that follows, doing only the work that is new since the last run. Rejects with an `InconsistencyError`
   * if there is no model, and with a `LimitError` at a limit.
   */
  async run(options: RunOptions = {}): Promise<RunReport> {
    this.engine.ensureUsable();
    if (this.hasNewStatements) {
      this.warnOnce(importWarnings(this.program));
      if (this.program.queries.length > 0 || this.engine.mayLackSupply) this.warnOfUnsupplied(this.program);
    }
    this.hasNewStatements = this.needsRun = false;
    return this.engine.run(options);
  }

  count(select: Selection = 'derived'): number {
    return this.engine.count(checked(select));
  }

  /** The namespaces that the documents declare, by prefix. The first declaration counts. */
  get prefixes(): ReadonlyMap<string, string> {
    return new Map(this.engine.prefixes);
  }

  /** The predicates that have facts, in the order in which `facts` gives them. */
  predicates(select: Selection = 'derived'): { predicate: ResultTerm; arity: number; count: number }[] {
    const { engine } = this;
    return engine.predicates(checked(select)).map(({ predicate, arity, size }) => ({
      predicate: toResult(engine.dictionary.decode(predicate)),
      arity,
      count: size,
    }));
  }

  /** Facts of any arity, or a page of them. The triple `s p o` is `p(s, o)`, and `s a C` is `C(s)`. */
  *facts(select: Selection = 'derived', { offset = 0, limit = Infinity } = {}): Iterable<ResultFact> {
    if (![offset, limit].every((count) => count >= 0 && Math.floor(count) === count)) {
      throw inputError('usage', 'offset and limit must be whole numbers, 0 or more');
    }
    for (const { predicate, args } of this.atoms(select, offset)) {
      if (limit-- === 0) return;
      yield { predicate: toResult(predicate), args: args.map(toResult) };
    }
  }

  /** The facts as RDF. Lists and formulas are spelled out in further quads. */
  *quads(select: Selection = 'derived'): Iterable<RDF.Quad> {
    const maker = new QuadMaker(this.engine.dictionary);
    for (const atom of this.atoms(select)) {
      const triple = atomTriple(atom);
      if (!triple)
        throw inputError('unsupported', `${formatCondition(atom)} is not a triple; read it with facts() or write()`);
      yield maker.quad(triple);
      yield* maker.described;
    }
  }

  /** The triples, given or derived, that have these terms. A list or a formula shows as a blank node. */
  match(subject?: RDF.Term | null, predicate?: RDF.Term | null, object?: RDF.Term | null): RDF.Quad[] {
    const { dictionary } = this.engine;
    this.engine.ensureUsable();
    const [s, p, o] = [subject, predicate, object].map((term, i) =>
      term && term.termType !== 'Variable' ? fromResult(term, dictionary) : variable(`${i}`),
    );
    const answer = [s, p, o].filter((term) => term.kind === 'variable');
    const { arity, size, ids } = this.engine.answer({ answer, body: [tripleAtom(s, p, o)] }, { nulls: true });
    const maker = new QuadMaker(dictionary);
    return Array.from({ length: size }, (_, row) => {
      const bindings = new Map(answer.map(({ name }, column) => [name, dictionary.decode(ids[row * arity + column])]));
      return maker.quad([substitute(s, bindings), substitute(p, bindings), substitute(o, bindings)]);
    });
  }

  /** The facts as UTF-8: by default in N3 if any input was RDF, and otherwise in DLGP. */
  async *write({
    format,
    select = 'derived',
  }: { format?: FactFormat; select?: Selection } = {}): AsyncIterable<Uint8Array> {
    const { engine } = this;
    const { dictionary, prefixes } = engine;
    const predicates = engine.predicates(checked(select));
    const arities = new Map(predicates.map(({ predicate, arity }) => [arity, predicate]));
    const areTriples = [...arities.keys()].every((arity) => arity === 1 || arity === 2);
    const writer = await factWriterFor(format ?? (this.hasRdf && areTriples && !engine.hasSets ? 'n3' : 'dlgp'));
    engine.ensureUsable();
    const named = new Map(
      [...arities].map(([arity, predicate]) => [arity, formatTerm(dictionary.decode(predicate), prefixes)]),
    );
    yield* writer(engine.batches(select), { dictionary, prefixes, arities: named, onWarning: this.options.onWarning });
  }

  /** The text that `log:outputString` facts make, in the order of their subjects. */
  strings(): string {
    return outputStrings(this.engine, this.hasQueryRules);
  }

  /** Answers one DLGP query, such as `?(X) :- ex:knows(X, ex:ada).` It may use the prefixes of the loaded documents. */
  query(text: string): Answers {
    const { prefixes, base } = this.program;
    const parsed = parseDlgp(text, {
      file: '<query>',
      prefixes,
      baseIRI: base,
      sets: this.engine.hasSets,
      finalDot: 'optional',
    });
    const { queries, facts, rules, constraints } = parsed;
    if (queries.length !== 1 || facts.length + rules.length + constraints.length > 0) {
      throw inputError('usage', "expected exactly one query, such as '?(X) :- person(X).'");
    }
    const answers = this.answer(queries[0], 'query');
    this.warnOfUnsupplied(parsed);
    return answers;
  }

  /** Answers the queries in the loaded documents, in order. */
  *queries(): Iterable<Answers> {
    for (const [i, query] of this.program.queries.entries()) yield this.answer(query, `query${i + 1}`);
  }

  /**
   * Why a fact holds: a DLGP atom, an N3 triple, or what `facts` gave. Without one, why the last run found an inconsistency. Undefined if
   * that is not the case. The reasoner must have been created with `proofs`.
   */
  explain(fact?: string | ResultFact): Proof | undefined {
    if (!this.explainWith) throw inputError('usage', 'explain needs a reasoner that was created with { proofs: true }');
    this.ensureRun();
    return this.explainWith(this.engine, fact, { base: this.program.base, asN3: this.hasRdf });
  }

  /** Frees its memory. Results that are read lazily end with it. */
  dispose(): void {
    this.engine.dispose();
  }

  private answer(query: Query, defaultLabel: string): Answers {
    this.ensureRun();
    if (this.engine.inconsistency) throw this.engine.inconsistency;
    return answersTo(query, defaultLabel, this.engine);
  }

  private ensureRun(): void {
    this.engine.ensureUsable();
    if (this.needsRun) throw inputError('usage', 'something was loaded since the last run, so call run() first');
  }

  private *atoms(select: Selection, skip = 0): Generator<Atom> {
    const { engine } = this;
    const decode = (id: number): Term => engine.dictionary.decode(id);
    for (const { predicate, arity, size, ids } of engine.batches(checked(select), skip)) {
      for (let row = 0; row < size; row++) {
        engine.ensureUsable();
        yield {
          kind: 'atom',
          predicate: decode(predicate),
          args: Array.from(ids.subarray(row * arity, (row + 1) * arity), decode),
        };
      }
    }
  }

  /** For the bodies in `readers`, which may be a query alone. */
  private warnOfUnsupplied(readers: Program): void {
    if (!this.options.onWarning) return;
    const { engine, program } = this;
    const stored = engine.predicates('all').flatMap(({ predicate, arity }) => {
      const term = engine.dictionary.decode(predicate);
      return term.kind === 'iri' ? { name: term.value, arity } : [];
    });
    const suppliers = readers === program ? program.rules : program.rules.map(({ head }) => ({ head, body: [] }));
    this.warnOnce(
      unsuppliedWarnings({ ...readers, rules: suppliers, declared: program.declared, top: program.top }, stored),
    );
  }

  private warnOnce(warnings: readonly Warning[]): void {
    for (const warning of warnings)
      if (this.warned.size < this.warned.add(warning.message).size) this.options.onWarning?.(warning);
  }
}

function checked(select: Selection): Selection {
  if (SELECTIONS.includes(select)) return select;
  throw inputError('usage', `unknown selection "${select}"; use one of ${SELECTIONS.join(', ')}`);
}
