import { allocateZeroed, release } from '../memory';

const SLOT_BYTES: u32 = 8;
const MIN_BITS: u32 = 3;
const GOLDEN: u32 = 0x9e3779b1;

/** A hash map from u32 to non-zero u32, by linear probing. A slot is a key and its value. All zero is an empty map. */
@unmanaged
export class IntMap {
  slots: usize;
  bits: u32;
  size: u32;

  @inline get capacity(): u32 {
    return this.slots ? 1 << this.bits : 0;
  }

  /** The value, or 0. */
  @inline get(key: u32): u32 {
    return this.slots ? load<u32>(this.slotOf(key), 4) : 0;
  }

  set(key: u32, value: u32): void {
    store<u32>(this.place(key), value);
  }

  /** The address of a key's value, valid until the next call. If it holds 0, the caller must store a value there. */
  @inline place(key: u32): usize {
    if (this.size >= this.capacity - (this.capacity >> 2)) this.grow();
    const slot = this.slotOf(key);
    if (load<u32>(slot, 4) == 0) {
      store<u32>(slot, key);
      this.size++;
    }
    return slot + 4;
  }

  @inline valueAt(position: u32): u32 {
    return load<u32>(this.slots + position * SLOT_BYTES, 4);
  }

  /** Reads the slot where a search for the key starts, so that the cache misses of several searches overlap. */
  @inline touch(key: u32): u32 {
    return load<u32>(this.slots + this.home(key) * SLOT_BYTES);
  }

  clear(): void {
    release(this.slots, <u64>this.capacity * SLOT_BYTES);
    this.slots = this.bits = this.size = 0;
  }

  @inline private home(key: u32): u32 {
    return (key * GOLDEN) >> (32 - this.bits);
  }

  @inline private slotOf(key: u32): usize {
    const mask: u32 = (1 << this.bits) - 1;
    let position = this.home(key);
    let slot = this.slots + position * SLOT_BYTES;
    while (load<u32>(slot, 4) != 0 && load<u32>(slot) != key) {
      position = (position + 1) & mask;
      slot = this.slots + position * SLOT_BYTES;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const oldBytes = this.capacity * SLOT_BYTES;
    const bits = old ? this.bits + 1 : MIN_BITS;
    this.slots = allocateZeroed((<u64>SLOT_BYTES) << bits);
    this.bits = bits;
    for (let offset: u32 = 0; offset < oldBytes; offset += SLOT_BYTES) {
      const slot = old + offset;
      if (load<u32>(slot, 4) != 0) store<u64>(this.slotOf(load<u32>(slot)), load<u64>(slot));
    }
    release(old, oldBytes);
  }
}
