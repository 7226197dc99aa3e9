import type { Term } from '../model/term.js';
import { XSD, XSD_STRING } from '../model/vocabulary.js';

/** An ISO 8601 date as it was written: the parts that were left out are absent. */
export interface DateParts {
  readonly year: number;
  readonly month?: number;
  readonly day?: number;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  /** `Z`, or an offset such as `-05:00`. */
  readonly zone?: string;
  /** The digits after the point of the seconds. */
  readonly fraction: string;
  /** Sunday is 0. */
  readonly weekday: number;
  /** Whole seconds from 1970 to its start. Without a zone it is taken as UTC. */
  readonly epoch: number;
}

const DATE_TYPES = new Set(['dateTime', 'dateTimeStamp', 'date', 'gYearMonth', 'gYear'].map((name) => XSD + name));
const DATE = /^(-?\d{4,6})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?)?)?(Z|[+-]\d\d:\d\d)?$/;

/** The date that a literal of one of XML Schema's date types denotes. */
export function dateOf(term: Term): DateParts | undefined {
  return term.kind === 'literal' && DATE_TYPES.has(term.datatype) ? parseDate(term.value) : undefined;
}

/** As `dateOf`, but a plain string is read as a date too. */
export function castToDate(term: Term): DateParts | undefined {
  return term.kind === 'literal' && term.datatype === XSD_STRING ? parseDate(term.value) : dateOf(term);
}

/** An `xsd:time`, as that time of the day on which 1970 began. */
export function clockOf(term: Term): DateParts | undefined {
  if (term.kind !== 'literal' || term.datatype !== `${XSD}time`) return undefined;
  return parseDate(`1970-01-01T${term.value.trim()}`);
}

export function compareDates(a: DateParts, b: DateParts): number {
  const width = Math.max(a.fraction.length, b.fraction.length);
  const [left, right] = [a.fraction.padEnd(width, '0'), b.fraction.padEnd(width, '0')];
  return a.epoch - b.epoch || (left < right ? -1 : left > right ? 1 : 0);
}

function parseDate(text: string): DateParts | undefined {
  const found = DATE.exec(text.trim());
  if (!found) return undefined;
  const year = Number(found[1]);
  const [month, day, hour, minute, second] = found.slice(2, 7).map((part) => (part ? Number(part) : undefined));
  const [fraction, zone] = [found[7] ?? '', found[8] as string | undefined];

  const midnight = new Date(0);
  midnight.setUTCFullYear(year, (month ?? 1) - 1, day ?? 1);
  // Date carries 30 February over into March.
  if (midnight.getUTCMonth() !== (month ?? 1) - 1) return undefined;
  const clock = (hour ?? 0) * 3600 + (minute ?? 0) * 60 + (second ?? 0);
  const offset = zoneSeconds(zone);
  if ((minute ?? 0) > 59 || (second ?? 0) > 59 || clock + Number(`0.${fraction}`) > 24 * 3600) return undefined;
  if (offset === undefined) return undefined;
  const epoch = midnight.getTime() / 1000 + clock - offset;
  return { year, month, day, hour, minute, second, zone, fraction, weekday: midnight.getUTCDay(), epoch };
}

function zoneSeconds(zone: string | undefined): number | undefined {
  if (zone === undefined || zone === 'Z') return 0;
  const minutes = Number(zone.slice(4));
  const seconds = Number(zone.slice(1, 3)) * 3600 + minutes * 60;
  if (minutes > 59 || seconds > 14 * 3600) return undefined;
  return zone[0] === '-' ? -seconds : seconds;
}
