import { streamChunks } from '../input/source.js';

const CHUNK_BYTES = 2 ** 19;

/** A blob's bytes through one buffer, which is much faster than a new one for each chunk. */
export async function* blobChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = byobReader(blob);
  if (!reader) return yield* streamChunks(blob.stream());
  let buffer = new ArrayBuffer(CHUNK_BYTES);
  try {
    // It stops at the last byte, so that it never waits for the stream to close.
    for (let left = blob.size; left > 0;) {
      const { value, done } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      left -= value.length;
      yield value;
      buffer = value.buffer;
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** Not every browser has one for blobs. */
function byobReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
}
