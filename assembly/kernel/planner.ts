// Turns ordered atoms into the steps of a plan.

import { MAX_REGISTERS, Op } from './abi';
import { atoms, orderBody, orderHead } from './order';
import { Access, Method, Plan, Step } from './plan';
import { Atom, registers, Rule } from './rule';
import { KEY_COLUMNS } from './tuple';
import { setWord, word } from './vector';

const MAX_DISTINCT_VARIABLES: u32 = 12;
const UNBOUND: u32 = 0;
const BOUND_AT_START: u32 = 1;
const IN_OUTPUT: u32 = u32.MAX_VALUE;

/** For each register: UNBOUND, BOUND_AT_START, or the address of the step that binds it. */
const binders = memory.data(MAX_REGISTERS << 2);
/** For each register: the position of the last atom that has it, or IN_OUTPUT. */
const lastUses = memory.data(MAX_REGISTERS << 2);

/** The atoms' ranges must be set. */
export function planBody(plan: Plan, rule: Rule, delta: Atom | null): void {
  atoms.length = 0;
  for (let i: u32 = 0; i < rule.bodyAtoms; i++) atoms.push(rule.body(i));
  orderBody(rule, delta);
  begin(plan, rule, 0);
  for (let i: u32 = 0; i < rule.outputs; i++) markUses(rule.output(i), IN_OUTPUT);
  addSteps(plan, rule, true);
  let last = BOUND_AT_START;
  for (let i: u32 = 0; i < rule.outputs; i++) last = max(last, lastBinder(rule.output(i)));
  plan.afterMatch = stepAt(last);
}

/** A plan that finds whether a trigger is satisfied. */
export function planHead(plan: Plan, rule: Rule): void {
  atoms.length = 0;
  for (let i: u32 = 0; i < rule.headAtoms; i++) atoms.push(rule.head(i));
  orderHead(rule);
  begin(plan, rule, rule.bodyVariables);
  addSteps(plan, rule, false);
}

function begin(plan: Plan, rule: Rule, boundVariables: u32): void {
  for (let register: u32 = 0; register < rule.registerCount; register++) {
    setWord(binders, register, register < boundVariables || register >= rule.variables ? BOUND_AT_START : UNBOUND);
  }
  // An atom takes at most two steps (its own and a Distinct) and three accesses (also a swapped one).
  const perAtom = <u32>(2 * offsetof<Step>() + 3 * offsetof<Access>()) + (MAX_DISTINCT_VARIABLES << 2) + 80;
  let bytes: u32 = 0;
  for (let position: u32 = 0; position < atoms.length; position++) {
    markUses(atoms.at(position), position);
    bytes += perAtom + 24 * atoms.at(position).arity;
  }
  plan.clear(bytes);
}

function markUses(atom: Atom, use: u32): void {
  for (let i: u32 = 0; i < atom.arity; i++) setWord(lastUses, atom.operand(i), use);
}

function stepAt(binder: u32): Step | null {
  return binder > BOUND_AT_START ? changetype<Step>(binder) : null;
}

function lastBinder(atom: Atom): u32 {
  let last = BOUND_AT_START;
  for (let i: u32 = 0; i < atom.arity; i++) last = max(last, word(binders, atom.operand(i)));
  return last;
}

function addSteps(plan: Plan, rule: Rule, mayProject: bool): void {
  let last: Step | null = null;
  // Whether matches may have come to differ only in variables that no longer matter.
  let hasDuplicates = false;
  for (let position: u32 = 0; position < atoms.length; position++) {
    const atom = atoms.at(position);
    const isOnce = !bindsForLater(atom, position);
    if (mayProject && hasDuplicates && !isOnce && (atom.op == Op.Row || atom.op == Op.UnionAll)) {
      const distinct = distinctAccess(plan, rule, position);
      if (distinct) {
        last = append(plan, last, distinct);
        last.culprit = last.previous;
        hasDuplicates = false;
      }
    }
    const partner =
      position + 1 < atoms.length && intersects(atom, atoms.at(position + 1)) ? atoms.at(position + 1) : null;
    const step = append(plan, last, accessTo(plan, atom));
    step.isOnce = isOnce;
    step.culprit = stepAt(partner ? max(lastBinder(atom), lastBinder(partner)) : lastBinder(atom));
    if (partner) step.swapped = accessTo(plan, partner);
    for (let i: u32 = 0; i < atom.arity; i++) {
      const register = atom.operand(i);
      if (word(binders, register) == UNBOUND) setWord(binders, register, changetype<u32>(step));
      const binder = stepAt(word(binders, register));
      if (binder && !binder.isOnce && word(lastUses, register) == position) hasDuplicates = true;
    }
    if (partner) step.nextSwapped = accessTo(plan, atom);
    last = step;
  }
}

