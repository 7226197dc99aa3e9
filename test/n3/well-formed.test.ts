import { describe, expect, it } from 'vitest';
import { checkFact, checkRule, implicationOf } from '../../src/n3/well-formed.js';
import { locate, parse, refusal } from './support.js';

function check(text: string): 'rule' | 'fact' {
  const triple = parse(text).triples.at(-1)!;
  const implication = implicationOf(triple, locate);
  if (implication) checkRule(implication, locate);
  else checkFact(triple, locate);
  return implication ? 'rule' : 'fact';
}

describe('well-formedness', () => {
  it.each([
    ['{ ?x :p ?y } => { ?y :q [] }.', 'rule'],
    ['{ ?y :q ?x } <= { (?x) :p { ?y :r :s } }.', 'rule'],
    ['{ ?y :q ?x } log:impliedBy { ?x :p ?y }.', 'rule'],
    ['true log:implies false.', 'rule'],
    [':a => :b.', 'fact'],
    [':a :says { { :b :c :d } => { :e :f [] } }.', 'fact'],
  ])('accepts %s', (text, kind) => {
    expect(check(text)).toBe(kind);
  });

  it.each([
    ['{ :lucy :knows :tom } => { ?x :is :happy }.', '?x', '?x is in the conclusion but not in the premise'],
    ['{ ?a :p ?b } => { ?a :q ({ ?c :r ?b }) }.', '?c', '?c is in the conclusion'],
    ['{ ?x :p ?y } <= { ?x :q 1 }.', '?y', 'runs "<=" forwards'],
    ['@forAll :v. {} => { 1 :p :v }.', ':v }', ':v is in the conclusion'],
    ['?x :p :o.', '?x', '?x is outside a rule'],
    [':a :says { ?x :p :o }.', '?x', '?x is outside a rule'],
    ['{ ?x :p :o } => { { :a :b ?x } => { :c :d :e } }.', '{ :a', 'a rule inside a conclusion'],
    ['{ ?a => ?b } => { ?a :p ?b }.', '?a', 'a rule inside a premise'],
    ['{ :a :b :c } => :d.', ':d', 'each side of a rule'],
    ['@forSome :x. { :x :p 1 } => false.', ':x :p', 'quantified outside it'],
    ['() log:onNegativeSurface { :a :b :c }.', 'log:', 'log:onNegativeSurface is not supported'],
  ])('refuses %s', async (text, culprit, reason) => {
    const error = await refusal(() => check(text));
    expect([error.code, error.place?.column]).toEqual(['unsupported', text.indexOf(culprit) + 1]);
    expect(error.reason).toContain(reason);
  });
});
