import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Reasoner } from '../../src/index.js';
import { HEADER } from '../builtins/solve.js';
import { parameters } from '../support/engine-runs.js';
import { randomIntegers } from '../support/fuzz.js';
import { shuffle } from '../support/programs.js';

/** Aggregates over a recursive predicate, a negation over an aggregate, and an aggregate over that. */
const RULES = [
  '{ ?a :edge ?b } => { ?a a :Node. ?b a :Node. ?a :reaches ?b }.',
  '{ ?a :reaches ?b. ?b :edge ?c } => { ?a :reaches ?c }.',
  '{ ?a a :Node. (?b { ?a :reaches ?b } ?all) log:collectAllIn []. ?all math:sum ?n } => { ?a :weight ?n }.',
  '{ ?a :weight ?n. [] log:notIncludes { [] :weight ?m. ?m math:greaterThan ?n } } => { ?a :heaviest ?n }.',
  '{ (?a { ?a :heaviest [] } ?all) log:collectAllIn []. ?all list:length ?n } => { 0 :ties ?n }.',
  '{ ?a a :Node. ({ ?a :edge ?b } { ?b :reaches ?a }) log:forAllIn [] } => { ?a :returns 1 }.',
];

type Edge = readonly [number, number];

function expected(edges: readonly Edge[]): string[] {
  const nodes = [...new Set(edges.flat())];
  const after = (node: number): number[] => edges.filter(([from]) => from === node).map(([, to]) => to);
  const reach = (node: number): number[] => {
    const reached = new Set(after(node));
    for (const next of reached) for (const further of after(next)) reached.add(further);
    return [...reached];
  };
  const weight = (node: number): number => reach(node).reduce((sum, other) => sum + other, 0);
  const heaviest = nodes.filter((node) => nodes.every((other) => weight(other) <= weight(node)));
  return [
    ...nodes.map((node) => `${node} weight ${weight(node)}`),
    ...heaviest.map((node) => `${node} heaviest ${weight(node)}`),
    `0 ties ${heaviest.length}`,
    ...nodes
      .filter((node) => after(node).every((next) => reach(next).includes(node)))
      .map((node) => `${node} returns 1`),
  ].sort();
}

test('aggregates follow the facts as they are loaded, in any order of the rules', async () => {
  const steps = fc.array(fc.array(fc.tuple(fc.nat(11), fc.nat(11))), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(steps, fc.nat(), async (batches, seed) => {
    const reasoner = await Reasoner.create();
    try {
      await reasoner.load(HEADER + shuffle(RULES, randomIntegers(seed)).join('\n'));
      for (const [at, edges] of batches.entries()) {
        await reasoner.load(HEADER + edges.map(([from, to]) => `${from} :edge ${to} .`).join('\n'));
        await reasoner.run();
        const actual = [...reasoner.quads()]
          .map(
            ({ subject, predicate, object }) =>
              `${subject.value} ${predicate.value.replace('urn:t:', '')} ${object.value}`,
          )
          .filter((line) => /weight|heaviest|ties|returns/.test(line));
        expect(actual.sort()).toEqual(expected(batches.slice(0, at + 1).flat()));
      }
    } finally {
      reasoner.dispose();
    }
  });
  await fc.assert(property, { ...parameters(60), includeErrorInReport: true });
});
