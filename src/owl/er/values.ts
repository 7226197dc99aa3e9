import { languageLiteral, literal, type Literal } from '../../model/term.js';
import { OWL, XSD, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER, XSD_STRING } from '../../model/vocabulary.js';

/** What a literal denotes in the datatype map of OWL 2. The spaces are disjoint: 1 and 1.0e0 are different values. */
export interface Value {
  readonly space:
    'real' | 'double' | 'float' | 'dateTime' | 'text' | 'boolean' | 'anyURI' | 'hexBinary' | 'base64Binary';
  /** The one literal that stands for all those with this value. */
  readonly canonical: Literal;
  /** Where it lies in an ordered space. For a time, the seconds since 1970. */
  readonly magnitude?: Fraction | number;
  /** For a time: whether it has a time zone. */
  readonly zoned?: boolean;
  /** In characters or in bytes. */
  readonly length?: number;
}

/** In lowest terms where it is a number; the denominator is positive. */
export type Fraction = readonly [numerator: bigint, denominator: bigint];

type Bounds = readonly [min: bigint | undefined, max: bigint | undefined];

const signed = (bits: bigint): Bounds => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): Bounds => [0n, 2n ** bits - 1n];

export const INTEGER_BOUNDS: ReadonlyMap<string, Bounds> = new Map(
  Object.entries<Bounds>({
    integer: [undefined, undefined],
    nonNegativeInteger: [0n, undefined],
    positiveInteger: [1n, undefined],
    nonPositiveInteger: [undefined, 0n],
    negativeInteger: [undefined, -1n],
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: unsigned(64n),
    unsignedInt: unsigned(32n),
    unsignedShort: unsigned(16n),
    unsignedByte: unsigned(8n),
  }).map(([name, bounds]) => [XSD + name, bounds]),
);

const NAME_START = String.raw`A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}\u200C-\u200D`;
const NAME_REST = String.raw`\u0300-\u036F\xB7\u203F\u2040.\d\-${NAME_START}`;

/** The datatypes of strings without a language, each within all those before it. */
export const STRING_PATTERNS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    string: /^/,
    normalizedString: /^[^\t\n\r]*$/,
    token: /^(?! )(?![^]*(?: {2}| $))[^\t\n\r]*$/,
    NMTOKEN: new RegExp(`^[${NAME_REST}:]+$`, 'u'),
    Name: new RegExp(`^[:${NAME_START}][${NAME_REST}:]*$`, 'u'),
    NCName: new RegExp(`^[${NAME_START}][${NAME_REST}]*$`, 'u'),
    language: /^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/,
  }).map(([name, pattern]) => [XSD + name, pattern]),
);

