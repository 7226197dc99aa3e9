// Term ids, for both modules and for TypeScript: a kind in the top three bits, and an index below.
// Index 0 is never used, so the id 0 means "no term".

export const enum TermKind {
  Iri = 0,
  Literal = 1,
  /** A list, a quoted graph, or a variable inside one. */
  Structure = 2,
  /** Interned by the kernel. */
  Set = 3,
  /** A null from the input. */
  Blank = 4,
  /** A null that the chase made. */
  Null = 5,
}

export const KIND_SHIFT = 29;
export const INDEX_MASK = 0x1fffffff;
export const NO_TERM = 0;
