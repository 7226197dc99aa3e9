import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeNTriples } from '../../../src/formats/ntriples/writer.js';
import { atom } from '../../../src/model/program.js';
import { blank, graph, iri, languageLiteral, list, literal } from '../../../src/model/term.js';
import { MERGED, OWL_SAME_AS, RDF, RDF_TYPE } from '../../../src/model/vocabulary.js';
import { write } from '../../support/write.js';
import { triplesOf } from './samples.js';

const [s, p] = [iri('a:s'), iri('a:p')];

test('writes the canonical form', async () => {
  const atoms = [
    atom('a:C', blank('x')),
    atom(p, s, literal('é"\\\n\r\t\b\f\0\x7f')),
    atom(p, s, languageLiteral('a', 'EN')),
    atom(p, iri('a:x> y'), literal('1', 'a:t')),
    atom(MERGED, s, p),
  ];
  expect(await write(writeNTriples, atoms)).toEqual({
    text: `_:b1 <${RDF_TYPE}> <a:C> .
<a:s> <a:p> "é\\"\\\\\\n\\r\\t\\b\\f\\u0000\\u007F" .
<a:s> <a:p> "a"@en .
<a:x\\u003E\\u0020y> <a:p> "1"^^<a:t> .
<a:s> <${OWL_SAME_AS}> <a:p> .
`,
    warnings: [],
  });
});

test('any text reads back as it was', async () => {
  const texts = (['binary', 'binary-ascii'] as const).flatMap((unit) =>
    fc.sample(fc.string({ unit, maxLength: 80, size: 'max' }), { seed: 1, numRuns: 2500 }),
  );
  const triples = texts.map((text) => [iri(`a:${text}`), p, literal(text)]);
  const atoms = triples.map(([subject, , object]) => atom(p, subject, object));
  expect(await triplesOf((await write(writeNTriples, atoms)).text)).toEqual(triples);
});

test('a list becomes a chain, once', async () => {
  const nested = list([list([s])]);
  const { text } = await write(writeNTriples, [atom(p, s, nested), atom(p, nested, s)]);
  expect(text.replaceAll(RDF, '')).toBe(`<a:s> <a:p> _:l2 .
_:l2 <a:p> <a:s> .
_:l2 <first> _:l1 .
_:l2 <rest> <nil> .
_:l1 <first> <a:s> .
_:l1 <rest> <nil> .
`);
});

test('a list of 100,000 items', async () => {
  const { text } = await write(writeNTriples, [atom(p, s, list(Array(100_000).fill(s)))]);
  expect(text.split('\n').length - 1).toBe(200_001);
});

test('a triple that is not RDF is written, with one warning for each cause', async () => {
  const { text, warnings } = await write(writeNTriples, [atom(p, literal('a'), s), atom(blank('p'), s, iri('bob'))]);
  expect(text).toBe('"a" <a:p> <a:s> .\n<a:s> _:b1 <bob> .\n');
  expect(warnings.map(({ code }) => code)).toEqual(['generalised-triple', 'relative-iri']);
});

test('what does not fit the syntax is refused', async () => {
  await expect(write(writeNTriples, [atom(p, s, s, s)])).rejects.toThrow('a:p has 3 arguments');
  await expect(write(writeNTriples, [atom(p, s, list([graph([])]))])).rejects.toThrow('quoted graph');
});
