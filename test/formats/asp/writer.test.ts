import { expect, test } from 'vitest';
import { writeAsp } from '../../../src/formats/asp/writer.js';
import { written } from '../dlgp/support.js';

const lines = (text: string): string[] => written(writeAsp, text).trimEnd().split('\n');

test('Skolemises over the frontier, and keeps nulls out of answers', () => {
  expect(lines('p(a, N). [r] q(X, Z), r(Z) :- p(X, Y). ! :- r(a). [Some Q] ?(X) :- r(X). ? :- r(X).')).toEqual([
    'p(a,sk(1)).',
    '% r',
    'q(X,sk(2,X)) :- p(X,Y).',
    'r(sk(2,X)) :- p(X,Y).',
    ':- r(a).',
    '% Some Q',
    'some_Q(X) :- r(X), X < sk(0).',
    '#show some_Q/1.',
    'q2 :- r(X).',
    '#show q2/0.',
  ]);
});

test('predicates with the same local name stay apart', () => {
  expect(lines('<http://e#P>(a), <P>(a), p(a), not(a), <1>(a).').filter((line) => line[0] !== '%')).toEqual([
    'p_2(a).',
    'p_3(a).',
    'p(a).',
    'not_2(a).',
    'p1(a).',
  ]);
});

test('different constants stay different, and text stays text', () => {
  const [line] = lines(String.raw`p(<A>, "<A>", "a\"). q(\\\n", "\u0000", 7, 007, 4000000000, "7", "7"@en, not).`);
  const integer = String.raw`^^<http://www.w3.org/2001/XMLSchema#integer>`;
  expect(line).toBe(
    String.raw`p("<A>","\"<A>\"","a\"). q(\\\n","\"\\u0000\"",7,"\"007\"${integer}","\"4000000000\"${integer}",` +
      String.raw`"7","\"7\"@en","<not>").`,
  );
});

test('a compound negation, or one with its own variable, gets a rule', () => {
  expect(lines('a(X) :- b(X), not c(X), not d(X, Y), not (c(Y), Y != X).')).toEqual([
    'a(X) :- b(X), not c(X), not matched(X), not matched_2(X).',
    'matched(X) :- d(X,Y).',
    'matched_2(X) :- b(X), c(Y), Y != X.',
  ]);
});

test('@top is stated of constants and nulls', () => {
  expect(lines('@top t p(X, Y) :- t(X), q(a).')).toEqual([
    'p(X,sk(1,X)) :- t(X), q(a).',
    't(sk(1,X)) :- t(X), q(a).',
    't(a).',
  ]);
});

test('a comparison holds only of integers', () => {
  expect(lines('a(X) :- b(X), X > 5.')).toEqual(['a(X) :- b(X), X > 5, X <= 2147483647.']);
});

test.each([
  ['[key] X = Y :- p(X), p(Y).', 'f:1:1: ASP cannot express equality that merges terms (X = Y), in the rule [key]'],
  ['a(X) :- b(X, Y), X < Y.', 'one side must be an integer'],
  ['b(5.5). a(X) :- b(X), X > 5.', 'all numbers 32-bit integers'],
  ['a(X) :- b(Y), not c(X).', 'no atom binds X'],
])('refuses %s', (text, message) => {
  expect(() => lines(text)).toThrow(message);
});
