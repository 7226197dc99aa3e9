import { LIMITS } from '../../model/limits.js';
import { tripleAtom, type Atom, type Condition } from '../../model/program.js';
import { set, union, type Term } from '../../model/term.js';
import { COMPARISONS, TR } from '../../model/vocabulary.js';
import type { Scanner } from './scanner.js';

const OPERATOR = /!=|<=|>=|[=<>]/y;
const AFTER_CONSTANT = /[=<>!,.)]|:-|$/y;

/** Reads conjunctions, and the atoms and terms in them. */
export class ConditionParser {
  /** With sets: where each term of the current statement starts, for the messages of the sort check. */
  readonly positions = new Map<Term, number>();
  /** Where the first `tr` with a variable predicate starts, and whether there is also an atom that it can match. */
  openTriple?: number;
  hasPlainTriple = false;
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly sets: boolean,
  ) {}

  conjunction(): Condition[] {
    const conditions = [this.condition()];
    while (this.scanner.accept(',')) conditions.push(this.condition());
    return conditions;
  }

  /** Terms up to `close`, which is consumed. */
  terms(close: string): Term[] {
    const { scanner } = this;
    if (scanner.accept(close)) return [];
    const terms = [this.term('a term')];
    while (scanner.accept(',')) terms.push(this.term('a term'));
    if (scanner.accept(close)) return terms;
    return scanner.unexpected(`"," or "${close}"`, scanner.next === '(' ? 'DLGP has no function terms' : undefined);
  }

  private condition(): Condition {
    const { scanner } = this;
    const start = scanner.position;
    if (scanner.acceptWord('not')) {
      if (this.seesNegated()) return this.negation();
      scanner.position = start;
    }
    const left = this.term('an atom');
    return scanner.next === '(' ? this.atom(left, start) : this.infix(left, start);
  }

  /** Plain DLGP may have a predicate or a constant called `not`, so what follows the word decides. */
  private seesNegated(): boolean {
    const { scanner } = this;
    if (scanner.next !== '(') return scanner.endOf(AFTER_CONSTANT) < 0 || scanner.seesIriReference();
    const start = scanner.position;
    scanner.accept('(');
    this.term('an atom or a term');
    const isArgument = scanner.sees(',') || scanner.sees(')');
    scanner.position = start;
    return !isArgument;
  }

  private negation(): Condition {
    const { scanner } = this;
    this.descend();
    const grouped = scanner.accept('(');
    const body = grouped ? this.conjunction() : [this.condition()];
    if (grouped) scanner.expect(')', '"," or ")"');
    this.depth--;
    return { kind: 'not', body };
  }

  private atom(predicate: Term, start: number): Atom {
    const scanner: Scanner = this.scanner;
    if (predicate.kind === 'variable') {
      scanner.fail(`a predicate that starts with a capital needs angle brackets: <${predicate.name}>`, start);
    } else if (scanner.text[start] === '"') {
      scanner.fail(
        'a quoted predicate is DLGP 1, which is not read: DLGP 2 has <Name> for "Name"',
        start,
        'unsupported',
      );
    } else if (predicate.kind !== 'iri') {
      scanner.fail('a predicate must be a name or an IRI', start);
    }
    scanner.accept('(');
    const args = this.terms(')');
    if (args.length === 0) scanner.fail('an atom needs at least one argument', start);
    scanner.checkArity(args.length, start);
    if (args.length === 3 && predicate.value === TR) {
      if (args[1].kind === 'variable') this.openTriple ??= start;
      return tripleAtom(args[0], args[1], args[2]);
    }
    if (args.length <= 2) this.hasPlainTriple = true;
    return args.length === 2 ? tripleAtom(args[0], predicate, args[1]) : { kind: 'atom', predicate, args };
  }

  private infix(left: Term, start: number): Condition {
    const { scanner } = this;
    const operator = scanner.match(OPERATOR);
    if (operator !== undefined) {
      const right = this.term('a term');
      if (operator === '=' || operator === '!=') return { kind: operator === '=' ? 'equal' : 'unequal', left, right };
      const builtin = COMPARISONS[operator as keyof typeof COMPARISONS];
      return { kind: 'call', builtin, args: [left, right], place: scanner.place(start) };
    }
    for (const kind of ['in', 'subset'] as const) {
      if (!scanner.acceptWord(kind)) continue;
      if (!this.sets) scanner.fail(`"${kind}" needs Datalog(S), which is read from a .dls file`, start);
      return { kind, left, right: this.term('a set') };
    }
    const bare = left.kind === 'iri' && scanner.endOf(AFTER_CONSTANT) >= 0;
    return scanner.unexpected('"(" or a comparison', bare ? 'an atom needs at least one argument' : undefined);
  }

  private term(expected: string): Term {
    const { scanner, depth } = this;
    if (!this.sets) return scanner.simpleTerm(expected);
    const start = scanner.position;
    let term = this.operand(expected);
    while (scanner.acceptWord('union')) {
      this.descend(); // A chain of unions is a tree as deep as it is long.
      term = union(term, this.operand('a set'));
      this.positions.set(term, start);
    }
    this.depth = depth;
    return term;
  }

  private operand(expected: string): Term {
    const { scanner } = this;
    const start = scanner.position;
    let term: Term;
    if (scanner.next === '{' || scanner.next === '(') {
      this.descend();
      if (scanner.accept('{')) {
        term = set(this.terms('}'));
      } else {
        scanner.accept('(');
        term = this.term('a set');
        scanner.expect(')', '"union" or ")"');
      }
      this.depth--;
    } else {
      term = scanner.simpleTerm(expected);
    }
    this.positions.set(term, start);
    return term;
  }

  private descend(): void {
    if (++this.depth <= LIMITS.nesting) return;
    this.scanner.fail(`this is nested more than ${LIMITS.nesting} deep`, this.scanner.position, 'too-large');
  }
}
