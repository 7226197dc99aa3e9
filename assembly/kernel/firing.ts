// Fires the triggers of an existential rule, one at a time, each checked against all that is derived so far.

import { outOfMemory } from '../memory';
import { INDEX_MASK, TermKind } from '../term';
import { DATALOG_LEVEL, Op, RelationKind, View } from './abi';
import { announce, hasDatalogWork, readersOf } from './agenda';
import { findMatch, Search } from './join';
import { meter } from './meter';
import { insertInstance } from './output';
import { newPlan, Plan } from './plan';
import { planHead } from './planner';
import { Relation } from './relation';
import { registers, Rule } from './rule';
import { relations } from './store';
import { termOf } from './tuple';
import { newVector, setWord, Vector, word } from './vector';

export const enum Firing {
  Done,
  Paused,
  /** Datalog rules must run before the next trigger. */
  Yielded,
}

/** For a smaller batch it is cheaper to yield after each firing than to find out whether that is needed. */
const WORTH_ANALYSING: u32 = 16;
const FIRING_FUEL = 8;

let isRestricted = true;
let plan!: Plan;
let plannedFor: Rule | null = null;
/** The head is planned again when its relations together have this many rows. */
let replanAt: u64 = 0;
let isInsideCheck = false;
let reached!: Vector<Relation>;
let visit: u32 = 0;

export function resetFiring(): void {
  plan = newPlan();
  reached = newVector<Relation>();
  abandonFiring();
}

export function setRestricted(restricted: bool): void {
  isRestricted = restricted;
}

export function abandonFiring(): void {
  plannedFor = null;
  isInsideCheck = false;
}

export function isInBatch(rule: Rule): bool {
  return rule.isExistential && rule.triggers.relation.consumed < rule.batchEnd;
}

/** A batch is the triggers known now. Later ones wait for the rule's next turn, which keeps the chase fair. */
export function beginBatch(rule: Rule): void {
  const triggers = rule.triggers.relation;
  rule.batchEnd = triggers.count;
  const size = triggers.count - triggers.consumed;
  rule.feedsBack = isRestricted && (size < WORTH_ANALYSING || mayFeedBack(rule, size));
}

export function fireBatch(rule: Rule): Firing {
  const frontier = rule.triggers;
  const triggers = frontier.relation;
  rule.loadConstants();
  while (triggers.consumed < rule.batchEnd) {
    if (meter.fuel <= 0) return Firing.Paused;
    const row = triggers.consumed;
    let search = Search.Found;
    if (!triggers.isDead(row)) {
      for (let i: u32 = 0; i < frontier.arity; i++)
        setWord(registers, frontier.operand(i), word(triggers.tuple(row), i));
      search = isRestricted ? checkHead(rule) : Search.Missing;
    }
    if (search == Search.Paused) return Firing.Paused;
    triggers.consumed++;
    if (search == Search.Found) continue;
    fire(rule, row);
    if (rule.feedsBack && hasDatalogWork() && triggers.consumed < rule.batchEnd) return Firing.Yielded;
  }
  return Firing.Done;
}

function checkHead(rule: Rule): Search {
  if (!isInsideCheck) {
    let rows: u64 = 0;
    for (let i: u32 = 0; i < rule.headAtoms; i++) {
      const atom = rule.head(i);
      atom.to = atom.now = atom.relation.count;
      if (atom.now == 0) return Search.Missing;
      rows += atom.now;
    }
    if (plannedFor != rule || rows >= replanAt) {
      planHead(plan, rule);
      plannedFor = rule;
      replanAt = rows << 1;
    }
  }
  const search = findMatch(plan, isInsideCheck);
  isInsideCheck = search == Search.Paused;
  return search;
}

function fire(rule: Rule, trigger: u32): void {
  for (let variable = rule.bodyVariables; variable < rule.variables; variable++) {
    if (meter.nulls == <u32>INDEX_MASK) outOfMemory();
    setWord(registers, variable, termOf(TermKind.Null, ++meter.nulls));
    rule.nulls++;
  }
  for (let i: u32 = 0; i < rule.headAtoms; i++) insertInstance(rule, rule.head(i), trigger);
  meter.fuel -= FIRING_FUEL * rule.headAtoms;
  announce();
}

/**
 * Whether Datalog rules lead from the rule's head back to it. If not, they cannot satisfy any of its triggers, and
 * firing the whole batch first gives the same result. When the search would cost more than yielding, the answer is yes.
 */
function mayFeedBack(rule: Rule, batchSize: u32): bool {
  let allowance = (<i64>batchSize) << 4;
  visit++;
  reached.length = 0;
  for (let view = 0; view < View.Count; view++) reached.push(relations.at(view));
  for (let i: u32 = 0; i < rule.headAtoms; i++) reached.push(rule.head(i).relation);
  for (let i: u32 = 0; i < reached.length; i++) {
    let readers = readersOf(reached.at(i));
    while (readers) {
      for (let j: u32 = 0; j < readers.atoms.length; j++) {
        const reader = readers.atoms.at(j).rule;
        if (--allowance < 0) return true;
        if (reader.level != DATALOG_LEVEL || reader.visit == visit) continue;
        reader.visit = visit;
        for (let k: u32 = 0; k < reader.headAtoms; k++) {
          if (reader.head(k).op != Op.Row) continue;
          if (mayOverlapHead(rule, reader.head(k).relation)) return true;
          reached.push(reader.head(k).relation);
        }
      }
      readers = readers.next;
    }
  }
  return false;
}

function mayOverlapHead(rule: Rule, relation: Relation): bool {
  for (let i: u32 = 0; i < rule.headAtoms; i++) {
    const own = rule.head(i).relation;
    if (own == relation || own.kind == RelationKind.View) return true;
  }
  return relation.kind == RelationKind.View;
}
