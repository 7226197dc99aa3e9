import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/model/limits.js';
import { atom } from '../../../src/model/program.js';
import { iri, literal, set, union, variable } from '../../../src/model/term.js';
import { XSD_INTEGER } from '../../../src/model/vocabulary.js';
import { dlgp, dls, placeless } from './support.js';

test('a stored .dls file keeps its meaning', () => {
  const [P, Q, S, T, X] = ['P', 'Q', 'S', 'T', 'X'].map(variable);
  const baskets = [atom('basket', P, S), atom('basket', Q, T)];
  const fruit = set([iri('pear'), literal('fig'), literal('3', XSD_INTEGER)]);
  const { accumulators, facts, rules, queries } = dls(readFileSync(new URL('stored.dls', import.meta.url), 'utf8'));
  expect(placeless({ accumulators, facts, rules, queries })).toEqual({
    accumulators: [{ name: 'http://example.org/bag', arity: 2 }],
    facts: [
      { label: 'given', atoms: [atom('basket', iri('ann'), fruit), atom('basket', iri('bo'), set([]))] },
      { atoms: [atom('in', iri('union'), iri('subset'))] },
    ],
    rules: [
      { head: [atom('http://example.org/bag', P, S)], body: [baskets[0]] },
      {
        head: [atom('both', union(S, union(T, set([P]))))],
        body: [...baskets, { kind: 'unequal', left: S, right: T }],
      },
      {
        head: [atom('within', P, Q)],
        body: [
          ...baskets,
          { kind: 'subset', left: S, right: union(T, set([Q])) },
          { kind: 'not', body: [{ kind: 'in', left: P, right: T }] },
        ],
      },
    ],
    queries: [
      {
        answer: [X],
        body: [atom('both', S), { kind: 'in', left: X, right: S }, { kind: 'equal', left: S, right: set([X]) }],
      },
    ],
  });
});

test.each([
  ['p({a}).\np(b).', '2:3: this term is an element, but argument 1 of p/1 is otherwise a set'],
  ['q(X) :- p(X).\np({}).\nq(a).', '3:3: this term is an element'],
  ['p({{a}}).', '1:4: this term is a set, but sets do not nest'],
  ['p({}). q({S}) :- p(S).', '1:11: S is a set, but sets do not nest'],
  ['q(X) :- p(X), X in X.', '1:20: X is an element, but this place needs a set'],
  ['q(S union a) :- p(S).', '1:11: this term is an element'],
  ['p({}). ? :- p(S), S < 3.', '1:19: S is a set'],
  ['p({}). ? :- p(S), S = a.', '1:23: this term is an element, but the other side is a set'],
  ['q(X) :- p(X), X in S.', '1:20: the set S must be an argument of an ordinary atom'],
  ['q(S) :- p(S union T).', '1:11: the set S must be an argument'],
  ['? :- p(X), not q(S), X in S.', '1:27: the set S must be an argument'],
  ['q(S) :- p(X).\nq({}).', '1:3: the set S is not bound by an atom of a body, and a set cannot be existential'],
  ['q(S).\nq({}).', '1:3: the set S is not bound'],
  ['S = T :- p(S), p(T). p({}).', '1:1: sets cannot be merged'],
  ['@accumulate p/1 p(a).', '1:19: this term is an element'],
  ['@accumulate p/0', 'an arity of 1 or more'],
  ['p({}). @accumulate p/1', 'must come before the first statement'],
  ['a in {a}.', 'belong in a body'],
  [`p(${'('.repeat(100_000)}`, `more than ${LIMITS.nesting} deep`],
  [`p({}${' union {}'.repeat(100_000)}).`, `more than ${LIMITS.nesting} deep`],
])('refusal %#', (text, message) => {
  expect(() => dls(text)).toThrow(message);
});

test('a predicate has its own sorts at each arity, and a negation may bind its own sets', () => {
  expect(dls('p({a}). p(a, b). q(X) :- p(X, Y), not (p(S), X in S).').rules).toHaveLength(1);
});

test('@accumulate needs a .dls file', () => {
  expect(() => dlgp('@accumulate p/1')).toThrow('.dls');
});
