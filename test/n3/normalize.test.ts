import { describe, expect, it } from 'vitest';
import type { Formula } from '../../src/n3/formula.js';
import { normalizePremise } from '../../src/n3/normalize.js';
import { outline, parse } from './support.js';

const premiseOf = (text: string): Formula => parse(`{ ${text} } => {}.`).triples[0].subject as Formula;

describe('normalizePremise', () => {
  it.each([
    ['_:x :likes :cake', '?x likes cake'],
    ['_:x _:p (_:x [])', '?x ?p (?x ?b1)'],
    ['_:x :p ?x, ?x1', '?x2 p ?x. ?x2 p ?x1'],
    ['[] :p ?b1, _:b2', '?b2 p ?b1. ?b2 p ?b23'],
    ['_:x :says { _:x :p :o }', '?x says {_1 p o}'],
  ])('makes fresh universals of the blank nodes in %s', (text, expected) => {
    expect(outline(normalizePremise(premiseOf(text)))).toBe(expected);
  });

  it('leaves a premise without blank nodes as it is', () => {
    const premise = premiseOf('?x :p :o');
    expect(normalizePremise(premise)).toBe(premise);
  });
});
