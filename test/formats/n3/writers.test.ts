import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDlgp } from '../../../src/formats/dlgp/parser.js';
import type { FactWriter } from '../../../src/formats/format.js';
import { writeN3Facts, writeTurtleFacts } from '../../../src/formats/n3/fact-writer.js';
import { writePnf } from '../../../src/formats/n3/pnf-writer.js';
import { writeN3Program } from '../../../src/formats/n3/program-writer.js';
import { readN3 } from '../../../src/formats/n3/reader.js';
import { readTurtle } from '../../../src/formats/rdf/reader.js';
import { atom, emptyProgram, termsOf, type Atom, type Program } from '../../../src/model/program.js';
import {
  blank,
  graph,
  iri,
  languageLiteral,
  list,
  literal,
  termKey,
  variable,
  type Term,
} from '../../../src/model/term.js';
import { MERGED, RDF_NIL, XSD } from '../../../src/model/vocabulary.js';
import { program, refusal, statements } from '../../n3/support.js';
import { read } from '../../support/read.js';
import { write as writeAtoms } from '../../support/write.js';

const PREFIXES = new Map(
  Object.entries({ '': 'http://e/', is: 'http://e/x#', a: 'rel/', 'no good': 'urn:', xsd: XSD }),
);
const RUNS = { seed: 1, numRuns: 150 };