function append(plan: Plan, last: Step | null, access: Access): Step {
  const step = plan.make<Step>();
  step.access = access;
  step.previous = last;
  const hashes = access.method == Method.Probe || access.method == Method.Lookup;
  if (last) last.mayLookAhead = hashes && !last.isOnce && last.access.method <= Method.Probe;
  if (last) last.next = step;
  else plan.first = step;
  return step;
}

function bindsForLater(atom: Atom, position: u32): bool {
  for (let i: u32 = 0; i < atom.arity; i++) {
    if (word(binders, atom.operand(i)) == UNBOUND && word(lastUses, atom.operand(i)) > position) return true;
  }
  return false;
}

/** Whether both can be probed now, and for the same unbound variables. */
function intersects(a: Atom, b: Atom): bool {
  if (a.op != Op.Row || b.op != Op.Row || max(a.arity, b.arity) > KEY_COLUMNS) return false;
  return isProbeWithin(a, b) && isProbeWithin(b, a);
}

function isProbeWithin(atom: Atom, other: Atom): bool {
  let bound: u32 = 0;
  for (let i: u32 = 0; i < atom.arity; i++) {
    if (word(binders, atom.operand(i)) != UNBOUND) bound++;
    else if (firstColumnOf(other, atom.operand(i)) == other.arity) return false;
  }
  return bound > 0 && bound < atom.arity;
}

/** The arity, if the atom lacks the register. */
function firstColumnOf(atom: Atom, register: u32): u32 {
  let column: u32 = 0;
  while (column < atom.arity && atom.operand(column) != register) column++;
  return column;
}

function addressOf(register: u32): u32 {
  return <u32>registers + (register << 2);
}

function distinctAccess(plan: Plan, rule: Rule, position: u32): Access | null {
  let count: u32 = 0;
  for (let register: u32 = 0; register < rule.variables; register++) count += <u32>isLive(register, position);
  if (count > MAX_DISTINCT_VARIABLES) return null;
  const access = plan.make<Access>();
  access.method = Method.Distinct;
  access.atom = atoms.at(position);
  access.keys = plan.take(count << 2);
  for (let register: u32 = 0; register < rule.variables; register++) {
    if (isLive(register, position)) setWord(access.keys, access.keyCount++, addressOf(register));
  }
  return access;
}

function isLive(register: u32, position: u32): bool {
  return word(binders, register) > BOUND_AT_START && word(lastUses, register) >= position;
}

const enum Role {
  Bind,
  Check,
  Key,
}

function roleOf(atom: Atom, column: u32): Role {
  const register = atom.operand(column);
  if (word(binders, register) == UNBOUND) return firstColumnOf(atom, register) == column ? Role.Bind : Role.Check;
  return atom.op == Op.Row && column < KEY_COLUMNS ? Role.Key : Role.Check;
}

function accessTo(plan: Plan, atom: Atom): Access {
  const access = plan.make<Access>();
  access.atom = atom;
  access.keys = plan.take(atom.arity << 2);
  access.pairs = plan.take(atom.arity << 3);
  access.bindsEnd = addPairs(atom, Role.Bind, access.pairs);
  access.probeChecksEnd = addPairs(atom, Role.Check, access.bindsEnd);
  access.checksEnd = addPairs(atom, Role.Key, access.probeChecksEnd);

  if (atom.op != Op.Row || access.bindsEnd == access.pairs) {
    access.method = atom.op == Op.Row ? Method.Lookup : Method.Compute;
    access.keyCount = atom.op == Op.Row ? atom.arity : atom.inputs;
    for (let i: u32 = 0; i < access.keyCount; i++) setWord(access.keys, i, addressOf(atom.operand(i)));
    return access;
  }
  let columns: u32 = 0;
  for (let pair = access.probeChecksEnd; pair < access.checksEnd; pair += 8) {
    columns |= 1 << (word(pair, 0) >> 2);
    setWord(access.keys, access.keyCount++, word(pair, 1));
  }
  access.method = columns ? Method.Probe : Method.Scan;
  if (columns) access.index = atom.relation.indexOn(columns);
  if (access.keyCount > 1) access.probeChecksEnd = access.checksEnd;
  return access;
}

function addPairs(atom: Atom, role: Role, pair: usize): usize {
  for (let column = atom.inputs; column < atom.arity; column++) {
    if (roleOf(atom, column) != role) continue;
    setWord(pair, 0, (column - atom.inputs) << 2);
    setWord(pair, 1, addressOf(atom.operand(column)));
    pair += 8;
  }
  return pair;
}
