import { test } from 'vitest';
import { resolveBuiltin } from '../../src/builtins/table.js';
import { list, literal, variable, type Term } from '../../src/model/term.js';
import { SWAP } from '../../src/model/vocabulary.js';
import { fuzz } from '../support/fuzz.js';
import { context } from './solve.js';

const text = literal('a-12 b');

test.each<[string, string[], (mutant: Term) => Term]>([
  ['math#sum', ['-12.50', '+.5e-10', '-INF', '007'], (mutant) => list([mutant, mutant])],
  ['time#inSeconds', ['2024-02-29T23:59:58.5-03:30', '-0044-03', '2002Z'], (mutant) => mutant],
  ['string#format', ['%-5.2s|%%', 'x%+08.3f', '%x'], (mutant) => list([mutant, literal('-1.5')])],
  [
    'string#replace',
    ['(?i)([a-z]+)-(\\d{1,2})', '(?<=a)\\u002d|\\p{L}$'],
    (mutant) => list([text, mutant, literal('$2')]),
  ],
])('%s answers or refuses mutations of its text', async (name, samples, subject) => {
  const builtin = await resolveBuiltin(SWAP + name);
  await fuzz(samples, async (bytes) => [
    ...builtin.evaluate([subject(literal(new TextDecoder().decode(bytes))), variable('x')], context),
  ]);
});
