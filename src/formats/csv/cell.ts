import { iri, literal, type Term } from '../../model/term.js';
import { XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER } from '../../model/vocabulary.js';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?\d*\.\d+$/;
const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+$/;
const NOT_IN_IRI = /[\0- <>"{}|^`\\]/;

/** The default typing of a cell: a Turtle numeral or boolean is that literal, what can be an IRI is one, the rest is text. */
export function cellTerm(text: string): Term {
  if (INTEGER.test(text)) return literal(text, XSD_INTEGER);
  if (DECIMAL.test(text)) return literal(text, XSD_DECIMAL);
  if (DOUBLE.test(text)) return literal(text, XSD_DOUBLE);
  if (text === 'true' || text === 'false') return literal(text, XSD_BOOLEAN);
  return text === '' || NOT_IN_IRI.test(text) ? literal(text) : iri(text);
}
