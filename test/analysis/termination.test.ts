import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fragmentsOf } from '../../src/analysis/fragment.js';
import { terminates, termination } from '../../src/analysis/termination.js';
import { atom, type Rule } from '../../src/model/program.js';
import { list, variable } from '../../src/model/term.js';
import { RDF_REST } from '../../src/model/vocabulary.js';
import { dlgp, dls } from '../formats/dlgp/support.js';
import { chase, TooBig } from '../support/oracle.js';
import { programs } from '../support/programs.js';

function verdict(text: string): string {
  const { weaklyAcyclic, jointlyAcyclic, cycle } = termination(dls(text));
  return weaklyAcyclic ? 'weak' : jointlyAcyclic ? 'joint' : cycle.map(({ label }) => label).join(' ');
}

test.each([
  ['p(X, Z) :- p(X, Y), p(Y, Z).', 'weak'],
  ['p(X, Z) :- p(X, Y).', 'weak'],
  ['p(Y) :- p(X).', 'weak'],
  ['[a] p(Y, Z) :- p(X, Y).', 'a'],
  ['[c] s(X) :- t(X). [x] u(X) :- s(X). [a] r(X, Y) :- s(X). [b] t(Y) :- r(X, Y).', 'a b c'],
  ['[a] r(X, Y) :- s(X). [b] t(Y) :- r(X, Y). [c] u(X, Y) :- t(X). [d] s(Y) :- u(X, Y).', 'a b c d'],
  ['r(Y, Z) :- r(X, Y), c(Y).', 'joint'],
  ['[a] r(Y, Z) :- r(X, Y), c(Y). [b] c(Y) :- r(X, Y).', 'a b'],
  ['[a] r(Y, Z), d(Z) :- r(X, Y), c(Y). X = Y :- d(X), c(Y).', 'a'],
  ['r(X, Y) :- s(X). Y = Z :- r(X, Y), r(X, Z).', 'weak'],
  ['[a] p(Z, W) :- p(X, Y), Y = Z.', 'a'],
  ['@top t [a] r(X, Y) :- t(X).', 'a'],
  ['[a] r(X, Y) :- s(X, X). [b] tr(Y, P, Y) :- r(X, Y), link(P).', 'a b'],
  ['[a] r(X, Y) :- X = X.', 'a'],
  ['p(S union {X}) :- p(S), q(X). q(X) :- p(S), X in S.', 'weak'],
  ['[b] p({Y}) :- r(X, Y). [a] r(X, Y) :- p(S), X in S.', 'a b'],
  ['p(X) :- p(X), q(Y), X < Y, not r(X).', 'weak'],
])('%s: %s', (text, expected) => {
  expect(verdict(text)).toBe(expected);
});

const [X, Y] = [variable('X'), variable('Y')];
const call = { kind: 'call', builtin: 'urn:f', args: [X, Y] } as const;

test.each<[string, Rule, boolean]>([
  ['a built-in in a loop', { body: [atom('p', X), call], head: [atom('p', Y)] }, false],
  ['a built-in outside a loop', { body: [atom('p', X), call], head: [atom('q', Y)] }, true],
  ['a built-in that only tests', { body: [atom('p', X, Y), call], head: [atom('p', Y, X)] }, true],
  ['a list that grows', { body: [atom('p', X)], head: [atom('p', list([X]))] }, false],
  ['a list that shrinks', { body: [atom('p', list([X]))], head: [atom('p', X)] }, true],
  [
    'a list built by "="',
    { body: [atom('p', X), { kind: 'equal', left: Y, right: list([X]) }], head: [atom('p', Y)] },
    false,
  ],
  ['a list that rdf:rest sees', { body: [atom(RDF_REST, X, Y)], head: [atom('q', list([X]))] }, false],
])('%s', (_, rule, expected) => {
  expect(terminates(termination({ rules: [rule] }))).toBe(expected);
});

test('a cycle of 100,000 rules is found', () => {
  const steps = Array.from({ length: 100_000 }, (_, index) => `p${index + 1}(X) :- p${index}(X).`);
  expect(termination(dlgp(`${steps.join('\n')} e(X, Y), p0(Y) :- p100000(X).`)).cycle).toHaveLength(100_001);
});

test('where the end is promised, the Skolem chase ends on facts that match every body', () => {
  let promised = 0;
  const property = fc.property(programs({ nulls: true }), ({ rules, ...rest }) => {
    const result = termination({ rules });
    expect(result.cycle.length === 0).toBe(terminates(result));
    if (!terminates(result)) return;
    promised++;
    const star = { kind: 'iri', value: 'c0' } as const;
    const bodies = rules.flatMap(({ body }) => body.filter((part) => part.kind === 'atom'));
    const facts = bodies.map((part) => ({ atoms: [{ ...part, args: part.args.map(() => star) }] }));
    expect(() => chase({ ...rest, rules, facts }, { maxSteps: Infinity })).not.toThrow(TooBig);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(promised).toBeGreaterThan(100);
});

test.each([
  ['p(X) :- q(X, Y).', 'datalog linear guarded frontier-guarded'],
  ['p(X, Z) :- q(X, Y), r(Y).', 'guarded frontier-guarded'],
  ['p(X, W) :- q(X, Y), q(Y, Z).', 'frontier-guarded'],
  ['p(X, Z, W) :- q(X, Y), q(Y, Z).', ''],
])('%s is in: %s', (text, expected) => {
  expect(fragmentsOf(dlgp(text)).join(' ')).toBe(expected);
});
