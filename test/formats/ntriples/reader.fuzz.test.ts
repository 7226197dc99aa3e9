import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLine } from '../../../src/formats/ntriples/line.js';
import { fuzz } from '../../support/fuzz.js';
import { documents, triplesByN3, triplesOf } from './samples.js';

function byN3IfAccepted(text: string): unknown {
  try {
    return triplesByN3(text);
  } catch {
    return undefined;
  }
}

test('what the scanner accepts, the line parser accepts too, and N3.js reads alike or refuses', async () => {
  let compared = 0;
  await fuzz(fc.sample(documents, { seed: 3, numRuns: 60 }), async (bytes) => {
    const triples = await triplesOf(bytes);
    // Zeros can make it UTF-16.
    if (bytes.includes(0)) return;
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    expect(() => text.split(/[\r\n]/).forEach((line) => parseLine(line, '', 1))).not.toThrow();
    const expected = byN3IfAccepted(text);
    if (!expected) return;
    expect(triples).toEqual(expected);
    compared++;
  });
  expect(compared).toBeGreaterThan(60);
});
