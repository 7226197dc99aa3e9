// Hashing and comparing runs of bytes, sixteen at a time. All of these read past the end, into the padding.

const ODD_A: u64 = ((<u64>0x9e3779b1) << 32) | 0x85ebca87;
const ODD_B: u64 = ((<u64>0xc2b2ae3d) << 32) | 0x27d4eb4f;

/** Sixteen bytes of ones and sixteen of zeros. A load from the right place masks the tail of a key. */
const TAIL_MASKS = memory.data<i64>([-1, -1, 0, 0]);

/** Both multiplications are needed: with one, keys that differ in a few digits cancel each other out. */
function mix(state: u64, word: u64): u64 {
  return rotl<u64>(state + word * ODD_B, 31) * ODD_A;
}

/** The top bits are the best. */
export function hashKey(text: usize, length: u32, qualifier: u32): u32 {
  let left = (((<u64>qualifier) << 32) | length) * ODD_A;
  let right = ODD_B;
  for (; length > 16; length -= 16, text += 16) {
    left = inline.always(mix(left, load<u64>(text)));
    right = inline.always(mix(right, load<u64>(text, 8)));
  }
  const mask = TAIL_MASKS + 16 - length;
  left = inline.always(mix(left, load<u64>(text) & load<u64>(mask)));
  right = inline.always(mix(right, load<u64>(text, 8) & load<u64>(mask, 8)));
  const both = left ^ rotl<u64>(right, 23);
  return <u32>(((both ^ (both >> 32)) * ODD_B) >> 32);
}

/** The offset of the first byte that differs. It is `length` or more if none does. */
export function mismatch(a: usize, b: usize, length: u32): u32 {
  let offset: u32 = 0;
  do {
    const differing = i8x16.bitmask(i8x16.eq(v128.load(a + offset), v128.load(b + offset))) ^ 0xffff;
    if (differing != 0) return offset + ctz(differing);
    offset += 16;
  } while (offset < length);
  return offset;
}

/** Writes up to fifteen bytes too many. For short text this is much quicker than `memory.copy`, which leaves the module. */
export function copyBlocks(to: usize, from: usize, length: u32): void {
  for (let offset: u32 = 0; offset < length; offset += 16) v128.store(to + offset, v128.load(from + offset));
}
