import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Digraph } from '../../../src/owl/horn/digraph.js';
import { transitiveReduction } from '../../../src/owl/horn/reduction.js';

const SIZE = 14;
const NODES = Array.from({ length: SIZE }, (_, node) => node);
const pairs = fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1)), { maxLength: 45, size: 'max' });

/** Whether there is a path of at least one edge. */
function closure(edges: readonly number[][]): boolean[][] {
  const path = NODES.map((a) => NODES.map((b) => edges.some(([from, to]) => from === a && to === b)));
  for (const via of NODES) for (const a of NODES) for (const b of NODES) path[a][b] ||= path[a][via] && path[via][b];
  return path;
}

test('components hold the nodes that reach each other, in an order that no edge goes against', () => {
  const property = fc.property(pairs, (edges) => {
    const path = closure(edges);
    const of = Digraph.ofEdges(SIZE, edges.flat()).components();
    for (const a of NODES) {
      expect(NODES.map((b) => of[a] === of[b])).toEqual(NODES.map((b) => a === b || (path[a][b] && path[b][a])));
    }
    expect(edges.filter(([from, to]) => of[from] < of[to])).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the reduction keeps exactly the edges that no longer path implies', () => {
  const property = fc.property(pairs, (any) => {
    const edges = any.filter(([a, b]) => a !== b).map(([a, b]) => [Math.max(a, b), Math.min(a, b)]);
    const path = closure(edges);
    const reduced = transitiveReduction(Digraph.ofEdges(SIZE, edges.flat()), () => undefined);
    for (const a of NODES) {
      const direct = NODES.filter((b) => path[a][b] && !NODES.some((via) => path[a][via] && path[via][b]));
      expect(reduced.successors(a).sort((x, y) => x - y)).toEqual(direct);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
