import { expect, test } from 'vitest';
import { writeRls } from '../../../src/formats/rls/writer.js';
import { written } from '../dlgp/support.js';

const lines = (text: string): string[] => written(writeRls, text).trimEnd().split('\n');

test('marks universal and existential variables', () => {
  expect(
    lines('@prefix e: <http://e/> e:p(a), <Q>(e:b). e:p(Y), r(X, Y) :- <Q>(X), not e:p(X). ?(X) :- e:p(X).'),
  ).toEqual([
    '@prefix e: <http://e/> .',
    'e:p(a) .',
    'Q(e:b) .',
    'e:p(!Y), r(?X, !Y) :- Q(?X), ~e:p(?X) .',
    'q1(?X) :- e:p(?X) .',
  ]);
});

test('a fact with variables becomes a rule, and a constraint derives a flag', () => {
  expect(lines('start(X), q(X). [c] ! :- q(a).').filter((line) => line[0] !== '%')).toEqual([
    'start(!X), q(!X) :- start_2(yes) .',
    'inconsistent("c") :- q(a) .',
    'start_2(yes) .',
  ]);
});

test('avoids what Nemo or Rulewerk would misread', () => {
  expect(lines('p(a). p(true, 1.5, "a\\"b", "c"@en). sum(X, Y) :- p(X), X = Y, p(Z), b = Z.')).toEqual([
    '% p_4 is p/4',
    'p(a) .',
    'p_4("true"^^<http://www.w3.org/2001/XMLSchema#boolean>, "1.5"^^<http://www.w3.org/2001/XMLSchema#decimal>, """a"b""", "c"@en) .',
    '<sum>(?X, ?X) :- p(?X), p(b) .',
  ]);
});

test.each([
  ['a = b.', 'rls cannot express equality that merges terms (a = b), in this fact'],
  ['p("a\\\\b").', 'disagree about escapes'],
  ['p(<a\\u0020b>).', 'the IRI <a\\u0020b>'],
  ['p(X) :- q(X, Y), X < Y.', 'must be a number'],
  ['p(X) :- X = Y.', 'no atom binds X'],
])('refuses %s', (text, message) => {
  expect(() => lines(text)).toThrow(message);
});
