import { allocateZeroed, create, reallocate, release } from '../memory';
import { NO_ROW, RelationKind } from './abi';
import { HashIndex } from './hash-index';
import { Tuple } from './tuple';
import { setWord, word } from './vector';

/** Up to this many rows are scanned instead of hashed. */
export const FEW_ROWS: u32 = 8;
/** Tuples that `insertAll` takes at once. */
export const BATCH: u32 = 256;
/** A smaller table is taken to be in the cache. */
const CACHED_SLOTS: u32 = 1 << 14;
const CACHED_ROWS: u32 = 1 << 18;

/** A relation this large keeps no table until one is needed, and takes a few small batches without one. */
const MANY_ROWS: u32 = 1 << 14;
const MAX_SWEEPS: u8 = 4;
const FILTER_BYTES: u32 = 1 << 14;

const GIVEN: u8 = 1;
const DEAD: u8 = 2;

const hashes = memory.data(BATCH << 2);
const filter = memory.data(FILTER_BYTES);
/** WebAssembly has no prefetch. Reading ahead does the same, if what is read goes somewhere. */
export const readAhead = memory.data(4);

/**
 * A set of tuples, stored row after row. Rows are only ever appended, so what is new since some moment is a range of
 * rows. A row that holds a merged term stays where it is, marked dead.
 */
@unmanaged
export class Relation {
  id: u32;
  kind: RelationKind;
  predicate: u32;
  arity: u32;
  /** The next relation of the same predicate, at another arity. */
  sibling: Relation | null;

  rows: usize;
  count: u32;
  capacity: u32;
  /** Tuples of a load in progress. They follow the rows. */
  staged: u32;
  /** Rows that the views and the readers have been told of. */
  announced: u32;
  /** For triggers: rows that were fired or found satisfied. */
  consumed: u32;

  given: u32;
  dead: u32;
  /** Rows that are dead and were not given. */
  obsolete: u32;
  /** A byte for each row. Without them the first `given` rows are the given ones, and none is dead. */
  private flags: usize;

  /**
   * Finds a row by its tuple. A slot holds `row + 1` under `mask` and the rest of the hash above it, so that most
   * mismatches never touch a row. Slots are probed four at a time.
   */
  private table: usize;
  private mask: u32;
  private tabled: u32;
  private indexes: HashIndex | null;
  /** How often it was scanned for merged terms. */
  scans: u32;
  private sweeps: u8;
  /** Whether the last batch was mostly duplicates, so that reading rows ahead pays. */
  private isRepetitive: bool;
  isChanged: bool;

  static of(kind: RelationKind, arity: u32): Relation {
    const relation = create<Relation>();
    relation.kind = kind;
    relation.arity = arity;
    return relation;
  }

  @inline get holdsFacts(): bool {
    return this.kind <= RelationKind.Helper;
  }

  /** Live rows that were not given. */
  @inline get derived(): u32 {
    return this.count - this.given - this.obsolete;
  }

  @inline tuple(row: u32): usize {
    return this.rows + ((row * this.arity) << 2);
  }

  @inline isDead(row: u32): bool {
    return this.dead != 0 && (load<u8>(this.flags + row) & DEAD) != 0;
  }

  @inline isGiven(row: u32): bool {
    return this.flags ? (load<u8>(this.flags + row) & GIVEN) != 0 : row < this.given;
  }

  kill(row: u32): void {
    if (!this.isGiven(row)) this.obsolete++;
    this.setFlag(row, DEAD);
    this.dead++;
  }

  markGiven(row: u32): void {
    if (this.isGiven(row)) return;
    if (this.isDead(row)) this.obsolete--;
    if (this.flags || row != this.given) this.setFlag(row, GIVEN);
    this.given++;
  }

  private setFlag(row: u32, flag: u8): void {
    if (!this.flags) {
      this.flags = allocateZeroed(this.capacity);
      memory.fill(this.flags, GIVEN, this.given);
    }
    store<u8>(this.flags + row, load<u8>(this.flags + row) | flag);
  }

  @inline reserve(rows: u32): void {
    if (rows > this.capacity) this.grow(rows);
  }

  private grow(rows: u32): void {
    const old = this.capacity;
    const capacity = max(max(rows, 2), old + (old < 1 << 20 ? old : old >> 1));
    const rowBytes = <u64>this.arity << 2;
    this.rows = reallocate(this.rows, old * rowBytes, capacity * rowBytes);
    if (this.flags) {
      this.flags = reallocate(this.flags, old, capacity);
      memory.fill(this.flags + old, 0, capacity - old);
    }
    this.capacity = capacity;
  }

  /** Adds a row without looking for an equal one, and returns the place for its tuple. */
  @inline append(): usize {
    this.reserve(this.count + 1);
    return this.tuple(this.count++);
  }

