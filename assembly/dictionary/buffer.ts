import { reallocate } from '../memory';
import { PADDING } from './abi';

/** Bytes that grow at the end. They move when they do. */
@unmanaged
export class Buffer {
  start: usize;
  length: usize;
  private capacity: usize;

  /** Makes room for `bytes` more, and their padding. Returns where they go. */
  @inline reserve(bytes: usize): usize {
    if (this.capacity - this.length < bytes + PADDING) this.grow(<u64>this.length + bytes + PADDING);
    return this.start + this.length;
  }

  @inline push<T>(value: T): void {
    store<T>(this.reserve(sizeof<T>()), value);
    this.length += sizeof<T>();
  }

  append(text: usize, length: usize): void {
    memory.copy(this.reserve(length), text, length);
    this.length += length;
  }

  private grow(needed: u64): void {
    const capacity = max<u64>(needed, <u64>this.capacity + (this.capacity >> 1) + 256);
    this.start = reallocate(this.start, this.capacity, capacity);
    this.capacity = <usize>capacity;
  }
}
