// Rewrites `@top` and compound negation into the plain rules that other Datalog engines take.
import { atom, variablesIn, type Atom, type Condition, type Negation, type Signature } from '../model/program.js';
import { iri, termKey, variable, variablesOf, type Term } from '../model/term.js';
import { OWL_THING } from '../model/vocabulary.js';
import { allConditions, eachTerm, isAtom, reads, refuse, type Clause } from './clauses.js';

/** Gives a predicate that nothing else uses. */
export type FreshPredicate = (wanted: string) => string;

/** The predicates of the clauses, each once, in order of appearance. */
export function signaturesOf(clauses: readonly Clause[]): Signature[] {
  const signatures = new Map<string, Signature>();
  for (const { head, body } of clauses) {
    for (const condition of [...head, ...allConditions(body)]) {
      if (!isAtom(condition) || condition.predicate.kind !== 'iri') continue;
      const [name, arity] = [condition.predicate.value, condition.args.length];
      signatures.set(`${arity} ${name}`, { name, arity });
    }
  }
  return [...signatures.values()];
}

/** Refuses a variable that the body tests, or hands to the head, but that no atom or equality gives a value. */
export function checkSafety(clause: Clause): void {
  const { head, body, answer } = clause;
  if (body.every(isAtom)) return;
  const bound = variablesIn(body.filter(isAtom));
  const isBound = (term: Term): boolean => term.kind !== 'variable' || bound.has(term.name);
  for (let size = -1; size < bound.size;) {
    size = bound.size;
    for (const part of body) {
      if (part.kind === 'equal' && (isBound(part.left) || isBound(part.right)))
        variablesOf([part.left, part.right], bound);
    }
  }
  const needed = variablesOf(answer, variablesIn([...head, ...body.filter(({ kind }) => kind !== 'not')]));
  for (const name of variablesIn(body)) {
    if (needed.has(name) && !bound.has(name)) refuse(clause, (statement) => `no atom binds ${name} in ${statement}`);
  }
}

/**
 * Makes `top` true of everything, if anything reads it: of each constant by a fact, and of each null by a conclusion
 * of the statement that makes it. So `owl:Thing` can leave literals out without a test.
 */
export function withTopStated(clauses: readonly Clause[], top: string | undefined): readonly Clause[] {
  if (top === undefined || !clauses.some((clause) => reads(clause, top))) return clauses;
  const constants = new Map<string, Term>();
  const stated = clauses.map((clause): Clause => {
    eachTerm(clause, (term) => {
      const isNamed = term.kind === 'iri' || term.kind === 'blank';
      if (isNamed || (term.kind === 'literal' && top !== OWL_THING)) constants.set(termKey(term), term);
    });
    const universal = variablesIn(clause.body);
    const nulls = [...variablesIn(clause.head)].filter((name) => !universal.has(name));
    return { ...clause, head: [...clause.head, ...nulls.map((name) => atom(top, variable(name)))] };
  });
  for (const term of constants.values()) stated.push({ noun: 'fact', head: [atom(top, term)], body: [], answer: [] });
  return stated;
}

/**
 * Leaves only negations of one atom without variables of its own.
 *
 *     a(X) :- b(X), not (c(X, Y), d(Y)).    becomes    a(X) :- b(X), not m(X).    m(X) :- c(X, Y), d(Y).
 */
export function withAtomicNegation(clause: Clause, fresh: FreshPredicate): Clause[] {
  if (!clause.body.some(({ kind }) => kind === 'not')) return [clause];
  const positive = clause.body.filter(({ kind }) => kind !== 'not');
  const outer = variablesIn(positive);
  const helpers: Clause[] = [];

  const simplify = (negation: Negation): Condition => {
    const mentioned = [...variablesIn(negation.body)];
    const shared = mentioned.filter((name) => outer.has(name));
    const [first] = negation.body;
    if (negation.body.length === 1 && shared.length === mentioned.length) {
      if (first.kind === 'atom') return negation;
      if (first.kind === 'equal') return { ...first, kind: 'unequal' };
    }
    const args = shared.length > 0 ? shared.map(variable) : [iri('yes')];
    const matched: Atom = { kind: 'atom', predicate: iri(fresh('matched')), args };
    const bound = variablesIn(negation.body.filter(isAtom));
    const body = shared.every((name) => bound.has(name)) ? negation.body : [...positive, ...negation.body];
    const helper: Clause = { noun: 'rule', head: [matched], body, answer: [], place: clause.place };
    for (const part of withAtomicNegation(helper, fresh)) helpers.push(part);
    return { kind: 'not', body: [matched] };
  };

  const body = clause.body.map((condition) => (condition.kind === 'not' ? simplify(condition) : condition));
  return [{ ...clause, body }, ...helpers];
}