  /** The row of a tuple, or NO_ROW. */
  find(tuple: usize): i32 {
    if (this.count <= FEW_ROWS) return this.scanFor(tuple);
    if (this.tabled < this.count) this.prepareTable(this.count);
    return this.probe(tuple, Tuple.hash(tuple, this.arity), false);
  }

  /** The row of a tuple, which is added if it is new. */
  insert(tuple: usize): u32 {
    if (this.count < FEW_ROWS) {
      const row = this.scanFor(tuple);
      if (row != NO_ROW) return row;
      Tuple.copy(this.append(), tuple, this.arity);
      return this.count - 1;
    }
    this.makeRoom(1);
    return this.probe(tuple, Tuple.hash(tuple, this.arity), true);
  }

  /** Inserts up to BATCH tuples that lie `stride` bytes apart. */
  insertAll(tuples: usize, stride: u32, count: u32, asGiven: bool): void {
    assert(count <= BATCH);
    const arity = this.arity;
    if (this.count + count <= FEW_ROWS) {
      for (let i: u32 = 0; i < count; i++) {
        const row = this.insert(tuples + i * stride);
        if (asGiven) this.markGiven(row);
      }
      return;
    }
    if (count < BATCH && this.sweeps < MAX_SWEEPS && this.count - this.tabled >= MANY_ROWS) {
      return this.insertBySweep(tuples, stride, count, asGiven);
    }
    this.makeRoom(count);
    for (let i: u32 = 0; i < count; i++) setWord(hashes, i, Tuple.hash(tuples + i * stride, arity));
    this.touchSlots(count);
    if (this.isRepetitive) this.touchRows(count);
    const before = this.count;
    for (let i: u32 = 0; i < count; i++) {
      const row = this.probe(tuples + i * stride, word(hashes, i), true);
      if (asGiven) this.markGiven(row);
    }
    this.isRepetitive = this.mask >= CACHED_ROWS && (this.count - before) << 1 < count;
  }

  /** For tuples that are known to be new, and distinct. */
  appendAll(tuples: usize, stride: u32, count: u32): void {
    this.reserve(this.count + count);
    for (let i: u32 = 0; i < count; i++) Tuple.copy(this.tuple(this.count + i), tuples + i * stride, this.arity);
    this.count += count;
  }

  /** Looks for a few tuples by one pass over the rows, which is several times quicker than building a table. */
  private insertBySweep(tuples: usize, stride: u32, count: u32, asGiven: bool): void {
    this.sweeps++;
    const arity = this.arity;
    const incoming = Relation.of(RelationKind.Internal, arity);
    memory.fill(filter, 0, FILTER_BYTES);
    for (let i: u32 = 0; i < count; i++) {
      incoming.insert(tuples + i * stride);
      store<bool>(filter + (load<u32>(tuples + i * stride) % FILTER_BYTES), true);
    }
    for (let row: u32 = 0, end = this.count; row < end; row++) {
      if (!load<bool>(filter + (load<u32>(this.tuple(row)) % FILTER_BYTES))) continue;
      const found = incoming.find(this.tuple(row));
      if (found == NO_ROW || incoming.isDead(found)) continue;
      incoming.kill(found);
      if (asGiven) this.markGiven(row);
    }
    for (let row: u32 = 0; row < incoming.count; row++) {
      if (incoming.isDead(row)) continue;
      Tuple.copy(this.append(), incoming.tuple(row), arity);
      if (asGiven) this.markGiven(this.count - 1);
    }
    incoming.destroy();
  }

  /** Turns the staged tuples into given rows, in place. */
  commit(): void {
    const rowBytes = this.arity << 2;
    const first = this.count;
    const end = first + this.staged;
    if (this.staged >= BATCH) this.prepareTable(end);
    this.staged = 0;
    for (let row = first; row < end; row += BATCH) this.insertAll(this.tuple(row), rowBytes, min(BATCH, end - row), true);
    // Most given relations never get another row.
    if (first == 0 && end >= MANY_ROWS) this.dropTable();
  }

  @inline private makeRoom(more: u32): void {
    const rows = this.count + more;
    this.reserve(rows);
    if (this.tabled < this.count || rows > this.mask - (this.mask >> 2)) this.prepareTable(rows);
  }

  /** Brings the slot of a tuple into the cache. */
  @inline touch(tuple: usize): u32 {
    return word(this.table, Tuple.hash(tuple, this.arity) & this.mask);
  }

  @inline get outgrowsCache(): bool {
    return this.mask >= CACHED_SLOTS;
  }

  private scanFor(tuple: usize): i32 {
    for (let row: u32 = 0; row < this.count; row++) if (Tuple.equal(this.tuple(row), tuple, this.arity)) return row;
    return NO_ROW;
  }

  @inline private touchSlots(count: u32): void {
    if (this.mask < CACHED_SLOTS) return;
    let sum: u32 = 0;
    for (let i: u32 = 0; i < count; i++) sum += word(this.table, word(hashes, i) & this.mask);
    store<u32>(readAhead, sum);
  }

