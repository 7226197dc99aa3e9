// Chooses the order of a join: greedily by expected rows, from the best of a few starting atoms.

import { MAX_REGISTERS, Op } from './abi';
import { meter } from './meter';
import { FEW_ROWS } from './row-set';
import { Atom, Rule } from './rule';
import { KEY_COLUMNS } from './tuple';
import { newVector, setWord, Vector, word } from './vector';

/** Other starts than the delta are tried only when it has this many rows, and the body few atoms. */
const WORTH_SEARCHING: u32 = 64;
const MAX_SEARCHED_ATOMS: u32 = 8;
/** Indexing a row costs about this many probes. */
const INDEXING_COST: f32 = 2;
const UNREADY: f32 = f32.MAX_VALUE;

/** For each register: whether it is bound so far, and in how many places the rule uses it. */
const isBound = memory.data(MAX_REGISTERS);
const uses = memory.data(MAX_REGISTERS << 2);

/** The atoms to order, which the caller fills in. They are sorted in place. */
export let atoms!: Vector<Atom>;
let unordered!: Vector<Atom>;

export function resetOrder(): void {
  atoms = newVector<Atom>();
  unordered = newVector<Atom>();
}

/** Orders a body. The delta is the atom that is restricted to new rows, if there is one. */
export function orderBody(rule: Rule, delta: Atom | null): void {
  if (atoms.length <= 1) return;
  countUses(rule);
  for (let i: u32 = 0; i < rule.outputs; i++) addUses(rule.output(i));
  let best = delta;
  if (delta && rowsOf(delta) >= WORTH_SEARCHING) {
    let bestCost = arrange(rule, delta, false);
    const count = unordered.length;
    for (let i: u32 = 0; i < count; i++) {
      const start = unordered.at(i);
      // Starting from a much larger atom may look cheap once, but would be paid for in every round.
      const limit = count <= MAX_SEARCHED_ATOMS ? rowsOf(delta) << 2 : rowsOf(best!) >> 2;
      if (start == delta || start.op != Op.Row || rowsOf(start) > limit) continue;
      const cost = arrange(rule, start, false);
      if (cost >= bestCost) continue;
      bestCost = cost;
      best = start;
    }
  }
  arrange(rule, best, false);
}

/** Orders the head of an existential rule, whose frontier is bound. */
export function orderHead(rule: Rule): void {
  if (atoms.length <= 1) return;
  countUses(rule);
  arrange(rule, null, true);
}

function countUses(rule: Rule): void {
  for (let register: u32 = 0; register < rule.registerCount; register++) setWord(uses, register, 0);
  unordered.length = 0;
  for (let i: u32 = 0; i < atoms.length; i++) {
    unordered.push(atoms.at(i));
    addUses(atoms.at(i));
  }
}

function addUses(atom: Atom): void {
  for (let i: u32 = 0; i < atom.arity; i++) setWord(uses, atom.operand(i), word(uses, atom.operand(i)) + 1);
}

function rowsOf(atom: Atom): u32 {
  return atom.to - atom.from;
}

/** Fills `atoms` in greedy order, and returns the expected cost. */
function arrange(rule: Rule, start: Atom | null, isHead: bool): f32 {
  const count = unordered.length;
  for (let register: u32 = 0; register < rule.registerCount; register++) {
    store<bool>(isBound + register, register >= rule.variables || (isHead && register < rule.bodyVariables));
  }
  for (let i: u32 = 0; i < count; i++) unordered.at(i).isPlaced = false;
  let matches: f32 = 1;
  let cost: f32 = 0;
  for (let position: u32 = 0; position < count; position++) {
    const atom = position == 0 && start ? start : cheapest(isHead);
    const rows = expectedRows(atom, isHead);
    cost += matches * (1 + rows) + indexingCost(atom);
    matches *= atom.forHead ? 1 : max<f32>(rows, 0.5);
    atom.isPlaced = true;
    atoms.set(position, atom);
    for (let i: u32 = 0; i < atom.arity; i++) store<bool>(isBound + atom.operand(i), true);
  }
  meter.fuel -= count * count;
  return cost;
}

function cheapest(isHead: bool): Atom {
  let best: Atom | null = null;
  let bestRows = UNREADY;
  for (let i: u32 = 0; i < unordered.length; i++) {
    const atom = unordered.at(i);
    if (atom.isPlaced) continue;
    let rows = expectedRows(atom, isHead);
    if (atom.forHead && rows != UNREADY) rows = UNREADY / 2;
    if (rows >= bestRows) continue;
    best = atom;
    bestRows = rows;
  }
  return best!;
}

function boundColumns(atom: Atom): u32 {
  let columns: u32 = 0;
  for (let i: u32 = 0; i < min(atom.arity, KEY_COLUMNS); i++)
    columns |= (<u32>load<bool>(isBound + atom.operand(i))) << i;
  return columns;
}

/** Rows for each match so far. Filters are below 1, the cheapest lowest. */
function expectedRows(atom: Atom, isHead: bool): f32 {
  let isFilter = true;
  let isNeeded = false;
  for (let i: u32 = 0; i < atom.arity; i++) {
    if (load<bool>(isBound + atom.operand(i))) continue;
    if (i < atom.inputs) return UNREADY;
    isFilter = false;
    if (word(uses, atom.operand(i)) > 1) isNeeded = true;
  }
  switch (atom.op) {
    case Op.Row:
      break;
    case Op.Unequal:
    case Op.KindIn:
    case Op.Unmerged:
    case Op.Copy:
      return 0.1;
    case Op.Member:
      return isFilter ? 0.6 : 4;
    case Op.Call:
      return isFilter ? 0.8 : 1;
    default:
      return 0.7;
  }
  if (isFilter) return 0.5;
  const relation = atom.relation;
  const columns = boundColumns(atom);
  // A head's relations grow while its plan is in use, so an atom without a key must come last however small it is.
  if (columns == 0) return <f32>rowsOf(atom) + (isHead ? 1e9 : 0);
  if (!isNeeded) return 0.9;
  if (rowsOf(atom) <= FEW_ROWS) return 1;
  const fanOut = relation.indexOn(columns).fanOut(relation.rows, relation.arity, relation.count);
  return max<f32>(1, (fanOut * <f32>rowsOf(atom)) / <f32>relation.count);
}

function indexingCost(atom: Atom): f32 {
  if (atom.op != Op.Row || rowsOf(atom) <= FEW_ROWS) return 0;
  const columns = boundColumns(atom);
  if (columns == 0 || popcnt(columns) == atom.arity) return 0;
  return INDEXING_COST * <f32>(atom.relation.count - atom.relation.indexOn(columns).indexed);
}
