// What `math:` makes of a term. As in EYE, a date, a time of day or a duration counts as its seconds.
import { literal, type Term } from '../model/term.js';
import { XSD, XSD_DECIMAL } from '../model/vocabulary.js';
import { add, multiply, negate } from './arithmetic.js';
import { clockOf, dateOf, type DateParts } from './dates.js';
import { castToNumber, integer, type Numeric } from './numbers.js';

const DURATION_TYPES = new Set(['duration', 'dayTimeDuration', 'yearMonthDuration'].map((name) => XSD + name));
const DURATION = /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
/** The seconds in each part of a duration. Years and months have their mean length in the Gregorian calendar. */
const UNITS = [31_556_952, 2_629_746, 86_400, 3600, 60, 1];

export function castToQuantity(term: Term): Numeric | undefined {
  return castToNumber(term) ?? temporalValue(term);
}

/** The seconds of a date, a time of day or a duration. An `xsd:gYear` is the number that it shows. */
export function temporalValue(term: Term): Numeric | undefined {
  if (term.kind !== 'literal') return undefined;
  if (DURATION_TYPES.has(term.datatype)) return durationSeconds(term.value);
  const date = dateOf(term) ?? clockOf(term);
  return date && (term.datatype === `${XSD}gYear` ? integer(date.year) : secondsOf(date));
}

function secondsOf({ epoch, fraction }: DateParts): Numeric {
  const part = fraction ? castToNumber(literal(`.${fraction}`, XSD_DECIMAL)) : undefined;
  return part ? add(integer(epoch), part) : integer(epoch);
}

function durationSeconds(text: string): Numeric | undefined {
  const found = DURATION.exec(text.trim());
  if (!found) return undefined;
  const seconds = UNITS.map((unit, at) => multiply(castToNumber(literal(found[at + 2] ?? '0'))!, integer(unit)));
  const total = seconds.reduce((sum, part) => add(sum, part));
  return found[1] ? negate(total) : total;
}
