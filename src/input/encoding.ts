import { inputError } from '../model/diagnostics.js';
import { Lookahead, startsWithBytes } from './lookahead.js';
import { Position } from './position.js';
import { decodeLeniently, encodeUtf8, REPLACEMENT } from './utf8.js';

const UTF_8 = 'utf-8';
const SNIFFED_BYTES = 512;
/** UTF-32 comes first, because its little-endian mark starts like that of UTF-16. */
const BYTE_ORDER_MARKS: readonly (readonly [label: string, mark: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  [UTF_8, [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']+)["']/;

/** `bytes` as UTF-8 without a byte-order mark. A mark decides the encoding, then `label`, then the content. */
export async function inUtf8(bytes: Lookahead, name: string, label?: string): Promise<Lookahead> {
  const head = await bytes.head(SNIFFED_BYTES);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(head, mark));
  if (marked) bytes.skip(marked[1].length);
  const chosen = marked?.[0] ?? label ?? unmarkedUtf16(head) ?? declaredInXml(head) ?? UTF_8;
  const encoding = chosen === UTF_8 ? UTF_8 : standardName(chosen, name);
  return encoding === UTF_8 ? bytes : new Lookahead(transcode(bytes, encoding, name));
}

function standardName(label: string, name: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw inputError(
      'encoding',
      `${name}: the encoding ${JSON.stringify(label)} is not supported; ` +
        '--encoding takes a WHATWG label such as utf-8, utf-16le or windows-1252',
    );
  }
}

/** The punctuation of every format is ASCII, which UTF-16 writes with a zero in every other byte. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (let i = head.indexOf(0); i >= 0; i = head.indexOf(0, i + 1)) zeros[i & 1]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) * 10 < head.length) return undefined;
  return odd > 4 * even ? 'utf-16le' : even > 4 * odd ? 'utf-16be' : undefined;
}

function declaredInXml(head: Uint8Array): string | undefined {
  const label = XML_DECLARATION.exec(decodeLeniently(head))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return label && !/^utf-?16/i.test(label) ? label : undefined;
}

async function* transcode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  name: string,
): AsyncGenerator<Uint8Array> {
  // The strict decoder tells that there is a fault, and the lenient one shows where.
  const strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const lenient = new TextDecoder(encoding, { ignoreBOM: true });
  const position = new Position(name);
  const convert = (chunk?: Uint8Array): Uint8Array => {
    const options = { stream: chunk !== undefined };
    const text = lenient.decode(chunk, options);
    try {
      strict.decode(chunk, options);
    } catch {
      const place = position.placeIn(text, Math.max(0, text.indexOf(REPLACEMENT)));
      throw inputError('encoding', `the bytes here are not ${encoding}; name the encoding with --encoding`, place);
    }
    position.advance(text);
    return encodeUtf8(text);
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}
