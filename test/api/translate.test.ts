import { expect, test } from 'vitest';
import { translate } from '../../src/index.js';

const PREFIX = '@prefix : <http://e/> .';
const rules = (text: string): string[] => text.split('\n').filter((line) => /\.$/.test(line));

test('N3 becomes existential rules, with tr on request', async () => {
  const source = `${PREFIX} :lucy :knows [ a :Cat ] . { ?x :knows :tom } => { ?x :likes [] } .`;
  const [fact, rule] = rules(await translate(source, { to: 'dlgp' }));
  expect(fact.match(/:\w+\(.*?\)/g)?.sort()).toEqual([':Cat(N1)', ':knows(:lucy, N1)']);
  expect(rule).toMatch(/^:likes\(X, \w+\) :- :knows\(X, :tom\)\.$/);
  expect(rules(await translate(source, { to: 'dlgp', tr: true }))[1]).toMatch(/ :- tr\(X, :knows, :tom\)\.$/);
});

test('a variable predicate chooses tr for all triples', async () => {
  const source = `${PREFIX} :a :p :b . { ?s ?p ?o } => { ?o ?p ?s } .`;
  expect(rules(await translate(source, { to: 'dlgp' }))).toEqual(['tr(:a, :p, :b).', 'tr(O, P, S) :- tr(S, P, O).']);
});

test('several inputs become one document', async () => {
  const inputs = [
    { source: 'ann,42\n', name: 'age.csv' },
    { source: 'age(?p, ?n) -> person(?p) .', name: 'rules.txt' },
  ];
  expect(rules(await translate(inputs, { to: 'asp' }))).toEqual(['age(ann,42).', 'person(P) :- age(P,N).']);
});

test('sets become nulls', async () => {
  const text = await translate({ source: 'p({a}).', name: 'f.dls' }, { to: 'rls' });
  expect(text).toContain('set:SU(?S, ?X, !V), set:SU(!V, ?X, !V) :- set:getSU(?S, ?X) .');
});

test('sets are refused for gringo, whose Skolem chase would not end on their translation', async () => {
  const input = { source: 'q(a).\np({a}).', name: 'f.dls' };
  await expect(translate(input, { to: 'asp' })).rejects.toThrow('f.dls:2:1: ASP cannot express sets');
});

test.each(['dlgp', 'ruleml', 'rls', 'asp'] as const)('a built-in is refused for %s, with its rule', async (to) => {
  const source = `${PREFIX}\n{ :a :p ?n . ?n <http://www.w3.org/2000/10/swap/math#negation> ?m } => { :a :q ?m } .`;
  await expect(translate({ source, name: 'f.n3' }, { to })).rejects.toThrow(
    /^f\.n3:2:1: .*math#negation>, in this rule/,
  );
});
