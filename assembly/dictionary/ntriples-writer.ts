// Triples of ids as canonical N-Triples. A list is written as the blank node of its first cell.
import { create } from '../memory';
import { INDEX_MASK, KIND_SHIFT, NO_TERM, TermKind } from '../term';
import { KnownIri, WriteField } from './abi';
import { Buffer } from './buffer';
import { byteAt, Char, CharacterSet, IRI_CHARACTERS, isAbsolute, STRING_CHARACTERS } from './characters';
import { recordOf, TermRecord } from './store';

/** The host copies each chunk, and its allocator reuses small blocks where it would map large ones afresh. */
const CHUNK_BYTES: usize = 60_000;
const RESULT = memory.data(4 * (WriteField.Relative + 1), 4);
/** The characters that have a short escape in a string, and the letter of each. */
const ESCAPED = '\b\t\n\f\r"\\';
const ESCAPES = 'btnfr"\\';
const HEX_DIGITS = '0123456789ABCDEF';
/** By TermKind from Structure on. Those of blanks and nulls are the ones that decoding gives. */
const LABEL_LETTERS = 'lsbn';

let output = changetype<Buffer>(0);
let relative: u32 = NO_TERM;

export function resetWriter(): void {
  output = create<Buffer>();
}

/** Writes about a chunk's worth of the `count` triples at `ids`. Returns the result, laid out as WriteField. */
export function writeNTriples(ids: usize, count: u32): usize {
  output.length = 0;
  relative = NO_TERM;
  let written: u32 = 0;
  for (; written < count && output.length < CHUNK_BYTES; written++) {
    for (let position = 0; position < 3; position++, ids += 4) {
      term(load<u32>(ids));
      put(Char.Space);
    }
    put(Char.Point);
    put(Char.LineFeed);
  }
  store<u32>(RESULT + 4 * WriteField.Text, output.start);
  store<u32>(RESULT + 4 * WriteField.Length, output.length);
  store<u32>(RESULT + 4 * WriteField.Triples, written);
  store<u32>(RESULT + 4 * WriteField.Relative, relative);
  return RESULT;
}

function put(byte: u32): void {
  output.push<u8>(<u8>byte);
}

function term(id: u32): void {
  const kind = id >> KIND_SHIFT;
  if (kind == TermKind.Iri) iri(id);
  else if (kind == TermKind.Literal) literal(recordOf(id));
  else {
    put(Char.Underscore);
    put(Char.Colon);
    put(LABEL_LETTERS.charCodeAt(kind - TermKind.Structure));
    digits(id & INDEX_MASK);
  }
}

function digits(value: u32): void {
  if (value >= 10) digits(value / 10);
  put(Char.Zero + (value % 10));
}

function iri(id: u32): void {
  const record = inline.always(recordOf(id));
  if (relative == NO_TERM && !isAbsolute(record.bytes, record.bytes + record.length)) relative = id;
  inline.always(put(Char.Less));
  text(record, IRI_CHARACTERS);
  inline.always(put(Char.Greater));
}

function literal(record: TermRecord): void {
  put(Char.Quote);
  text(record, STRING_CHARACTERS);
  put(Char.Quote);
  if (record.qualifier >> KIND_SHIFT == TermKind.Literal) {
    put(Char.At);
    text(recordOf(record.qualifier), IRI_CHARACTERS);
  } else if (record.qualifier != KnownIri.String) {
    put(Char.Caret);
    put(Char.Caret);
    iri(record.qualifier);
  }
}

/** Copies a key's bytes, escaping the ASCII characters that are not in `plain`. */
function text(record: TermRecord, plain: CharacterSet): void {
  let from = record.bytes;
  const end = from + record.length;
  while (from < end) {
    const to = output.reserve(end - from) - from;
    let stop = from;
    do {
      const block = v128.load(stop);
      v128.store(to + stop, block);
      const stops = plain.stops(block) & ~i8x16.bitmask(block);
      if (stops != 0) {
        stop += ctz(stops);
        break;
      }
      stop += 16;
    } while (stop < end);
    output.length += min(stop, end) - from;
    if (stop < end) escape(byteAt(stop), plain == STRING_CHARACTERS);
    from = stop + 1;
  }
}

function escape(byte: u32, inString: bool): void {
  put(Char.Backslash);
  for (let i = 0; inString && i < ESCAPED.length; i++)
    if (byte == ESCAPED.charCodeAt(i)) return put(ESCAPES.charCodeAt(i));
  put(Char.LowerU);
  for (let shift = 12; shift >= 0; shift -= 4) put(HEX_DIGITS.charCodeAt((byte >> shift) & 15));
}
