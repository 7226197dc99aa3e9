// Which rule runs next: the lowest level first, and first come first served within a level, which makes the chase fair.
// A rule is queued only when a relation that it reads has changed.

import { create, release } from '../memory';
import { DATALOG_LEVEL, Op } from './abi';
import { IntMap } from './map';
import { Relation } from './relation';
import { FEW_ROWS } from './row-set';
import { Atom, registers, Rule } from './rule';
import { changed, mirrorNewRows } from './store';
import { KEY_COLUMNS, mix, Tuple } from './tuple';
import { newVector, setWord, Vector, word } from './vector';

@unmanaged
class Queue {
  first: Rule | null;
  last: Rule;
}

/**
 * The atoms that read a relation and have constants in the same columns. They are also found by those constants, so
 * that one new row does not wake thousands of rules that it cannot match.
 */
@unmanaged
export class Readers {
  next: Readers | null;
  columns: u32;
  atoms: Vector<Atom>;
}

export let rules!: Vector<Rule>;
let queues!: Vector<Queue>;
/** Between the Datalog level and this one, all queues are empty. */
let lowestLate: u32 = 0;
let readersByRelation!: Vector<Readers | null>;
let readersByConstants!: IntMap;
/** Set once merging has changed a rule's constant. */
let constantsAreStale = false;

const constantTuple = memory.data(KEY_COLUMNS << 2);

export function resetAgenda(): void {
  rules = newVector<Rule>();
  queues = newVector<Queue>();
  queues.push(create<Queue>());
  readersByRelation = newVector<Readers | null>();
  readersByConstants = create<IntMap>();
  lowestLate = DATALOG_LEVEL + 1;
  constantsAreStale = false;
}

export function forgetRules(): void {
  for (let i: u32 = 0; i < rules.length; i++) rules.at(i).destroy();
  for (let i: u32 = 0; i < queues.length; i++) queues.at(i).first = null;
  for (let i: u32 = 0; i < readersByRelation.length; i++) {
    let readers = readersByRelation.at(i);
    while (readers) {
      const next = readers.next;
      readers.atoms.destroy();
      release(changetype<usize>(readers), offsetof<Readers>());
      readers = next;
    }
  }
  rules.length = readersByRelation.length = 0;
  readersByConstants.clear();
  constantsAreStale = false;
}

export function register(rule: Rule): void {
  rule.id = rules.length;
  rules.push(rule);
  while (queues.length <= rule.level) queues.push(create<Queue>());
  rule.loadConstants();
  let isReady = true;
  for (let i: u32 = 0; i < rule.bodyAtoms; i++) {
    const atom = rule.body(i);
    if (atom.op != Op.Row) continue;
    addReader(atom);
    if (atom.relation.count == 0) isReady = false;
  }
  if (isReady) schedule(rule);
}

export function readersOf(relation: Relation): Readers | null {
  return relation.id < readersByRelation.length ? readersByRelation.at(relation.id) : null;
}

function addReader(atom: Atom): void {
  const relation = atom.relation;
  let columns: u32 = 0;
  for (let i: u32 = 0; i < min(atom.arity, KEY_COLUMNS); i++) {
    if (atom.operand(i) < atom.rule.variables) continue;
    columns |= 1 << i;
    setWord(constantTuple, i, word(registers, atom.operand(i)));
  }
  let readers = readersOf(relation);
  while (readers && readers.columns != columns) readers = readers.next;
  if (!readers) {
    readers = create<Readers>();
    readers.columns = columns;
    readers.atoms = newVector<Atom>();
    readers.next = readersOf(relation);
    while (readersByRelation.length <= relation.id) readersByRelation.push(null);
    readersByRelation.set(relation.id, readers);
  }
  readers.atoms.push(atom);
  if (columns == 0) return;
  const key = constantsKey(relation, constantTuple, columns);
  atom.nextReader = changetype<Atom | null>(readersByConstants.get(key));
  readersByConstants.set(key, changetype<u32>(atom));
}

function constantsKey(relation: Relation, tuple: usize, columns: u32): u32 {
  return mix(mix(relation.id, columns), Tuple.key(tuple, columns));
}

export function noteStaleConstants(): void {
  constantsAreStale = true;
}

/** Passes all new rows on to the views, and wakes the rules that read them. */
export function announce(): void {
  for (let i: u32 = 0; i < changed.length; i++) {
    const relation = changed.at(i);
    relation.isChanged = false;
    if (relation.announced == relation.count) continue;
    mirrorNewRows(relation);
    let readers = readersOf(relation);
    while (readers) {
      wake(relation, readers);
      readers = readers.next;
    }
    relation.announced = relation.count;
  }
  changed.length = 0;
}

function wake(relation: Relation, readers: Readers): void {
  const atoms = readers.atoms;
  const newRows = relation.count - relation.announced;
  if (readers.columns == 0 || constantsAreStale || atoms.length <= max(newRows, FEW_ROWS)) {
    for (let i: u32 = 0; i < atoms.length; i++) schedule(atoms.at(i).rule);
    return;
  }
  for (let row = relation.announced; row < relation.count; row++) {
    let atom = changetype<Atom | null>(
      readersByConstants.get(constantsKey(relation, relation.tuple(row), readers.columns)),
    );
    while (atom) {
      schedule(atom.rule);
      atom = atom.nextReader;
    }
  }
}

export function schedule(rule: Rule): void {
  if (rule.isQueued) return;
  const queue = enter(rule);
  rule.next = null;
  if (queue.first) queue.last.next = rule;
  else queue.first = rule;
  queue.last = rule;
}

/** Lets a rule that had to step aside go on before the others of its level. */
export function scheduleFirst(rule: Rule): void {
  assert(!rule.isQueued);
  const queue = enter(rule);
  rule.next = queue.first;
  if (!queue.first) queue.last = rule;
  queue.first = rule;
}

function enter(rule: Rule): Queue {
  rule.isQueued = true;
  if (rule.level != DATALOG_LEVEL) lowestLate = min(lowestLate, rule.level);
  return queues.at(rule.level);
}

export function hasDatalogWork(): bool {
  return queues.at(DATALOG_LEVEL).first != null;
}

/** The rule stays marked as queued, so that it is not queued twice, until its caller clears the mark. */
export function takeNext(): Rule | null {
  let queue = queues.at(DATALOG_LEVEL);
  while (!queue.first) {
    if (lowestLate >= queues.length) return null;
    queue = queues.at(lowestLate);
    if (!queue.first) lowestLate++;
  }
  const rule = queue.first!;
  queue.first = rule.next;
  return rule;
}
