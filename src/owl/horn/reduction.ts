import { Digraph } from './digraph.js';

/**
 * The edges of an acyclic graph that no longer path implies. Each edge must lead *up*, to a lower number.
 *
 * The closure is never built, so memory is linear. Most implied edges show in a spanning forest. For the rest there is
 * a search from the other parents, which ends at the height of the highest parent in doubt.
 */
export function transitiveReduction(graph: Digraph, checkTime: () => void): Digraph {
  const { size, starts, targets } = graph;
  const height = heights(graph);
  const { first, extent } = spanningForest(graph);
  // Both hold the node, plus one, for which the entry was last set.
  const inDoubt = new Uint32Array(size);
  const reached = new Uint32Array(size);
  const edges: number[] = [];

  for (let node = 0; node < size; node++) {
    const stamp = node + 1;
    const all = graph.successors(node).sort((a, b) => first[a] - first[b]);
    const parents = all.filter(
      (parent, at) => at + 1 === all.length || first[all[at + 1]] >= first[parent] + extent[parent],
    );

    if (parents.length > 1) {
      parents.sort((a, b) => height[a] - height[b]);
      const doubtful = parents.filter((parent) => height[parent] > height[parents[0]]);
      const ceiling = height[parents[parents.length - 1]];
      for (const parent of doubtful) inDoubt[parent] = stamp;
      const queue = parents.slice();
      for (let next = 0, open = doubtful.length; open > 0 && next < queue.length; next++) {
        const from = queue[next];
        for (let at = starts[from]; at < starts[from + 1]; at++) {
          const target = targets[at];
          if (reached[target] === stamp) continue;
          reached[target] = stamp;
          if (inDoubt[target] === stamp) open--;
          else if (height[target] < ceiling) queue.push(target);
        }
      }
      if (queue.length > 1000) checkTime();
    }
    for (const parent of parents) if (reached[parent] !== stamp) edges.push(node, parent);
  }
  return new Digraph(size, edges);
}

/** The length of the longest path that ends in each node. */
function heights({ size, starts, targets }: Digraph): Uint32Array {
  const height = new Uint32Array(size);
  for (let node = size - 1; node >= 0; node--) {
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      height[targets[at]] = Math.max(height[targets[at]], height[node] + 1);
    }
  }
  return height;
}

/** Hangs each node under its deepest parent. In preorder, its subtree is the `extent` places from `first` on. */
function spanningForest({ size, starts, targets }: Digraph): { first: Uint32Array; extent: Uint32Array } {
  // The extra node is the root above all trees.
  const parent = new Uint32Array(size).fill(size);
  const depth = new Uint32Array(size + 1);
  for (let node = 0; node < size; node++) {
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (depth[targets[at]] > depth[parent[node]]) parent[node] = targets[at];
    }
    depth[node] = depth[parent[node]] + 1;
  }

  const extent = new Uint32Array(size + 1).fill(1);
  for (let node = size - 1; node >= 0; node--) extent[parent[node]] += extent[node];

  const first = new Uint32Array(size + 1);
  const taken = new Uint32Array(size + 1);
  for (let node = 0; node < size; node++) {
    first[node] = first[parent[node]] + 1 + taken[parent[node]];
    taken[parent[node]] += extent[node];
  }
  return { first, extent };
}
