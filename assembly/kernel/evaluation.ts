// Semi-naive evaluation of one rule's body. Each match that uses a new row is found once: the join for atom i takes
// only old rows before i, only new rows at i, and all rows after it.

import { Op, Status } from './abi';
import { resumeJoin, startJoin } from './join';
import { beginOutput, flush } from './output';
import { newPlan, Plan } from './plan';
import { planBody } from './planner';
import { Rule } from './rule';

let plan!: Plan;
/** The body atom whose new rows are being joined. */
let delta: u32 = 0;

export function resetEvaluation(): void {
  plan = newPlan();
}

export function startEvaluation(rule: Rule): Status {
  let readsRows = false;
  for (let i: u32 = 0; i < rule.bodyAtoms; i++) {
    const atom = rule.body(i);
    if (atom.op != Op.Row) continue;
    readsRows = true;
    atom.now = atom.relation.count;
    if (atom.now == 0) return Status.Done;
  }
  rule.loadConstants();
  beginOutput(rule);
  delta = 0;
  if (readsRows || rule.hasRun) return joinRemaining(rule);
  delta = rule.bodyAtoms;
  planBody(plan, rule, null);
  return afterJoin(rule, startJoin(plan));
}

export function resumeEvaluation(rule: Rule): Status {
  return afterJoin(rule, resumeJoin(plan));
}

function afterJoin(rule: Rule, status: Status): Status {
  if (status != Status.Done) return status;
  delta++;
  return joinRemaining(rule);
}

function joinRemaining(rule: Rule): Status {
  for (; delta < rule.bodyAtoms; delta++) {
    if (!setRanges(rule)) continue;
    planBody(plan, rule, rule.body(delta));
    const status = startJoin(plan);
    if (status != Status.Done) return status;
  }
  flush();
  for (let i: u32 = 0; i < rule.bodyAtoms; i++) rule.body(i).seen = rule.body(i).now;
  rule.hasRun = true;
  return Status.Done;
}

/** False if some range is empty. */
function setRanges(rule: Rule): bool {
  if (rule.body(delta).seen == rule.body(delta).now) return false;
  for (let i: u32 = 0; i < rule.bodyAtoms; i++) {
    const atom = rule.body(i);
    if (atom.op != Op.Row) continue;
    atom.from = i == delta ? atom.seen : 0;
    atom.to = i < delta ? atom.seen : atom.now;
    if (atom.from == atom.to) return false;
  }
  return true;
}
