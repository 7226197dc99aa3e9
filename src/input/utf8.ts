import { inputError } from '../model/diagnostics.js';
import { concatenate, NO_BYTES, startsWithBytes } from './lookahead.js';
import { Position } from './position.js';

export const REPLACEMENT = '\ufffd';
const REPLACEMENT_BYTES = [0xef, 0xbf, 0xbd];
const LONE_SURROGATE = /\p{Surrogate}/u;

const encoder = new TextEncoder();
const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** For bytes that are known to be valid, or that are only looked at to guess something. */
export function decodeLeniently(bytes: Uint8Array): string {
  return lenient.decode(bytes);
}

/** Refuses bytes that are not UTF-8. `start` is asked only then, for the position of the first byte. */
export function decodeUtf8(bytes: Uint8Array, start: () => Position): string {
  try {
    return strict.decode(bytes);
  } catch {
    const text = lenient.decode(bytes);
    // The fault is at the first replacement character that the bytes do not spell out.
    let index = text.indexOf(REPLACEMENT);
    let offset = encodeUtf8(text.slice(0, index)).length;
    while (startsWithBytes(bytes.subarray(offset), REPLACEMENT_BYTES)) {
      const next = text.indexOf(REPLACEMENT, index + 1);
      offset += encodeUtf8(text.slice(index, next)).length;
      index = next;
    }
    throw inputError(
      'encoding',
      `the byte 0x${bytes[offset].toString(16).toUpperCase()} is not UTF-8 here; ` +
        'name the encoding, as in --encoding windows-1252',
      start().placeIn(text, index),
    );
  }
}

export async function* decodeUtf8Chunks(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<string> {
  const position = new Position(file);
  let carried = NO_BYTES;
  for await (const chunk of chunks) {
    const bytes = carried.length > 0 ? concatenate([carried, chunk]) : chunk;
    const whole = wholeCharacters(bytes);
    const text = decodeUtf8(bytes.subarray(0, whole), () => position);
    carried = concatenate([bytes.subarray(whole)]);
    position.advance(text);
    if (text !== '') yield text;
  }
  decodeUtf8(carried, () => position);
}

/** The length of `bytes` without a last character that is cut short. */
export function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Refuses half a surrogate pair, which UTF-8 cannot hold and an encoder would replace. */
export function checkWellFormed(text: string, start?: Position): void {
  const index = text.search(LONE_SURROGATE);
  if (index < 0) return;
  const unit = text.charCodeAt(index).toString(16).toUpperCase();
  throw inputError('encoding', `U+${unit} is half of a surrogate pair, not a character`, start?.placeIn(text, index));
}