  /** Reads the row that each tuple is most likely to equal. */
  private touchRows(count: u32): void {
    const mask = this.mask;
    let sum: u32 = 0;
    for (let i: u32 = 0; i < count; i++) {
      const hash = word(hashes, i);
      const bucket = this.table + ((hash & mask & ~3) << 2);
      const tags = v128.and(v128.load(bucket), i32x4.splat(~mask));
      const slot = word(bucket, ctz(i32x4.bitmask(i32x4.eq(tags, i32x4.splat(hash & ~mask))) | 8));
      sum += load<u32>(this.tuple(max<u32>(slot & mask, 1) - 1));
    }
    store<u32>(readAhead, sum);
  }

  @inline private probe(tuple: usize, hash: u32, adding: bool): i32 {
    const mask = this.mask;
    const arity = this.arity;
    const tag = hash & ~mask;
    for (let position = hash & mask & ~3; ; position = (position + 4) & mask) {
      const bucket = this.table + (position << 2);
      const slots = v128.load(bucket);
      const empty = i32x4.bitmask(i32x4.eq(slots, i32x4.splat(0)));
      let tagged = i32x4.bitmask(i32x4.eq(v128.and(slots, i32x4.splat(~mask)), i32x4.splat(tag))) & ~empty;
      for (; tagged != 0; tagged &= tagged - 1) {
        const row = (word(bucket, ctz(tagged)) & mask) - 1;
        if (Tuple.equal(this.tuple(row), tuple, arity)) return row;
      }
      if (empty == 0) continue;
      if (!adding) return NO_ROW;
      const added = this.count;
      Tuple.copy(this.tuple(added), tuple, arity);
      setWord(bucket, ctz(empty), tag | (added + 1));
      this.tabled = this.count = added + 1;
      return added;
    }
  }

  /** Makes the table large enough for `rows`, and enters the rows that it lacks. */
  private prepareTable(rows: u32): void {
    if (rows > this.mask - (this.mask >> 2)) {
      let slots: u32 = this.mask < CACHED_SLOTS ? max<u32>(32, (this.mask + 1) << 2) : (this.mask + 1) << 1;
      while (rows >= slots - (slots >> 2)) slots <<= 1;
      this.dropTable();
      this.table = allocateZeroed(<u64>slots << 2);
      this.mask = slots - 1;
    }
    const mask = this.mask;
    const table = this.table;
    for (let first = this.tabled; first < this.count; first += BATCH) {
      const count = min(BATCH, this.count - first);
      for (let i: u32 = 0; i < count; i++) setWord(hashes, i, Tuple.hash(this.tuple(first + i), this.arity));
      this.touchSlots(count);
      for (let i: u32 = 0; i < count; i++) {
        const hash = word(hashes, i);
        let position = hash & mask & ~3;
        let empty: i32;
        while ((empty = i32x4.bitmask(i32x4.eq(v128.load(table + (position << 2)), i32x4.splat(0)))) == 0) {
          position = (position + 4) & mask;
        }
        setWord(table, position + ctz(empty), (hash & ~mask) | (first + i + 1));
      }
    }
    this.tabled = this.count;
  }

  private dropTable(): void {
    release(this.table, <u64>(this.mask + 1) << 2);
    this.table = this.mask = this.tabled = 0;
  }

  indexOn(columns: u32): HashIndex {
    let index = this.indexes;
    while (index) {
      if (index.columns == columns) return index;
      index = index.next;
    }
    return (this.indexes = HashIndex.on(columns, this.indexes));
  }

  /** The group of a key, with at least the first `rows` rows in it. */
  @inline group(index: HashIndex, key: u32, rows: u32): u32 {
    if (index.indexed < rows) index.extend(this.rows, this.arity, rows);
    return index.groups.get(key);
  }

  /** Drops every row that was not given. */
  forgetDerived(): void {
    let kept: u32 = 0;
    for (let row: u32 = 0; kept < this.given; row++) {
      if (this.isGiven(row)) Tuple.copy(this.tuple(kept++), this.tuple(row), this.arity);
    }
    this.count = kept;
    this.announced = this.consumed = this.dead = this.obsolete = this.scans = this.sweeps = 0;
    release(this.flags, this.capacity);
    this.flags = 0;
    this.dropTable();
    let index = this.indexes;
    while (index) {
      const next = index.next;
      index.destroy();
      index = next;
    }
    this.indexes = null;
    if (kept > 0) return;
    release(this.rows, (<u64>this.capacity * this.arity) << 2);
    this.rows = this.capacity = 0;
  }

  destroy(): void {
    assert(this.given == 0);
    this.forgetDerived();
    release(changetype<usize>(this), offsetof<Relation>());
  }
}