const text = fc.string({ unit: fc.constantFrom(...'aZ09_-.é×😀%/#~\u2028\u1680\x7f'), maxLength: 4 });
const iris = fc.oneof(
  fc
    .tuple(fc.constantFrom('', 'http://e/', 'http://e/x#', 'rel/', 'urn:', '/', '../'), text)
    .map(([a, b]) => iri(a + b)),
  fc.constant(iri(RDF_NIL)),
);
const lexical = fc.oneof(
  fc.constantFrom('1', '+01', '1.', '.5', '1e3', '1.e-3', 'true', 'INF', '', '1\n', '"""', '\\', "'\r\0"),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const datatypes = fc.constantFrom(
  ...['string', 'integer', 'decimal', 'double', 'boolean'].map((name) => XSD + name),
  't',
);
const literals = fc.oneof(
  fc.tuple(lexical, datatypes).map(([value, datatype]) => literal(value, datatype)),
  lexical.map((value) => languageLiteral(value, 'en-gb')),
);
const simple: fc.Arbitrary<Term> = fc.oneof(iris, literals);
const termsOver = (leaf: fc.Arbitrary<Term>): fc.Arbitrary<Term> =>
  fc.oneof(
    leaf,
    fc.array(leaf, { maxLength: 3 }).map(list),
    fc.array(fc.tuple(leaf, leaf, leaf), { minLength: 1, maxLength: 2 }).map(graph),
  );
const atomsOver = (subject: fc.Arbitrary<Term>, predicate: fc.Arbitrary<Term>, object: fc.Arbitrary<Term>) =>
  fc.array(
    fc.oneof(
      fc.tuple(predicate, subject).map((parts) => atom(...parts)),
      fc.tuple(predicate, subject, object).map((parts) => atom(...parts)),
    ),
    { minLength: 1, maxLength: 4 },
  );
const keys = (atoms: readonly Atom[]): string[][] => atoms.map((part) => termsOf(part).map(termKey));
const factsOf = ({ facts }: Program): Atom[] => facts.flatMap(({ atoms }) => atoms as Atom[]);

async function writeFacts(writer: FactWriter, atoms: readonly Atom[], prefixes = PREFIXES): Promise<string> {
  return (await writeAtoms((batches, context) => writer(batches, { ...context, prefixes }), atoms)).text;
}

describe('the fact writers', () => {
  it('write a triple a line, with the prefixes', async () => {
    const atoms = [atom('http://e/C', iri('http://e/a')), atom(MERGED, iri('a'), iri('http://e/b.'))];
    expect(await writeFacts(writeN3Facts, atoms, new Map([['', 'http://e/']]))).toBe(
      '@prefix : <http://e/> .\n\n:a a :C .\n<a> <http://www.w3.org/2002/07/owl#sameAs> <http://e/b.> .\n',
    );
  });

  it('warn of a null that is both inside and outside a quoted graph', async () => {
    const warningsWith = async (inner: string): Promise<unknown[]> =>
      (await writeAtoms(writeN3Facts, [atom('says', blank('x'), graph([[blank(inner), iri('p'), iri('o')]]))]))
        .warnings;
    expect(await warningsWith('x')).toMatchObject([{ code: 'quoted-null' }]);
    expect(await warningsWith('y')).toEqual([]);
  });

  it.each([
    ['N3', writeN3Facts, readN3, atomsOver(termsOver(simple), termsOver(simple), termsOver(simple))],
    ['Turtle', writeTurtleFacts, readTurtle, atomsOver(iris, iris, simple)],
  ])('write %s that reads back as the same terms', async (_, writer, reader, facts) => {
    const property = fc.asyncProperty(facts, async (atoms) => {
      expect(keys(factsOf(await read(reader, await writeFacts(writer, atoms))))).toEqual(keys(atoms));
    });
    await fc.assert(property, RUNS);
  });

  it.each([
    [writeN3Facts, atom('p', iri('a'), iri('b'), iri('c')), 'p, which has 3 arguments'],
    [writeN3Facts, atom('p', iri('a b')), 'not a valid IRI'],
    [writeN3Facts, atom('p', iri('1:2')), 'not a valid IRI'],
    [writeTurtleFacts, atom('p', literal('x')), '"x" as a subject'],
    [writeTurtleFacts, atom(literal('x'), iri('a'), iri('b')), '"x" as a predicate'],
    [writeTurtleFacts, atom('p', iri('a'), graph([])), 'a quoted graph'],
  ])('refuse what the syntax lacks', async (writer, fact, reason) => {
    expect((await refusal(() => writeFacts(writer, [fact]))).reason).toContain(reason);
  });
});

describe('the program writers', () => {
  const write = (source: Program): string => [...writeN3Program(source)].join('');
  const dlgp = (source: string): Program => parseDlgp(source, { file: 'test.dlgp' });

  it('write DLGP as N3', () => {
    expect(
      write(dlgp('p(bob, X), c(X). c(X). tr(a, q, 1). [r] p(X, Y) :- c(X), not d(X), X != bob. ! :- d(bob).')),
    ).toBe(
      [
        '<bob> <p> _:b1 .',
        '_:b1 a <c> .',
        '_:b2 a <c> .',
        '<a> <q> 1 .',
        '# r',
        '{ ?X a <c> . ?scope <http://www.w3.org/2000/10/swap/log#notIncludes> { ?X a <d> } . ' +
          '?X <http://www.w3.org/2000/10/swap/log#notEqualTo> <bob> } => { ?X <p> _:Y } .',
        '{ <bob> a <d> } => false .\n',
      ].join('\n'),
    );
  });

  it.each([
    '{ (?x { ?x :p [] } ?scope) log:collectAllIn ?s. ({ ?y a :a } { ?y a :b }) log:forAllIn ?s } => { ?scope :p [] }.',
    '{ :a :says ?g. ?g log:notIncludes { [] :p 1 }. (1 2) math:sum ?n. ?n log:equalTo 3 } => false.',
    '{} => { :a [] (1) }. _:x :says { _:y :p _:y }, _:x.',
  ])('write %s so that it reads back the same', async (source) => {
    const original = await program(source);
    expect(statements(await read(readN3, write(original)))).toEqual(statements(original));
  });

  it('write random rules that read back the same', async () => {
    const leaf = fc.oneof(simple, fc.constantFrom('x', 'Y', 'é-1').map(variable));
    const property = fc.asyncProperty(
      atomsOver(termsOver(leaf), leaf, termsOver(leaf)),
      atomsOver(leaf, leaf, fc.array(leaf, { maxLength: 2 }).map(list)),
      async (body, head) => {
        const { rules } = await read(readN3, write({ ...emptyProgram(), prefixes: PREFIXES, rules: [{ body, head }] }));
        expect(rules).toMatchObject([{ body, head }]);
      },
    );
    await fc.assert(property, RUNS);
  });

  it.each([
    ['[f] p(a, b, c).', 'p, which has 3 arguments, in the fact [f]'],
    ['[r] X = Y :- p(X, Y).', 'an equality that merges terms, in the rule [r]'],
    ['[q] ?(X) :- c(X).', 'a query, in the query [q]'],
    ['[c] ! :- p(X, Y), X < Y.', '"<"'],
    ['@top t\nc(X) :- t(X).', 'the class of everything'],
    ['! :- <http://www.w3.org/2000/10/swap/math#sum>(X, Y).', 'as an ordinary predicate'],
  ])('refuse %s', async (source, reason) => {
    const error = await refusal(() => write(dlgp(source)));
    expect(error.reason).toContain(reason);
    expect(error.place?.file).toBe('test.dlgp');
  });

  it('refuse a blank node that is both inside and outside a quoted graph', async () => {
    const source = await program('@forSome :x. :x :says { :x :p 1 }.');
    expect((await refusal(() => write(source))).reason).toContain('both inside and outside');
  });

  it('set the pieces of the normal form apart', async () => {
    const source = await read(readN3, '<a> <p> _:y. <b> <p> <a>. _:y <q> 1. { _:z <q> 1 } => { <a> <r> [] }.');
    expect([...writePnf(source)].join('')).toBe(
      '<a> <p> _:b1 .\n_:b1 <q> 1 .\n\n<b> <p> <a> .\n\n{ ?z <q> 1 } => { <a> <r> _:b1 } .\n',
    );
  });
});
