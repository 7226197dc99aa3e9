import { test } from 'vitest';
import { parseChaseBench } from '../../../src/formats/chasebench/reader.js';
import { Input } from '../../../src/input/input.js';
import { fuzz } from '../../support/fuzz.js';

const SAMPLES = [
  'emp {\n  name : STRING,\n  dept : INTEGER\n}\n',
  'emp(?e, ?d) -> dept(?d, ?M), emp(?M, ?d) .\ndept(?d, ?m), dept(?d, ?n) -> ?m = ?n .',
  'q1(?e) <- emp(?e, "a ""b"""), dept(x-1, 2.5), ?e = y .',
];

test('mutated ChaseBench files are read or refused', async () => {
  await fuzz(SAMPLES, async (bytes) => parseChaseBench(await new Input(bytes, {}).text(), 'f'));
});
