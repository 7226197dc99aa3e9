import { describe, expect, it } from 'vitest';
import { readN3 } from '../../../src/formats/n3/reader.js';
import { atCaret, PREFIXES, refusal, statements } from '../../n3/support.js';
import { inChunks, read } from '../../support/read.js';

const TEXT = `${PREFIXES}# é😀\r\n:a :p """x\ny""", 1.5, "z"@en-GB, :b^\n:q.\r{ ?X :p (?Y) }\r\n=> { ?Y :p ?X }. :c :p _:d.`;

describe('readN3', () => {
  it.each([1, 2, 3, 7, 64])('reads the same from chunks of %i bytes', async (size) => {
    const whole = await read(readN3, TEXT);
    expect(statements(whole)).toHaveLength(7);
    expect(whole.rules[0].place).toMatchObject({ line: 6, column: 1, excerpt: '{ ?X :p (?Y) }' });
    const chunked = await read(readN3, inChunks(TEXT, size));
    expect([statements(chunked), chunked.rules]).toEqual([statements(whole), whole.rules]);
  });

  it.each(['\n', '\r\n', '\r'])('shows the line of a late error, with lines that end in %j', async (end) => {
    const text = `${`<a> <p> 1.${end}`.repeat(20_000)}<a> <p> ?x,${end}2.${end}`;
    const error = await refusal(() => read(readN3, inChunks(text, 1001)));
    expect([error.place?.line, atCaret(error)]).toEqual([20_001, '?x,']);
  });

  it('places an error in a file that is one long line', async () => {
    const start = '<a> <p> 1. '.repeat(250_000);
    const error = await refusal(() => read(readN3, inChunks(`${start}<a> <p> .`, 65_536)));
    expect(error.place).toMatchObject({ line: 1, column: start.length + 9 });
  });

  it('hands over facts before the input ends', async () => {
    let given = 0;
    const seen: number[] = [];
    async function* source(): AsyncGenerator<string> {
      for (let part = 0; part < 4; part++) {
        seen.push(given);
        yield '<a> <p> 1.\n'.repeat(10_000);
      }
    }
    await read((input, context) => {
      const triples = (ids: Uint32Array): void => void (given += ids.length / 3);
      return readN3(input, { ...context, sink: { ...context.sink, triples } });
    }, source());
    expect(seen[3]).toBeGreaterThan(10_000);
    expect(given).toBe(40_000);
  });

  it('reads an empty document', async () => {
    expect(statements(await read(readN3, ''))).toEqual([]);
  });
});
