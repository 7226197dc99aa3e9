import { expect, test } from 'vitest';
import { Dictionary } from '../../../src/dictionary/dictionary.js';
import { writeDlgpFacts } from '../../../src/formats/dlgp/fact-writer.js';
import { atom, type Atom } from '../../../src/model/program.js';
import { blank, iri, list, literal } from '../../../src/model/term.js';
import { MERGED, RDF_TYPE } from '../../../src/model/vocabulary.js';
import { dlgp } from './support.js';

async function write(atoms: readonly Atom[], prefixes = new Map<string, string>()): Promise<string> {
  const dictionary = await Dictionary.create();
  const batches = atoms.map(({ predicate, args }) => ({
    predicate: dictionary.encode(predicate),
    arity: args.length,
    size: 1,
    ids: Uint32Array.from(args, (arg) => dictionary.encode(arg)),
  }));
  try {
    return Buffer.concat([...writeDlgpFacts(batches, { dictionary, prefixes, arities: new Map() })]).toString();
  } finally {
    dictionary.dispose();
  }
}

const [a, b] = [iri('a'), iri('http://e/b')];

test('writes a fact on each line, with prefixes', async () => {
  const atoms = [atom('p', a, b, literal('x\n')), atom(MERGED, a, b), atom(literal('l'), a, a), atom(literal('l'), a)];
  expect(await write(atoms, new Map([['e', 'http://e/']]))).toBe(
    `@prefix e: <http://e/>\np(a, e:b, "x\\n").\na = e:b .\ntr(a, "l", a).\n<${RDF_TYPE}>(a, "l").\n`,
  );
});

test('facts that nulls connect are one statement', async () => {
  const [x, y, z] = ['x', 'y', 'z'].map(blank);
  const atoms = [atom('p', x), atom('p', y), atom('p', z), atom('q', a), atom('r', z, x), atom(y, a, a)];
  expect(await write(atoms)).toBe('q(a).\np(B1),\n  p(B3),\n  r(B3, B1).\np(B2),\n  tr(a, B2, a).\n');
});

test('a long chain of nulls stays one statement', async () => {
  const links = Array.from({ length: 50_000 }, (_, index) => (index * 7919) % 50_000);
  const { facts } = dlgp(await write(links.map((at) => atom('next', blank(`n${at}`), blank(`n${at + 1}`)))));
  expect(facts.map(({ atoms }) => atoms.length)).toEqual([50_000]);
});

test('a list is refused', async () => {
  await expect(write([atom('p', list([a]))])).rejects.toThrow('use --to n3');
});
