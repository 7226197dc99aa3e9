// Entailment between existential rule sets, reduced to queries over a chase.
import {
  atom,
  termsOf,
  variablesIn,
  type Conclusion,
  type Condition,
  type Fact,
  type Program,
} from '../model/program.js';
import { blank, termKey, variable, type Term } from '../model/term.js';
import { HELPER, OWL_THING } from '../model/vocabulary.js';
import { pieces } from '../n3/pieces.js';
import { clausesOf, eachTerm, mapClause, Names, refuse, type Clause } from './clauses.js';
import { eachFeature, type Feature } from './fragment.js';

/** Something to prove: with `assumed` added, the chase matches `wanted` or is inconsistent. */
export interface Goal {
  /** The statement that it comes from. */
  readonly source: Clause | '@una' | '@top';
  readonly assumed: readonly Conclusion[];
  /** Absent when only an inconsistency will do. */
  readonly wanted?: readonly Condition[];
}

const FIRST_ORDER: ReadonlySet<Feature> = new Set(['equality', 'variable predicates']);
const FROZEN = `${HELPER}frozen`;

/** Refuses what freezing a body cannot decide, or what has no first-order meaning. */
export function checkFirstOrder(program: Program): void {
  for (const clause of clausesOf({ ...program, queries: [] })) {
    eachFeature(clause, (feature) => {
      if (FIRST_ORDER.has(feature)) return;
      refuse(
        clause,
        (statement) => `entailment is decided only for existential rules, but ${statement} uses ${feature}`,
      );
    });
  }
}

/** What `premise` must prove to entail `conclusion`. Statements that it has itself are left out. */
export function goalsOf(premise: Program, conclusion: Program): Goal[] {
  const known = new Set(parts(premise).map(keyOf));
  const goals: Goal[] = [];
  for (const clause of parts(conclusion)) {
    const key = keyOf(clause);
    if (!known.has(key)) goals.push(goalOf(clause, premise.top));
    known.add(key);
  }
  if (conclusion.top !== undefined && conclusion.top !== premise.top) {
    const head = [atom(conclusion.top, variable('X'))];
    const rule: Clause = { noun: 'rule', head, body: [atom(`${HELPER}anything`, variable('X'))], answer: [] };
    goals.push({ ...goalOf(rule, premise.top), source: '@top' });
  }
  // No statement keeps two constants apart that it does not mention.
  if (conclusion.una && !premise.una) goals.push({ source: '@una', assumed: [] });
  return goals;
}

/** The constants of the facts that `goals` ask for, stated to be in `top`: they denote something even if nothing mentions them. */
export function domainOf(goals: readonly Goal[], top: string | undefined): Fact[] {
  if (top === undefined) return [];
  return goals.flatMap(({ source }) => (typeof source === 'string' ? [] : [{ atoms: inTop(source, top) }]));
}

/** Facts in pieces, rules and constraints. */
function parts({ facts, rules, constraints }: Program): Clause[] {
  return [...clausesOf({ facts: pieces(facts), rules, constraints })];
}

/**
 * Freezes the body: its variables become nulls, which may still be merged. The query finds them again through
 * `frozen`, whatever they were merged with.
 *
 *     r(X, Z) :- p(X, Y).    assumes    p(x, y), frozen1(x)    and wants    frozen1(X), r(X, Z)
 */
function goalOf(source: Clause, top: string | undefined): Goal {
  const inHead = variablesIn(source.head);
  const names = new Names(inHead);
  const blanks = new Map<string, Term>();
  const { head } = mapClause(source, (leaf) => {
    if (leaf.kind !== 'blank' || source.noun !== 'fact') return leaf;
    if (!blanks.has(leaf.label)) blanks.set(leaf.label, variable(names.fresh('N')));
    return blanks.get(leaf.label)!;
  });
  const universal = [...variablesIn(source.body)];
  const marks = universal.filter((name) => inHead.has(name)).map((name, index) => atom(FROZEN + index, variable(name)));
  const assumed = [...(source.body as readonly Conclusion[]), ...marks];
  if (top !== undefined && assumed.length > 0) for (const name of universal) assumed.push(atom(top, variable(name)));
  return { source, assumed, wanted: source.noun === 'constraint' ? undefined : [...marks, ...head] };
}

function inTop(clause: Clause, top: string): Conclusion[] {
  const atoms: Conclusion[] = [atom(top, blank('something'))];
  eachTerm(clause, (term) => {
    if (term.kind === 'iri' || (term.kind === 'literal' && top !== OWL_THING)) atoms.push(atom(top, term));
  });
  return atoms;
}

/** The same for two statements that differ only in the names of their variables and blanks. */
function keyOf({ noun, head, body }: Clause): string {
  const numbers = new Map<string, number>();
  const ofTerm = (term: Term): string | number => {
    const key = termKey(term);
    if (term.kind !== 'variable' && (term.kind !== 'blank' || noun !== 'fact')) return key;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  };
  const ofSide = (side: readonly Condition[]): string =>
    side.map((condition) => `${condition.kind}(${termsOf(condition).map(ofTerm).join(' ')})`).join('');
  return `${ofSide(body)}:${ofSide(head)}`;
}
