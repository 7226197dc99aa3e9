import { INDEX_MASK, KIND_SHIFT, TermKind } from '../../assembly/term.js';
import type { TermId } from '../model/ids.js';

export function kindOf(id: TermId): TermKind {
  return id >>> KIND_SHIFT;
}

export function indexOf(id: TermId): number {
  return id & INDEX_MASK;
}

export function termId(kind: TermKind, index: number): TermId {
  return ((kind << KIND_SHIFT) | index) >>> 0;
}

/** Whether it is a blank of the input or a null of the chase. */
export function isNull(id: TermId): boolean {
  return kindOf(id) >= TermKind.Blank;
}