/** Arithmetic on longer numerals would take quadratic time, so their values stay unknown. */
const LONGEST_NUMERAL = 1000;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const FLOATING = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const DATE_TIME =
  /^(\d{4}-\d\d-(\d\d))T((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d|24:00:00)(?:\.(\d+))?(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/;

/** The value of a literal, unless it is ill-formed or its datatype is outside the map. */
export function valueOf({ value: text, datatype, language }: Literal): Value | undefined {
  if (language || STRING_PATTERNS.get(datatype)?.test(text)) {
    const canonical = language ? languageLiteral(text, language) : literal(text, XSD_STRING);
    return { space: 'text', canonical, length: characters(text) };
  }
  const trimmed = text.trim();
  switch (datatype) {
    case `${XSD}anyURI`:
      return { space: 'anyURI', canonical: literal(trimmed, datatype), length: characters(trimmed) };
    case `${XSD}hexBinary`:
      if (trimmed.length % 2 !== 0 || /[^\da-f]/i.test(trimmed)) return undefined;
      return { space: 'hexBinary', canonical: literal(trimmed.toUpperCase(), datatype), length: trimmed.length / 2 };
    case `${XSD}base64Binary`: {
      const packed = trimmed.replace(/\s/g, '');
      const digits = /^([a-z\d+/]*)={0,2}$/i.exec(packed)?.[1];
      if (digits === undefined || packed.length % 4 !== 0) return undefined;
      return { space: 'base64Binary', canonical: literal(packed, datatype), length: Math.floor(digits.length * 0.75) };
    }
    case XSD_BOOLEAN:
      if (!/^(?:true|false|0|1)$/.test(trimmed)) return undefined;
      return { space: 'boolean', canonical: literal(`${trimmed === 'true' || trimmed === '1'}`, datatype) };
    default:
      return trimmed.length > LONGEST_NUMERAL ? undefined : orderedValue(trimmed, datatype);
  }
}

function orderedValue(text: string, datatype: string): Value | undefined {
  switch (datatype) {
    case `${XSD}double`:
      return floating(text, 'double');
    case `${XSD}float`:
      return floating(text, 'float');
    case `${XSD}dateTime`:
    case `${XSD}dateTimeStamp`:
      return dateTime(text);
    case `${OWL}rational`: {
      const parts = /^([+-]?\d+)\/(0*[1-9]\d*)$/.exec(text);
      return parts ? real(BigInt(parts[1]), BigInt(parts[2])) : undefined;
    }
    case XSD_DECIMAL: {
      const [, sign, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
      return whole === undefined ? undefined : real(BigInt(sign + whole + fraction), 10n ** BigInt(fraction.length));
    }
    default: {
      const bounds = INTEGER_BOUNDS.get(datatype);
      return bounds && /^[+-]?\d+$/.test(text) && within(BigInt(text), bounds) ? real(BigInt(text), 1n) : undefined;
    }
  }
}

export function within(integer: bigint, [min = integer, max = integer]: Bounds): boolean {
  return min <= integer && integer <= max;
}

function real(above: bigint, below: bigint): Value {
  let divisor = below;
  for (let rest = above < 0n ? -above : above; rest > 0n;) [divisor, rest] = [rest, divisor % rest];
  const magnitude: Fraction = [above / divisor, below / divisor];
  return { space: 'real', canonical: realLiteral(magnitude), magnitude };
}

function realLiteral([numerator, denominator]: Fraction): Literal {
  if (denominator === 1n) return literal(`${numerator}`, XSD_INTEGER);
  const places = denominator.toString(2).length;
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(places);
  if (scaled % denominator !== 0n) return literal(`${numerator}/${denominator}`, `${OWL}rational`);
  const digits = `${scaled / denominator}`.padStart(places + 1, '0');
  const fraction = digits.slice(-places).replace(/0+$/, '');
  return literal(`${numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${fraction}`, XSD_DECIMAL);
}

function floating(text: string, space: 'double' | 'float'): Value | undefined {
  if (!FLOATING.test(text)) return undefined;
  const parsed = Number(text.replace('INF', 'Infinity'));
  const magnitude = space === 'float' ? Math.fround(parsed) : parsed;
  const written = Object.is(magnitude, -0) ? '-0' : `${magnitude}`.replace('Infinity', 'INF');
  return { space, canonical: literal(written, XSD + space), magnitude };
}

/** One instant in two time zones is two values, which compare as equal. */
function dateTime(text: string): Value | undefined {
  const [, date, day, time, digits = '', zone = ''] = DATE_TIME.exec(text) ?? [];
  if (date === undefined || new Date(date).getUTCDate() !== Number(day)) return undefined;
  const fraction = digits.replace(/0+$/, '');
  const scale = 10n ** BigInt(fraction.length);
  const seconds = BigInt(Date.parse(`${date}T${time}${zone || 'Z'}`) / 1000);
  const local = new Date(`${date}T${time}Z`).toISOString().slice(0, -'.000Z'.length);
  const written = `${local}${fraction && `.${fraction}`}${zone.replace(/^[+-]00:00$/, 'Z')}`;
  const magnitude: Fraction = [seconds * scale + BigInt(fraction), scale];
  return { space: 'dateTime', canonical: literal(written, `${XSD}dateTime`), magnitude, zoned: zone !== '' };
}

function characters(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff]/g)?.length ?? 0);
}

/** The literal that stands for the value of this one. If that is unknown, it is the literal itself. */
export function canonical(term: Literal): Literal {
  return valueOf(term)?.canonical ?? term;
}

const MOST_ZONE_SECONDS = 14n * 3600n;

/** Negative, zero or positive, or NaN if the values have no order. */
export function compare(a: Value, b: Value): number {
  const [left, right] = [a.magnitude, b.magnitude];
  if (a.space !== b.space || left === undefined || right === undefined) return NaN;
  if (typeof left === 'number' || typeof right === 'number') return left === right ? 0 : Number(left) - Number(right);
  const difference = left[0] * right[1] - right[0] * left[1];
  const doubt = MOST_ZONE_SECONDS * left[1] * right[1];
  if (a.zoned !== b.zoned && -doubt <= difference && difference <= doubt) return NaN;
  return Number(difference > 0n) - Number(difference < 0n);
}
