// Runs a plan: a backtracking search whose whole state is in the steps, so that it can pause at any row.

import { Status } from './abi';
import { Cursor } from './cursor';
import { meter } from './meter';
import { emit, emitRows, takesRowsOf } from './output';
import { Plan } from './plan';

/** Gives every match to `emit`. After Status.Paused, `resumeJoin` goes on. */
export function startJoin(plan: Plan): Status {
  const first = plan.first;
  if (!first) return emit();
  Cursor.open(first);
  plan.current = first;
  return resumeJoin(plan);
}

export function resumeJoin(plan: Plan): Status {
  const last = plan.afterMatch;
  const direct = last && !last.next && !last.isOnce && takesRowsOf(last.access) ? last : null;
  let step = plan.current;
  while (step) {
    if (meter.fuel <= 0) {
      plan.current = step;
      return Status.Paused;
    }
    if (step == direct && step.cursor < step.end && step.checksEnd == step.access.bindsEnd) {
      emitRows(step);
      continue;
    }
    if (!Cursor.advance(step)) {
      step = step.hasMatched ? step.previous : step.culprit;
      continue;
    }
    const next = step.next;
    if (next) {
      Cursor.open(next);
      step = next;
      continue;
    }
    const status = emit();
    if (status != Status.Done) return status;
    step = plan.afterMatch;
  }
  return Status.Done;
}

export const enum Search {
  Found,
  Missing,
  Paused,
}

/** Looks for one match. After Search.Paused, call it again with `resume`. */
export function findMatch(plan: Plan, resume: bool): Search {
  let step = resume ? plan.current : plan.first;
  if (!resume) Cursor.open(step!);
  while (step) {
    if (meter.fuel <= 0) {
      plan.current = step;
      return Search.Paused;
    }
    if (!Cursor.advance(step)) {
      step = step.hasMatched ? step.previous : step.culprit;
      continue;
    }
    step = step.next;
    if (!step) return Search.Found;
    Cursor.open(step);
  }
  return Search.Missing;
}
