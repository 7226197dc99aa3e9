// A tuple is `arity` term ids in a row. A key is some of its first 32 columns, given as a bit mask.

import { KIND_SHIFT, TermKind } from '../term';
import { setWord, word } from './vector';

const MIX: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
export const KEY_COLUMNS: u32 = 32;

export function mix(hash: u32, value: u32): u32 {
  return Tuple.mixPair(((<u64>hash) << 32) | value);
}

@unmanaged
export class Tuple {
  @inline static mixPair(pair: u64): u32 {
    const product = pair * MIX;
    return <u32>(((product ^ (product >> 32)) * MIX) >> 32);
  }

  @inline static hash(tuple: usize, arity: u32): u32 {
    if (arity == 1) return Tuple.mixPair(load<u32>(tuple));
    if (arity == 0) return 0;
    let hash = Tuple.mixPair(load<u64>(tuple));
    for (let i: u32 = 2; i < arity; i++) hash = mix(hash, word(tuple, i));
    return hash;
  }

  @inline static equal(a: usize, b: usize, arity: u32): bool {
    if (arity == 2) return load<u64>(a) == load<u64>(b);
    let i: u32 = 0;
    while (i < arity && word(a, i) == word(b, i)) i++;
    return i == arity;
  }

  @inline static copy(to: usize, from: usize, arity: u32): void {
    if (arity == 2) store<u64>(to, load<u64>(from));
    else for (let i: u32 = 0; i < arity; i++) setWord(to, i, word(from, i));
  }

  /** A key of one column is the term itself. A longer one is a hash, so rows found by it must be checked. */
  @inline static key(tuple: usize, columns: u32): u32 {
    let key = word(tuple, ctz(columns));
    for (let rest = columns & (columns - 1); rest != 0; rest &= rest - 1) key = mix(key, word(tuple, ctz(rest)));
    return key;
  }
}

export function kindOf(term: u32): i32 {
  return term >> KIND_SHIFT;
}

export function termOf(kind: TermKind, index: u32): u32 {
  return ((<u32>kind) << KIND_SHIFT) | index;
}
