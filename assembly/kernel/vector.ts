import { create, reallocate, release } from '../memory';

/** A growable array of 32-bit values: integers or unmanaged objects. */
@unmanaged
export class Vector<T> {
  data: usize;
  length: u32;
  capacity: u32;

  @inline at(index: u32): T {
    assert(index < this.length);
    return load<T>(this.data + (index << 2));
  }

  @inline set(index: u32, value: T): void {
    assert(index < this.length);
    store<T>(this.data + (index << 2), value);
  }

  @inline push(value: T): void {
    if (this.length == this.capacity) this.reserve(this.length + 1);
    store<T>(this.data + (this.length++ << 2), value);
  }

  /** Sets the length, and returns the data. New elements are undefined. */
  @inline resize(length: u32): usize {
    if (length > this.capacity) this.reserve(length);
    this.length = length;
    return this.data;
  }

  reserve(length: u32): void {
    const capacity = max(max(length, 4), this.capacity << 1);
    this.data = reallocate(this.data, (<u64>this.capacity) << 2, (<u64>capacity) << 2);
    this.capacity = capacity;
  }

  destroy(): void {
    release(this.data, (<u64>this.capacity) << 2);
    release(changetype<usize>(this), offsetof<Vector<T>>());
  }
}

export function newVector<T>(): Vector<T> {
  return create<Vector<T>>();
}

/** The i-th u32 at an address. */
export function word(base: usize, i: u32): u32 {
  return load<u32>(base + (i << 2));
}

export function setWord(base: usize, i: u32, value: u32): void {
  store<u32>(base + (i << 2), value);
}

/** How many of `count` ascending words are below `value`. */
export function lowerBound(words: usize, count: u32, value: u32): u32 {
  let low: u32 = 0;
  while (low < count) {
    const middle = (low + count) >> 1;
    if (word(words, middle) < value) low = middle + 1;
    else count = middle;
  }
  return low;
}
