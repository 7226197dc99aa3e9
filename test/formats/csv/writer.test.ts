import { expect, test } from 'vitest';
import { writeCsv, writeTsv } from '../../../src/formats/csv/writer.js';
import { atom } from '../../../src/model/program.js';
import { blank, iri, languageLiteral, literal } from '../../../src/model/term.js';
import { MERGED, OWL_SAME_AS, XSD_INTEGER } from '../../../src/model/vocabulary.js';
import { write } from '../../support/write.js';

const FACTS = [
  atom('p', iri('bob'), literal('-007', XSD_INTEGER), blank('x')),
  atom('a:q', languageLiteral('a,"b"\n\t', 'en'), literal('')),
  atom(MERGED, iri('a'), iri('b')),
  atom('r'),
];

test('CSV is plain text, quoted where it must be', async () => {
  expect((await write(writeCsv, FACTS)).text).toBe(`p,bob,-007,_:b1\na:q,"a,""b""\n\t",""\n${OWL_SAME_AS},a,b\nr\n`);
});

test('TSV is exact', async () => {
  expect((await write(writeTsv, FACTS)).text).toBe('p\tbob\t-007\tB1\n<a:q>\t"a,\\"b\\"\\n\\t"@en\t""\n=\ta\tb\nr\n');
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1+1', "'+1+1"],
  ['-A1', "'-A1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['\tx', `"'\tx"`],
  ['a;=1', '"a;=1"'],
  ['-1.5e3', '-1.5e3'],
])('a spreadsheet cannot run %j', async (text, cell) => {
  expect((await write(writeCsv, [atom(text, literal(text))])).text).toBe(`${cell},${cell}\n`);
});
