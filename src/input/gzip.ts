import { inputError } from '../model/diagnostics.js';
import { Lookahead, startsWithBytes } from './lookahead.js';

const GZIP = [0x1f, 0x8b];
const OTHER_ARCHIVES: readonly (readonly [what: string, magic: readonly number[]])[] = [
  ['a ZIP archive or a spreadsheet; unpack it, or save it as CSV', [0x50, 0x4b, 0x03, 0x04]],
  ['an Office document; save it as CSV', [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1]],
  ['compressed with bzip2; unpack it, or use gzip', [0x42, 0x5a, 0x68, 0x39, 0x31, 0x41, 0x59, 0x26]],
  ['compressed with xz; unpack it, or use gzip', [0xfd, 0x37, 0x7a, 0x58, 0x5a]],
  ['compressed with Zstandard; unpack it, or use gzip', [0x28, 0xb5, 0x2f, 0xfd]],
];
const MAGIC_BYTES = 8;
/** Deflate expands about 1000 times at most, so this bounds the output that can wait for its reader. */
const FEED_BYTES = 2 ** 16;

/** The content of `bytes`: unpacked if they are gzip, and otherwise themselves. */
export async function unpacked(bytes: Lookahead, name: string): Promise<Lookahead> {
  const magic = await bytes.head(MAGIC_BYTES);
  if (startsWithBytes(magic, GZIP)) return new Lookahead(gunzip(bytes, name));
  const archive = OTHER_ARCHIVES.find(([, start]) => startsWithBytes(magic, start));
  if (archive) throw inputError('unsupported', `${name} is ${archive[0]}`);
  return bytes;
}

/** Feeds the decompressor only when its output has run dry, because Node's takes all that it is offered. */
async function* gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const damaged = (): never => {
    throw inputError('io', `${name}: the gzip data is cut short or damaged`);
  };
  const ignore = (): undefined => undefined;
  let reading = reader.read();

  /** The output that is ready before `writing` is done, or with it. A failure shows on the reading side. */
  async function* drain(writing: Promise<void>): AsyncGenerator<Uint8Array> {
    const written = writing.then(ignore, ignore);
    for (let next; (next = await Promise.race([reading, written]).catch(damaged)) && !next.done;) {
      (reading = reader.read()).catch(ignore);
      yield next.value;
    }
  }

  try {
    reading.catch(ignore);
    for await (const chunk of chunks)
      for (let start = 0; start < chunk.length; start += FEED_BYTES)
        yield* drain(writer.write(chunk.slice(start, start + FEED_BYTES)));
    writer.close().catch(ignore);
    for (let next = await reading.catch(damaged); !next.done; next = await reader.read().catch(damaged))
      yield next.value;
  } finally {
    reader.cancel().catch(ignore);
  }
}
