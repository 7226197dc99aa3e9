import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeDlgp } from '../../src/formats/dlgp/program-writer.js';
import { entails, equivalent, translate, type Document, type Warning } from '../../src/index.js';
import type { Program } from '../../src/model/program.js';
import { written } from '../formats/dlgp/support.js';
import { chase, TooBig } from '../support/oracle.js';
import { programs, shuffled } from '../support/programs.js';

const dlgp = (source: string): Document => ({ source, name: 'f.dlgp' });
const n3 = (text: string): Document => ({ source: `@prefix : <http://e/> . ${text}`, name: 'f.n3' });
const ENDLESS = 'next(X, Y), step(Y) :- step(X).';

test.each([
  ['b(X) :- a(X). c(X) :- b(X).', 'c(X) :- a(X).', 'yes'],
  ['b(X) :- a(X).', 'a(X) :- b(X).', 'no'],
  ['r(X, X) :- a(X).', 'r(X, Y) :- a(X).', 'yes'],
  ['r(X, Y) :- a(X).', 'r(X, X) :- a(X).', 'no'],
  ['r(X, X) :- e(X, X).', 'r(X, Y) :- e(X, Y).', 'no'],
  ['b(k).', 'b(X) :- a(X).', 'no'],
  ['b(k).', 'b(Y) :- a(X).', 'yes'],
  ['a(k). b(X) :- a(X).', 'b(k). a(X), b(X).', 'yes'],
  ['a(X). b(X).', 'a(X), b(X).', 'no'],
  ['a(X).', 'a(k).', 'no'],
  ['c(X) :- b(X). ! :- a(X), c(X).', '! :- a(X), b(X).', 'yes'],
  ['! :- a(X), b(X).', '! :- a(X).', 'no'],
  ['! :- a(X).', 'anything(X, k) :- a(X).', 'yes'],
  ['a(k). ! :- a(X).', '@una @top t p(q). ! :- r(X).', 'yes'],
  ['X = Y :- key(K, X), key(K, Y).', 'p(Y) :- key(K, X), key(K, Y), p(X).', 'yes'],
  ['X = Y :- e(X, Y).', 'Y = X :- e(X, Z), e(Z, Y).', 'yes'],
  ['p(a).', 'X = Y :- e(X, Y).', 'no'],
  ['a = b. p(a).', 'p(b). b = a. c = c.', 'yes'],
  ['p(a).', 'q(Y) :- q(X), X = Y.', 'yes'],
  ['@una', '! :- a = b.', 'yes'],
  ['p(a).', '! :- a = b.', 'no'],
  ['@una X = Y :- e(X, Y).', '! :- e(X, Y).', 'no'],
  ['p(a).', '@una', 'no'],
  ['@top t p(X) :- t(X).', '@top p p(new). p(X) :- e(X, Y). p(k) :- q(X).', 'yes'],
  ['@top t p(X) :- t(X).', 'p(X).', 'yes'],
  ['t(a).', '@top t', 'no'],
  ['tr(O, P, S) :- tr(S, P, O).', 'e(Y, X) :- e(X, Y). tr(X, P, X) :- tr(X, P, X), a(P).', 'yes'],
  ['e(Y, X) :- e(X, Y).', 'tr(O, P, S) :- tr(S, P, O).', 'no'],
  [`step(a). ${ENDLESS}`, 'next(a, X), next(X, Y). next(X, Y), next(Y, Z) :- step(X).', 'yes'],
  [ENDLESS, 'next(X, X) :- step(X). b(X) :- a(X).', 'no'],
])('%s entails %s: %s', async (a, b, answer) => {
  expect((await entails(dlgp(a), dlgp(b))).answer).toBe(answer);
});

test('names the statement that fails, and its side', async () => {
  const [a, b] = [dlgp('b(X) :- a(X).\n[extra] c(X) :- a(X).'), dlgp('b(Y) :- a(Y).')];
  expect(await entails(a, b)).toEqual({ answer: 'yes' });
  expect(await equivalent(a, b)).toMatchObject({
    answer: 'no',
    from: 'a',
    statement: { text: 'c(X) :- a(X).', label: 'extra', place: { line: 2 } },
  });
});

test.each([{ maxFacts: 5000 }, { timeout: 0.3 }])('is unknown when %j ends the chase', async (limits) => {
  const result = await entails(dlgp(ENDLESS), dlgp('next(X, X) :- step(X).'), limits);
  expect(result).toMatchObject({ answer: 'unknown', reason: expect.stringMatching(/limit|more than/) });
});

