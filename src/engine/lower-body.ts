// Lowers the conditions of a body to goals. Atoms come first; every other condition waits until what it needs is
// bound, so the order in which they are written never matters.

import { Op } from '../../assembly/kernel/abi.js';
import { TermKind } from '../../assembly/term.js';
import { inputError, type InputError } from '../model/diagnostics.js';
import {
  equality,
  termsOf,
  variablesIn,
  type Atom,
  type Collection,
  type Condition,
  type Equality,
  type Negation,
} from '../model/program.js';
import { variable, variablesOf, type Term } from '../model/term.js';
import { OWL_THING, RDF_NIL } from '../model/vocabulary.js';
import { functionCall, MATCH } from './calls.js';
import { computed, FAIL, row, type Goal } from './clause.js';
import { Collector } from './collector.js';
import { Conjunction, kindTest } from './conjunction.js';
import { CELL_BUILTINS, isCellPredicate, type CellPredicate } from './lists.js';
import { isFreshName, isPlain, isSetExpression, isStructure, membersOf, normalise, type Unit } from './unit.js';

const INDIVIDUALS = [TermKind.Iri, TermKind.Structure, TermKind.Blank, TermKind.Null];
const ELEMENTS = [...INDIVIDUALS, TermKind.Literal];

export function lowerBody(unit: Unit, conditions: readonly Condition[]): Conjunction {
  return new BodyLowering(new Conjunction(unit), conditions, 0).lower();
}

class BodyLowering {
  private pending: Condition[] = [];
  private readonly unit: Unit;

  constructor(
    private readonly body: Conjunction,
    private readonly conditions: readonly Condition[],
    /** How many negations and collections enclose this body. */
    private readonly depth: number,
  ) {
    this.unit = body.unit;
  }

  lower(): Conjunction {
    for (const condition of this.conditions) {
      if (condition.kind === 'atom' && !this.isTop(condition) && !isCell(condition)) this.addAtom(condition);
      else this.pending.push(condition);
    }
    while (this.pending.length > 0) {
      const waiting = this.pending;
      this.pending = [];
      let hasAdvanced = false;
      for (const condition of waiting) {
        if (this.tryAdd(condition)) hasAdvanced = true;
        else this.pending.push(condition);
      }
      if (!hasAdvanced && !this.addScoped('collect') && !this.enumerateOne() && !this.addScoped('not'))
        throw this.unsafe();
    }
    return this.body;
  }

  private isTop(atom: Atom): boolean {
    const { top } = this.unit.environment;
    if (top === undefined) return false;
    const { predicate, args } = normalise(atom);
    return args.length === 1 && predicate.kind === 'iri' && predicate.value === top;
  }

  /** An argument that is a pattern becomes a variable, and a condition on that variable. */
  private addAtom(atom: Atom, relation?: number): void {
    const { unit } = this;
    const matches: [string, Term][] = [];
    const goal = unit.rowOf(
      atom,
      'read',
      (term) => {
        if (!isStructure(term) && isPlain(term)) return unit.operand(term);
        const name = unit.freshName();
        if (isStructure(term)) matches.push([name, term]);
        else this.pending.push(equality(variable(name), term));
        return name;
      },
      atom,
    );
    const read = relation === undefined ? goal : { ...goal, target: relation };
    if (matches.length === 0) return this.body.add(read);
    // The matches are stored, so that other atoms can join on what is inside the patterns.
    const matched = new Conjunction(unit);
    matched.add(read);
    for (const [name, pattern] of matches) matched.tryCall(MATCH, [variable(name), pattern], unit.place);
    this.body.add(matched.checkpoint('prepare'));
  }

