// The allocator of both modules. AssemblyScript's own has no block over 1 GiB, and collects garbage that we never make.
//
// Small blocks come in size classes, with a free list for each. Large blocks are runs of pages, kept in one list by
// address so that neighbours join. A block has no header: its owner passes the size back.

/** Whether the host lets memory grow by this many pages, which may be more than are needed. */
declare function mayGrow(pages: u32, isAmple: bool): bool;
/** Throws in the host. The module's state is then undefined until its next reset. */
export declare function outOfMemory(): void;

const PAGE_SHIFT: u32 = 16;
const PAGE: u32 = 1 << PAGE_SHIFT;
/** The last page stays unused, so that the end of a block never wraps round. */
const MAX_PAGES: u32 = 65535;
/** Up to here the classes are 16 bytes apart, and beyond they are powers of two. */
const LARGEST_FINE: u32 = 512;
const CLASSES: u32 = (LARGEST_FINE >> 4) + PAGE_SHIFT;
const LARGEST_SMALL: u32 = PAGE >> 1;

const freeBlocks = memory.data(CLASSES << 2);
let smallNext: usize = 0;
let smallEnd: usize = 0;
let freeRuns: Run | null = null;
/** The first page above all blocks. */
let top: u32 = 0;
/** Pages from here on were never handed out, so they are zero and not yet resident. */
let untouched: u32 = 0;

/** Written at the start of a free run of pages. */
@unmanaged
class Run {
  next: Run | null;
  pages: u32;

  @inline get start(): u32 {
    return <u32>(changetype<usize>(this) >> PAGE_SHIFT);
  }
}

/** Frees everything. Call it before the first allocation too. */
export function resetMemory(): void {
  memory.fill(freeBlocks, 0, CLASSES << 2);
  smallNext = smallEnd = 0;
  freeRuns = null;
  top = pagesFor(__heap_base);
  untouched = max(untouched, top);
}

/** Sizes are 64 bits wide so that a product which overflows is refused instead of wrapping. */
export function allocate(bytes: u64): usize {
  return bytes > LARGEST_SMALL ? takePages(pagesFor(bytes)) : takeSmall(<u32>bytes);
}

export function allocateZeroed(bytes: u64): usize {
  const clean = (<usize>untouched) << PAGE_SHIFT;
  const block = allocate(bytes);
  if (bytes <= LARGEST_SMALL) memory.fill(block, 0, <usize>bytes);
  else if (block < clean) memory.fill(block, 0, min(<usize>bytes, clean - block));
  return block;
}

/** A zeroed instance of an unmanaged class. */
export function create<T>(): T {
  return changetype<T>(allocateZeroed(offsetof<T>()));
}

export function release(block: usize, bytes: u64): void {
  if (block == 0) return;
  if (bytes > LARGEST_SMALL) return releasePages(<u32>(block >> PAGE_SHIFT), pagesFor(bytes));
  const list = freeListFor(<u32>bytes);
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}

/** Grows a block, keeping its content. The block may be 0. */
export function reallocate(block: usize, bytes: u64, newBytes: u64): usize {
  if (bytes > LARGEST_SMALL && <u32>(block >> PAGE_SHIFT) + pagesFor(bytes) == top) {
    raiseTop(pagesFor(newBytes) - pagesFor(bytes));
    return block;
  }
  const moved = allocate(newBytes);
  memory.copy(moved, block, <usize>bytes);
  release(block, bytes);
  return moved;
}

function classSize(bytes: u32): u32 {
  return bytes <= LARGEST_FINE ? max<u32>(16, (bytes + 15) & ~15) : 1 << (32 - clz(bytes - 1));
}

function freeListFor(bytes: u32): usize {
  const size = classSize(bytes);
  return freeBlocks + ((size <= LARGEST_FINE ? size >> 4 : (LARGEST_FINE >> 4) + ctz(size)) << 2);
}

function pagesFor(bytes: u64): u32 {
  return <u32>min<u64>((bytes + PAGE - 1) >> PAGE_SHIFT, MAX_PAGES + 1);
}

function takeSmall(wanted: u32): usize {
  const list = freeListFor(wanted);
  let block = load<usize>(list);
  if (block != 0) {
    store<usize>(list, load<usize>(block));
    return block;
  }
  const bytes = <usize>classSize(wanted);
  if (smallEnd - smallNext < bytes) {
    smallNext = takePages(2);
    smallEnd = smallNext + 2 * PAGE;
  }
  block = smallNext;
  smallNext += bytes;
  return block;
}

/** The best fit among the free runs, or else new pages. */
function takePages(pages: u32): usize {
  let best: Run | null = null;
  let beforeBest: Run | null = null;
  let before: Run | null = null;
  let run = freeRuns;
  while (run) {
    if (run.pages >= pages && (!best || run.pages < best.pages)) {
      best = run;
      beforeBest = before;
      if (run.pages == pages) break;
    }
    before = run;
    run = run.next;
  }
  if (!best) {
    raiseTop(pages);
    return (<usize>(top - pages)) << PAGE_SHIFT;
  }
  best.pages -= pages;
  if (best.pages == 0) link(beforeBest, best.next);
  return (<usize>(best.start + best.pages)) << PAGE_SHIFT;
}

function releasePages(start: u32, pages: u32): void {
  let beforeThat: Run | null = null;
  let before: Run | null = null;
  let after = freeRuns;
  while (after && after.start < start) {
    beforeThat = before;
    before = after;
    after = after.next;
  }
  if (after && after.start == start + pages) {
    pages += after.pages;
    after = after.next;
  }
  if (before && before.start + before.pages == start) {
    start = before.start;
    pages += before.pages;
    before = beforeThat;
  }
  if (start + pages == top) {
    top = start;
    return link(before, null);
  }
  const run = changetype<Run>((<usize>start) << PAGE_SHIFT);
  run.next = after;
  run.pages = pages;
  link(before, run);
}

function link(before: Run | null, run: Run | null): void {
  if (before) before.next = run;
  else freeRuns = run;
}

function raiseTop(pages: u32): void {
  const wanted = top + pages;
  if (wanted > MAX_PAGES) outOfMemory();
  const size = <u32>memory.size();
  if (wanted > size) {
    // Each growth makes the host collect garbage, so grow by half while that is allowed.
    const ample = min(max(wanted, size + (size >> 1)), MAX_PAGES);
    const modest = min(wanted + (size >> 5), MAX_PAGES);
    if (!grow(ample - size, true) && !grow(modest - size, false) && !grow(wanted - size, false)) outOfMemory();
  }
  top = wanted;
  untouched = max(untouched, top);
}

function grow(pages: u32, isAmple: bool): bool {
  return mayGrow(pages, isAmple) && memory.grow(pages) >= 0;
}