test('a rule may follow from the rules alone, or only with the data', async () => {
  const a = dlgp(`${Array.from({ length: 2000 }, (_, at) => `n(k${at}).`).join(' ')} b(X) :- a(X). c(X) :- b(X).`);
  expect((await entails(a, dlgp('c(X) :- a(X). n(k7) :- a(X).'))).answer).toBe('yes');
  expect((await entails(a, dlgp('n(X) :- a(X).'))).answer).toBe('no');
});

test('blank nodes are shared within a document', async () => {
  const apart = n3(':a :p [] . [] :q :b .');
  const joined = n3(':a :p _:x . _:x :q :b .');
  expect((await entails(joined, apart)).answer).toBe('yes');
  expect((await entails(apart, joined)).answer).toBe('no');
});

test.each([
  dlgp('a(X) :- b(X), not c(X).'),
  dlgp('a(X) :- b(X, Y), X != Y.'),
  dlgp('a(X) :- b(X), X < 3.'),
  dlgp('a(X) :- '),
  { source: 'p({a}).', name: 'f.dls' },
  n3(':a :p (1 2) .'),
  n3(':a :says { :b :c :d } .'),
  { source: 'Prefix(:=<http://e/>) Ontology(SubClassOf(:A ObjectUnionOf(:B :C)))', name: 'f.ofn' },
])('gives no answer about $source', async (input) => {
  await expect(entails(input, dlgp(''))).rejects.toMatchObject({ name: 'InputError' });
  await expect(entails(dlgp('a(k). ! :- a(X).'), input)).rejects.toMatchObject({ name: 'InputError' });
});

test('warns that queries are not compared', async () => {
  const warnings: Warning[] = [];
  await entails(dlgp('p(a).'), dlgp('? :- q(X).'), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([{ code: 'queries' }]);
});

const text = (program: Program): Document => dlgp(written(writeDlgp, { ...program, queries: [] }));

test('a program is equivalent to itself in another order', async () => {
  const features = { nulls: true, equality: true, constraints: true, variablePredicates: true };
  const property = fc.asyncProperty(programs(features), fc.nat(), async (program, seed) => {
    const { answer } = await equivalent(text(program), text(shuffled(program, seed)), { maxFacts: 5000 });
    expect(answer).toBe('yes');
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a fact is entailed exactly when the naive chase has it', async () => {
  const property = fc.asyncProperty(programs({ nulls: true, equality: true }), async (program) => {
    const [first, ...facts] = program.facts;
    fc.pre(first !== undefined);
    const premise = { ...program, facts };
    let model;
    try {
      model = chase(premise);
    } catch (error) {
      fc.pre(!(error instanceof TooBig));
      throw error;
    }
    const holds = !model || model.answers({ answer: [], body: first.atoms }).length > 0;
    const { answer } = await entails(text(premise), text({ ...program, facts: [first], rules: [] }));
    expect(answer).toBe(holds ? 'yes' : 'no');
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

const triples = (terms: readonly string[]): fc.Arbitrary<string> => {
  const term = fc.constantFrom(...terms);
  const triple = fc.tuple(term, fc.oneof(fc.constantFrom(':p', ':q', 'a'), term), term).map((parts) => parts.join(' '));
  return fc.array(triple, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(' . '));
};

test('N3 translated to DLGP and back is equivalent to the original', async () => {
  const rule = fc
    .tuple(triples(['?x', '?X', '_:b', ':a']), triples(['?x', '?X', '_:n', ':b']))
    .map(([body, head]) => `{ ?x :r ?X . ${body} } => { ${head} } .`);
  const document = fc.tuple(triples([':a', ':b', '_:f', '_:g']), fc.array(rule, { maxLength: 3 }));
  const property = fc.asyncProperty(document, fc.boolean(), async ([facts, rules], tr) => {
    const original = n3(`${facts} . ${rules.join('\n')}`);
    const there = dlgp(await translate(original, { to: 'dlgp', tr }));
    const back = await translate(there, { to: 'n3' });
    expect(await equivalent(original, there, { maxFacts: 5000 })).toEqual({ answer: 'yes' });
    expect(await equivalent(original, back, { maxFacts: 5000 })).toEqual({ answer: 'yes' });
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('an ontology is equivalent to the same rules without its @top and its constraint on owl:Nothing', async () => {
  const ontology = { source: 'Prefix(:=<http://e/>) Ontology(SubClassOf(:A :B))', name: 'a.ofn' };
  const rules = (head: string): string => `@prefix : <http://e/> . { ?x a :A } => { ?x a ${head} } .`;
  expect(await equivalent(ontology, rules(':B'))).toEqual({ answer: 'yes' });
  expect(await entails(rules(':C'), ontology)).toMatchObject({ answer: 'no', statement: { text: ':B(X) :- :A(X).' } });
});