  private tryAdd(condition: Condition): boolean {
    const { body, unit } = this;
    switch (condition.kind) {
      case 'atom':
        return isCell(condition) ? this.tryCell(condition) : this.tryTop(normalise(condition).args[0]);
      case 'equal':
        return this.tryEqual(condition);
      case 'in':
        if (!body.binds(condition.right) || !(isPlain(condition.left) || body.binds(condition.left))) return false;
        body.add(computed(Op.Member, 0, [body.build(condition.right)], [body.build(condition.left)]));
        return true;
      case 'subset':
      case 'unequal': {
        const { kind, left, right } = condition;
        if (!body.binds(left) || !body.binds(right)) return false;
        if (kind === 'unequal' && unit.environment.hasEquality) {
          // A merge can make it false, so it is a negation like any other.
          this.pending.push({ kind: 'not', body: [equality(left, right)] });
        } else {
          body.add(computed(kind === 'subset' ? Op.Subset : Op.Unequal, 0, [body.build(left), body.build(right)]));
        }
        return true;
      }
      case 'call': {
        const general = unit.environment.builtin(condition.builtin);
        const { builtin, args } = general.forCall?.(condition.args) ?? { builtin: general, args: condition.args };
        return body.tryCall(builtin, args, condition.place ?? unit.place);
      }
      default:
        return false;
    }
  }

  private tryTop(term: Term): boolean {
    if (!this.body.binds(term)) return false;
    this.body.add(kindTest(this.unit.environment.top === OWL_THING ? INDIVIDUALS : ELEMENTS, this.body.build(term)));
    return true;
  }

  private tryCell(atom: CellAtom): boolean {
    const [subject] = atom.args;
    if (!this.body.binds(subject)) return false;
    const isComputed = subject.kind === 'variable' ? !this.isStored(subject.name) : isStructure(subject);
    if (isComputed) return this.body.tryCall(CELL_BUILTINS[atom.predicate.value], atom.args, this.unit.place);
    this.addAtom(atom, this.unit.environment.cells(atom.predicate.value));
    return true;
  }

  private isStored(name: string): boolean {
    return this.body.goals.some(({ proves, operands }) => typeof proves === 'object' && operands.includes(name));
  }

  private tryEqual({ left, right }: Equality): boolean {
    const { body } = this;
    const [known, other] = body.binds(left) ? [left, right] : [right, left];
    if (!body.binds(known)) return false;
    if (isStructure(known) || isStructure(other)) return body.tryCall(MATCH, [known, other], this.unit.place);
    if (isSetExpression(other)) {
      const members = membersOf(other).filter((member) => member.kind === 'variable');
      const named = variablesOf(members);
      if (![...variablesOf([other])].every((name) => named.has(name) || body.bound.has(name))) return false;
      for (const name of named) body.add(computed(Op.Member, 0, [body.build(known)], [name]));
    }
    body.unify(body.build(known), body.build(other));
    return true;
  }

  /** Lets a condition that nothing binds range over what is stored. */
  private enumerateOne(): boolean {
    const { pending, unit } = this;
    const cells = pending.filter(isCell);
    if (cells.length > 0) {
      const parts = variablesOf(cells.map((cell) => cell.args[1]));
      const outermost = cells.find(({ args: [subject] }) => subject.kind !== 'variable' || !parts.has(subject.name));
      const cell = outermost ?? cells[0];
      pending.splice(pending.indexOf(cell), 1);
      this.addAtom(cell, unit.environment.cells(cell.predicate.value));
      return true;
    }
    for (const condition of pending) {
      if (condition.kind !== 'atom' && condition.kind !== 'equal') continue;
      const terms = termsOf(condition).filter((term) => term.kind !== 'iri');
      if (!terms.every((term) => term.kind === 'variable')) continue;
      this.body.add(row(unit.environment.domain(), [terms[0].name]));
      return true;
    }
    return false;
  }

  /** Adds the negations, or one collection, whose shared variables are all bound. */
  private addScoped(kind: 'not' | 'collect'): boolean {
    const { body } = this;
    const outer = variablesOf(this.conditions.flatMap(outerTerms), new Set(body.bound));
    const sharedOf = (scoped: Scoped): string[] => [...innerVariables(scoped)].filter((name) => outer.has(name));
    const ready = this.pending.filter(
      (condition): condition is Scoped =>
        condition.kind === kind && sharedOf(condition).every((name) => body.bound.has(name)),
    );
    if (ready.length === 0) return false;
    const taken = new Set<Condition>(kind === 'not' ? ready : [ready[0]]);
    this.pending = this.pending.filter((condition) => !taken.has(condition));
    const candidates = body.checkpoint('prepare');
    if (ready[0].kind === 'collect') this.addCollection(ready[0], candidates, sharedOf(ready[0]));
    else
      this.addNegations(
        ready.map((negation) => this.inner(negation, candidates).checkpoint('prepare', sharedOf(negation))),
      );
    return true;
  }

