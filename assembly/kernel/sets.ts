// Sets as terms. A set is interned by its sorted members, so equal sets are the same integer and join like any term.

import { allocate, create } from '../memory';
import { INDEX_MASK, TermKind } from '../term';
import { notASet } from './host';
import { IntMap } from './map';
import { kindOf, mix, termOf, Tuple } from './tuple';
import { lowerBound, newVector, setWord, Vector, word } from './vector';

/** Followed by its members in ascending order. It never moves. */
@unmanaged
export class TermSet {
  sameHash: TermSet | null;
  term: u32;
  size: u32;

  @inline get members(): usize {
    return changetype<usize>(this) + offsetof<TermSet>();
  }

  has(term: u32): bool {
    const position = lowerBound(this.members, this.size, term);
    return position < this.size && word(this.members, position) == term;
  }

  isSubsetOf(other: TermSet): bool {
    if (this.size > other.size) return false;
    for (let i: u32 = 0; i < this.size; i++) if (!other.has(word(this.members, i))) return false;
    return true;
  }
}

let sets!: Vector<TermSet>;
let byHash!: IntMap;
/** The members of the set being built, in any order. */
let gathered!: Vector<u32>;

export function resetSets(): void {
  sets = newVector<TermSet>();
  byHash = create<IntMap>();
  gathered = newVector<u32>();
}

export function setOf(term: u32): TermSet {
  if (kindOf(term) != TermKind.Set) {
    gathered.length = 0;
    notASet(term);
  }
  return sets.at((term & INDEX_MASK) - 1);
}

export function gather(terms: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) gathered.push(word(terms, i));
}

/** Returns how many members it took. */
export function gatherMembers(set: u32): u32 {
  const found = setOf(set);
  gather(found.members, found.size);
  return found.size;
}

/** The set of all that was gathered since the last call. */
export function internGathered(): u32 {
  const members = gathered.data;
  sort(members, gathered.length);
  let size: u32 = 0;
  let hash: u32 = 0;
  for (let i: u32 = 0; i < gathered.length; i++) {
    const member = word(members, i);
    if (size > 0 && member == word(members, size - 1)) continue;
    setWord(members, size++, member);
    hash = mix(hash, member);
  }
  gathered.length = 0;

  const first = changetype<TermSet | null>(byHash.get(hash));
  let known = first;
  while (known) {
    if (known.size == size && Tuple.equal(known.members, members, size)) return known.term;
    known = known.sameHash;
  }
  const set = changetype<TermSet>(allocate(offsetof<TermSet>() + ((<u64>size) << 2)));
  set.sameHash = first;
  set.size = size;
  set.term = termOf(TermKind.Set, sets.length + 1);
  Tuple.copy(set.members, members, size);
  sets.push(set);
  byHash.set(hash, changetype<u32>(set));
  return set.term;
}

/** Shell sort: as quick as insertion sort on the few, nearly ordered members of most sets, and not quadratic on many. */
function sort(values: usize, count: u32): void {
  let gap: u32 = 1;
  while (gap < count >> 2) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let i = gap; i < count; i++) {
      const value = word(values, i);
      let j = i;
      for (; j >= gap && word(values, j - gap) > value; j -= gap) setWord(values, j, word(values, j - gap));
      setWord(values, j, value);
    }
  }
}
