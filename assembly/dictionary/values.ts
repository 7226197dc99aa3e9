// What can be told about a term from its bytes.
import { KIND_SHIFT, TermKind } from '../term';
import { KnownIri } from './abi';
import { mismatch } from './bytes';
import { Char, isDigit } from './characters';
import { recordOf } from './store';

/** Up to this many digits are exact as a double, and so is the power of ten that divides them. */
const EXACT_DIGITS = 15;

function datatypeOf(id: u32): u32 {
  return id >> KIND_SHIFT == TermKind.Literal ? recordOf(id).qualifier : 0;
}

export function startsWith(id: u32, prefix: usize, length: u32): bool {
  if (id >> KIND_SHIFT != TermKind.Iri) return false;
  const record = recordOf(id);
  return record.length >= length && mismatch(record.bytes, prefix, length) >= length;
}

/** UTF-8 sorts by code point. NaN unless both are plain strings. */
export function compareStrings(a: u32, b: u32): f64 {
  if (datatypeOf(a) != KnownIri.String || datatypeOf(b) != KnownIri.String) return NaN;
  const left = recordOf(a);
  const right = recordOf(b);
  const shared = min(left.length, right.length);
  const at = mismatch(left.bytes, right.bytes, shared);
  const difference =
    at < shared ? <i32>load<u8>(left.bytes + at) - load<u8>(right.bytes + at) : <i32>(left.length - right.length);
  return i32(difference > 0) - i32(difference < 0);
}

/** The value of a short numeral without an exponent. NaN for other datatypes, and Infinity for any other form. */
export function shortNumber(id: u32): f64 {
  const datatype = datatypeOf(id);
  if (datatype != KnownIri.Integer && datatype != KnownIri.Decimal && datatype != KnownIri.Double) return NaN;
  const record = recordOf(id);
  const first = <u32>load<u8>(record.bytes);
  let value: f64 = 0;
  let scale: f64 = 1;
  let digits = 0;
  let inFraction = false;
  for (let i = u32(first == Char.Minus || first == Char.Plus); i < record.length; i++) {
    const byte = <u32>load<u8>(record.bytes + i);
    if (isDigit(byte) && ++digits <= EXACT_DIGITS) {
      value = value * 10 + <f64>(byte - Char.Zero);
      if (inFraction) scale *= 10;
    } else if (byte == Char.Point && !inFraction && datatype != KnownIri.Integer) inFraction = true;
    else return Infinity;
  }
  if (digits == 0) return Infinity;
  return first == Char.Minus ? -value / scale : value / scale;
}
