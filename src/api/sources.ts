import type * as RDF from '@rdfjs/types';
import type { ReadOptions } from '../formats/options.js';
import type { Source } from '../input/input.js';

export interface Document extends ReadOptions {
  readonly source: Source;
}

/** One document or several. A bare source is N3. */
export type Documents = Source | Document | readonly Document[];

export function toDocuments(input: Documents): Document[] {
  if (Array.isArray(input)) return input.flatMap((one: Document) => toDocuments(one));
  return [typeof input === 'object' && input !== null && 'source' in input ? input : { source: input as Source }];
}

export type Quads = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>;

const QUADS_BETWEEN_PAUSES = 4096;

/** Tells quads from bytes. A stream shows what it is only by its first item. `pause` is awaited now and then among quads. */
export async function classifySource(
  source: Source | Quads,
  pause: () => Promise<void>,
): Promise<{ quads: Quads } | { bytes: Source }> {
  if (typeof source !== 'object' || source === null || ArrayBuffer.isView(source)) return { bytes: source };
  if (Symbol.iterator in source) return { quads: paced(source, pause) };
  if ('getReader' in source || !(Symbol.asyncIterator in source)) return { bytes: source };
  const iterator: AsyncIterator<unknown> = source[Symbol.asyncIterator]();
  const first = await iterator.next();
  const all = resumed(first, iterator);
  const isBytes = first.done || typeof first.value === 'string' || ArrayBuffer.isView(first.value);
  return isBytes ? { bytes: all as Source } : { quads: paced(all as Quads, pause) };
}

async function* resumed<Item>(first: IteratorResult<Item>, iterator: AsyncIterator<Item>): AsyncGenerator<Item> {
  try {
    for (let next = first; !next.done; next = await iterator.next()) yield next.value;
  } finally {
    await iterator.return?.();
  }
}

async function* paced(quads: Quads, pause: () => Promise<void>): AsyncGenerator<RDF.Quad> {
  let count = 0;
  for await (const quad of quads) {
    if (++count % QUADS_BETWEEN_PAUSES === 0) await pause();
    yield quad;
  }
}