  private inner(scoped: Scoped, candidates: Goal): Conjunction {
    const inner = new Conjunction(this.unit);
    inner.add(candidates);
    return new BodyLowering(inner, scoped.body, this.depth + 1).lower();
  }

  /**
   *   H :- P, not N   becomes   candidates :- P.                      hits :- candidates, N.
   *                             passed :- candidates, absent hits.    H :- passed.    ! :- passed, hits.
   */
  private addNegations(allHits: readonly Goal[]): void {
    for (const hits of allHits) this.body.add(computed(Op.Absent, hits.target, hits.operands));
    const passed = this.body.checkpoint('assume', undefined, this.depth);
    for (const hits of allHits) this.unit.clauses.push({ role: 'guard', body: [passed, hits], head: [FAIL] });
  }

  private addCollection(collection: Collection, candidates: Goal, shared: readonly string[]): void {
    const { body, unit } = this;
    const { kernel, context } = unit.environment;
    const inner = this.inner(collection, candidates);
    if (!inner.binds(collection.template)) throw unbound(collection.template, inner, 'the collected term', unit);
    const item = unit.freshName();
    inner.unify(item, inner.build(collection.template));
    const locals = [...variablesIn(collection.body)].filter((name) => inner.bound.has(name) && !shared.includes(name));
    const matches = inner.checkpoint('prepare', [...shared, ...locals, item]);

    const collector = new Collector(kernel, matches.target, shared.length);
    const { dictionary } = context;
    const collect = functionCall(shared.length, (key) =>
      collector.collect(key).reduceRight((rest, first) => dictionary.cell(first, rest), dictionary.iri(RDF_NIL)),
    );
    const result = unit.freshName();
    body.add(body.callGoal(collect, shared, [result]));
    body.checkpoint('assume', undefined, this.depth);
    const isLate = { inputs: matches.operands.length, run: (ids: Uint32Array) => Number(collector.isLate(ids)) };
    unit.clauses.push({ role: 'guard', body: [matches, body.callGoal(isLate, matches.operands)], head: [FAIL] });
    this.pending.push(equality(variable(result), collection.result));
  }

  private unsafe(): InputError {
    const condition = this.pending.find(({ kind }) => kind !== 'not' && kind !== 'collect') ?? this.pending[0];
    const what = condition.kind === 'call' ? `the built-in <${condition.builtin}>` : DESCRIPTIONS[condition.kind];
    const place = condition.kind === 'call' ? condition.place : undefined;
    return unbound({ kind: 'list', items: termsOf(condition) }, this.body, what, { place: place ?? this.unit.place });
  }
}

const DESCRIPTIONS: Readonly<Record<Exclude<Condition['kind'], 'call'>, string>> = {
  atom: 'an atom',
  equal: 'an equality or a set pattern',
  unequal: 'an inequality',
  in: 'a membership test',
  subset: 'a subset test',
  not: 'a negation',
  collect: 'a collection',
};

export function unbound(term: Term, body: Conjunction, what: string, { place }: Pick<Unit, 'place'>): InputError {
  const names = [...variablesOf([term])].filter((name) => !body.bound.has(name) && !isFreshName(name));
  return inputError('unsupported', `${what} needs a value, but nothing in the body binds ${names.join(' or ')}`, place);
}

type Scoped = Negation | Collection;
type CellAtom = Atom & { readonly predicate: { readonly value: CellPredicate } };

function isCell(condition: Condition): condition is CellAtom {
  return condition.kind === 'atom' && condition.args.length === 2 && isCellPredicate(condition.predicate);
}

/** The terms of a condition that belong to the body it stands in. */
function outerTerms(condition: Condition): readonly Term[] {
  return condition.kind === 'not' ? [] : condition.kind === 'collect' ? [condition.result] : termsOf(condition);
}

function innerVariables(scoped: Scoped): Set<string> {
  return variablesOf(scoped.kind === 'collect' ? [scoped.template] : [], variablesIn(scoped.body));
}
