import fc from 'fast-check';
import { Parser, type Term as N3Term } from 'n3';
import { readNTriples } from '../../../src/formats/ntriples/reader.js';
import type { Source } from '../../../src/input/input.js';
import { atomTriple, type Atom } from '../../../src/model/program.js';
import { blank, iri, languageLiteral, literal, type Term } from '../../../src/model/term.js';
import { read } from '../../support/read.js';

const made = (...parts: string[]): fc.Arbitrary<string> =>
  fc.array(fc.constantFrom(...parts), { maxLength: 4 }).map((chosen) => chosen.join(''));
const sequence = (...parts: (fc.Arbitrary<string> | string)[]): fc.Arbitrary<string> =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

const iris = sequence(
  fc.constantFrom('<http://e/', '<x-1.+:'),
  made('a', 'fifteen/letters', '#', 'é', '😀', '\\u0061'),
  '>',
);
const blanks = sequence('_:', fc.constantFrom('a', '1', '_', 'é'), made('a', '.b', '-', 'ü'));
const strings = sequence('"', made('a', ' ', 'seventeen letters', '<#>', '€', '\t', '\\n', '\\"', '\\U0001F600'), '"');
const literals = sequence(strings, fc.oneof(fc.constantFrom('', '@en', '@EN', '@de-CH-1901'), sequence('^^', iris)));
const gaps = fc.constantFrom(' ', ' ', ' ', '\t', '  ');
const triples = sequence(fc.oneof(iris, blanks), gaps, iris, gaps, fc.oneof(iris, blanks, literals), gaps, '.');
const lines = sequence(fc.oneof(triples, triples, triples, gaps), fc.constantFrom('', '', ' # "é\\'));

export const documents = fc
  .array(sequence(lines, fc.constantFrom('\n', '\r\n', '\r')), { maxLength: 8 })
  .map((all) => all.join(''));

/** With blanks numbered in the order in which they come. */
function renamed(rows: readonly (readonly Term[])[]): Term[][] {
  const numbers = new Map<string, number>();
  const rename = (term: Term): Term => {
    if (term.kind !== 'blank') return term;
    if (!numbers.has(term.label)) numbers.set(term.label, numbers.size);
    return blank(String(numbers.get(term.label)));
  };
  return rows.map((row) => row.map(rename));
}

export async function triplesOf(source: Source): Promise<Term[][]> {
  const { facts } = await read(readNTriples, source);
  return renamed(facts.map(({ atoms }) => atomTriple(atoms[0] as Atom)!));
}

export function triplesByN3(text: string): Term[][] {
  const convert = (term: N3Term): Term => {
    if (term.termType !== 'Literal') return (term.termType === 'BlankNode' ? blank : iri)(term.value);
    return term.language ? languageLiteral(term.value, term.language) : literal(term.value, term.datatype.value);
  };
  const quads = new Parser({ format: 'N-Triples' }).parse(text);
  return renamed(quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(convert)));
}
