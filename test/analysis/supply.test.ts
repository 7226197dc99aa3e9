import { expect, test } from 'vitest';
import { unsuppliedWarnings } from '../../src/analysis/supply.js';
import { HELPER, RDF_FIRST } from '../../src/model/vocabulary.js';
import { dlgp } from '../formats/dlgp/support.js';

const STORED = [{ name: 'parent', arity: 2 }];
const messages = (text: string): string[] => unsuppliedWarnings(dlgp(text), STORED).map(({ message }) => message);

test('names each missing predicate once, with a near one', () => {
  expect(messages('a(X) :- parnet(X, Y), parnet(Y, X). ! :- parent(X), a(X). ? :- a(X), not zebra(X).')).toEqual([
    'no fact or rule supplies parnet/2; did you mean parent/2?',
    'no fact or rule supplies parent/1; did you mean parent/2?',
    'no fact or rule supplies zebra/1',
  ]);
});

test('is quiet about what may be supplied in another way', () => {
  expect(messages(`@top t ? :- t(X), <${HELPER}h>(X), <${RDF_FIRST}>(X, Y).`)).toEqual([]);
  expect(messages('tr(X, P, X) :- parent(X, P). ? :- p(X), q(X, Y).')).toEqual([]);
  expect(unsuppliedWarnings({ ...dlgp('? :- p(X).'), declared: [{ name: 'p', arity: 1 }] }, [])).toEqual([]);
});

test('an empty table supplies its name at any arity', () => {
  expect(unsuppliedWarnings({ ...dlgp('? :- p(X, Y).'), declared: [{ name: 'p', arity: 0 }] }, [])).toEqual([]);
});

test('sums up when there are many', () => {
  const all = messages(Array.from({ length: 500 }, (_, index) => `? :- p${index}(X), parnt(X, X).`).join(''));
  expect(all).toEqual([
    'no fact or rule supplies parnt/2; did you mean parent/2?',
    'no fact or rule supplies p0/1, p1/1, p2/1 and 497 more that rules or queries read',
  ]);
});
