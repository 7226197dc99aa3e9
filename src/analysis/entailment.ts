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
import { termKey, variable, type Term } from '../model/term.js';
import { HELPER, OWL_NOTHING, OWL_THING } from '../model/vocabulary.js';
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
const EXISTS = `${HELPER}exists`;

/** Refuses what freezing a body cannot decide, or what has no first-order meaning. */
export function checkFirstOrder(program: Program): void {
  for (const clause of clausesOf({ ...program, queries: [] })) {
    eachTerm(clause, ({ kind }) => {
      if (kind !== 'blank' || clause.noun === 'fact') return;
      refuse(clause, (statement) => `entailment cannot be decided: ${statement} shares a blank node with the facts`);
    });
    eachFeature(clause, (feature) => {
      if (FIRST_ORDER.has(feature)) return;
      refuse(
        clause,
        (statement) => `entailment is decided only for existential rules, but ${statement} uses ${feature}`,
      );
    });
  }
}

/** Next to an ontology, `owl:Thing` and `owl:Nothing` have their meaning also in a program that does not state it. */
export function inVocabularyOf(other: Program, program: Program): Program {
  if (other.top !== OWL_THING || program.top !== undefined) return program;
  const empty = { body: [atom(OWL_NOTHING, variable('X'))] };
  const key = keyOf({ ...empty, noun: 'constraint', head: [], answer: [] });
  const stated = [...clausesOf({ constraints: other.constraints })].some((clause) => keyOf(clause) === key);
  return stated ? { ...program, top: OWL_THING, constraints: [...program.constraints, empty] } : program;
}

/** What `premise` must prove to entail `conclusion`. Statements that it has itself are left out. */
export function goalsOf(premise: Program, conclusion: Program): Goal[] {
  const known = new Set(parts(premise).map(keyOf));
  const goals: Goal[] = [];
  for (const clause of parts(conclusion)) {
    const key = keyOf(clause);
    if (!known.has(key)) goals.push(goalOf(clause));
    known.add(key);
  }
  if (conclusion.top !== undefined && conclusion.top !== premise.top) {
    const head = [atom(conclusion.top, variable('X'))];
    const rule: Clause = { noun: 'rule', head, body: [atom(EXISTS, variable('X'))], answer: [] };
    goals.push({ ...goalOf(rule), source: '@top' });
  }
  // No statement keeps two constants apart that it does not mention.
  if (conclusion.una && !premise.una) goals.push({ source: '@una', assumed: [] });
  return goals;
}

/**
 * Facts that mention the constants that `goals` ask for, and one null. A rule that ranges over everything, through
 * `@top` or `X = X`, then sees them: a constant denotes something even if no fact has it, and so no domain is empty.
 */
export function domainOf(goals: readonly Goal[]): Fact[] {
  const atoms = [atom(EXISTS, variable('X'))];
  for (const { source } of goals) {
    if (typeof source === 'string') continue;
    eachTerm(source, (term) => (term.kind === 'iri' || term.kind === 'literal') && atoms.push(atom(EXISTS, term)));
  }
  return [{ atoms }];
}

/** Facts in pieces, rules and constraints. */
function parts({ facts, rules, constraints }: Program): Clause[] {
  return [...clausesOf({ facts: pieces(facts), rules, constraints })];
}

/**
 * Freezes the body: its variables become nulls, which may still be merged. The query finds them again through
 * `frozen`, whatever they were merged with.
 *
 *     r(X, Z) :- p(X, Y).    assumes    p(x, y), frozen0(x)    and wants    frozen0(X), r(X, Z)
 */
function goalOf(source: Clause): Goal {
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
  return { source, assumed, wanted: source.noun === 'constraint' ? undefined : [...marks, ...head] };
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
