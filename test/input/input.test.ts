import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Input, type InputOptions, type Source } from '../../src/input/input.js';
import { inChunks } from '../support/read.js';

const TEXT = 'p(café, "€ 😀").\r\nq(b).\n';
const utf8 = Buffer.from(TEXT);
const utf16 = Buffer.from(TEXT, 'utf16le');
const swapped = (bytes: Buffer): Buffer => Buffer.from(bytes).swap16();
const joined = (...parts: (Uint8Array | number[] | string)[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : Uint8Array.from(part))));
const textOf = (source: Source, options?: InputOptions): Promise<string> =>
  new Input(source, { name: 'in', ...options }).text();

async function* pieces(...strings: string[]): AsyncGenerator<string> {
  yield* strings;
}

describe('the same text, however it is saved and cut', () => {
  test.each([
    ['UTF-8', utf8],
    ['UTF-8 with a mark', joined([0xef, 0xbb, 0xbf], utf8)],
    ['UTF-16LE with a mark', joined([0xff, 0xfe], utf16)],
    ['UTF-16BE with a mark', joined([0xfe, 0xff], swapped(utf16))],
    ['UTF-16LE without', utf16],
    ['UTF-16BE without', swapped(utf16)],
    ['gzip', gzipSync(utf8)],
    ['gzip of UTF-16', gzipSync(joined([0xff, 0xfe], utf16))],
    ['gzip in two members', joined(gzipSync(utf8.subarray(0, 6)), gzipSync(utf8.subarray(6)))],
  ])('%s', async (_, bytes) => {
    expect(await textOf(bytes)).toBe(TEXT);
    for (const size of [1, 2, 3, 7]) expect(await textOf(inChunks(bytes, size))).toBe(TEXT);
  });

  test('strings, blobs and streams', async () => {
    for (const source of [`\ufeff${TEXT}`, new Blob([utf8]), new Blob([utf8]).stream(), pieces(...TEXT.split(''))])
      expect(await textOf(source)).toBe(TEXT);
    expect(await textOf(new Uint8Array(0))).toBe('');
  });

  test('peeking consumes nothing', async () => {
    const long = TEXT.repeat(2000);
    const input = new Input(inChunks(long, 1000));
    const head = await input.peek();
    expect(head.length > 4000 && long.startsWith(head)).toBe(true);
    expect(await input.peek()).toBe(head);
    expect(await input.text()).toBe(long);
  });
});

describe('named encodings', () => {
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';

  test('by the option, unless there is a mark', async () => {
    expect(await textOf(joined([0x80, 0xe9]), { encoding: 'windows-1252' })).toBe('€é');
    expect(await textOf(inChunks(joined([0x93, 0xfa]), 1), { encoding: 'shift_jis' })).toBe('日');
    expect(await textOf(joined('\ufeffé'), { encoding: 'latin1' })).toBe('é');
  });

  test('by an XML declaration, unless the text is decoded already', async () => {
    expect(await textOf(inChunks(joined(declaration, [0xe9]), 5))).toBe(`${declaration}é`);
    expect(await textOf(pieces(declaration, 'é'))).toBe(`${declaration}é`);
    expect(await textOf(joined("<?xml version='1.0' encoding='UTF-16'?>é"))).toMatch(/é$/);
  });

  test('an unknown one is refused', async () => {
    await expect(textOf(utf8, { encoding: 'ebcdic' })).rejects.toThrow('in: the encoding "ebcdic" is not supported');
    await expect(textOf(joined([0xff, 0xfe, 0, 0, 65, 0, 0, 0]))).rejects.toThrow('"utf-32le" is not supported');
  });
});

describe('refusals', () => {
  test.each([1, 4, 1000])('bytes that are not UTF-8, with their place, in chunks of %i', async (size) => {
    await expect(textOf(inChunks(joined('a\r\nb\r\ufffd caf', [0xe9], ' x\n'), size))).rejects.toMatchObject({
      code: 'encoding',
      message: 'in:3:6: the byte 0xE9 is not UTF-8 here; name the encoding, as in --encoding windows-1252',
    });
  });

  test('a last character that is cut short', async () => {
    await expect(textOf(joined('a\n', [0xe2, 0x82]))).rejects.toThrow('in:2:1: the byte 0xE2');
    await expect(textOf(joined([0xff, 0xfe], utf16, [65]))).rejects.toThrow('in:3:1: the bytes here are not utf-16le');
  });

  test('half a surrogate pair', async () => {
    for (const source of ['a\nb\ud800c', pieces('a\nb\ud800', 'c'), pieces('a\n', 'b\ud800')])
      await expect(textOf(source)).rejects.toThrow('in:2:2: U+D800 is half of a surrogate pair');
  });

  test('gzip that is cut short anywhere, or damaged', async () => {
    const packed = gzipSync(utf8);
    const damaged = Buffer.from(packed);
    damaged[packed.length - 6] ^= 1;
    const cuts = Array.from({ length: packed.length - 2 }, (_, i) => packed.subarray(0, i + 2));
    for (const bytes of [...cuts, damaged, joined(packed, 'more')])
      await expect(textOf(bytes)).rejects.toThrow('in: the gzip data is cut short or damaged');
  });

  test('a text that unpacks to more than the limit', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 24, 'a'));
    async function* endless(): AsyncGenerator<Uint8Array> {
      for (;;) yield member;
    }
    await expect(textOf(endless())).rejects.toThrow('in holds more than 500 MiB');
  });

  test('other archives, and what is no source', async () => {
    await expect(textOf(joined('PK', [3, 4, 20, 0, 0, 0]))).rejects.toThrow('in is a ZIP archive or a spreadsheet');
    await expect(textOf(42 as unknown as Source)).rejects.toMatchObject({ code: 'usage' });
  });
});

describe('ending early', () => {
  test.each([
    ['plain', utf8],
    ['gzip', gzipSync(utf8)],
  ])('what onChunk throws ends the reading, and closes the source: %s', async (_, bytes) => {
    let closed = false;
    async function* endless(): AsyncGenerator<Uint8Array> {
      try {
        for (;;) yield bytes;
      } finally {
        closed = true;
      }
    }
    const stop = new Error('stop');
    await expect(textOf(endless(), { onChunk: () => Promise.reject(stop) })).rejects.toBe(stop);
    expect(closed).toBe(true);
  });

  test('a failure of the source is not blamed on gzip', async () => {
    async function* failing(): AsyncGenerator<Uint8Array> {
      yield gzipSync(utf8).subarray(0, 20);
      throw new Error('disk');
    }
    await expect(textOf(failing())).rejects.toThrow('disk');
  });
});
