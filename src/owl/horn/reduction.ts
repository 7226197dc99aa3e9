import { Digraph } from './digraph.js';

/** After a search of this many nodes, it is worth a look at the clock. */
const LONG_SEARCH = 1000;

/**
 * The edges of an acyclic graph that no longer path implies. Each edge must lead *up*, to a lower number.
 *
 * The closure is never built, so memory is linear. Most implied edges show in a spanning tree. For the rest there is
 * a search from the other parents, which ends at the height of the highest parent in doubt.
 */
export function transitiveReduction(graph: Digraph, checkTime: () => void): Digraph {
  const { size, starts, targets } = graph;
  const height = heights(graph);
  const treeParent = deepestParents(graph);
  const { first, extent } = preorder(treeParent);
  // Both hold the node, plus one, for which the entry was last set.
  const isParent = new Uint32Array(size);
  const implied = new Uint32Array(size);
  const queue = new Uint32Array(size);

  return Digraph.build(size, (node, add) => {
    const stamp = node + 1;
    const deepest = treeParent[node];
    let length = 0;
    let floor = size;
    let ceiling = 0;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const parent = targets[at];
      const isAboveInTree = first[parent] < first[deepest] && first[deepest] < first[parent] + extent[parent];
      if (isAboveInTree || isParent[parent] === stamp) continue;
      isParent[parent] = stamp;
      queue[length++] = parent;
      floor = Math.min(floor, height[parent]);
      ceiling = Math.max(ceiling, height[parent]);
    }

    const parentCount = length;
    let doubts = 0;
    for (let at = 0; at < parentCount; at++) if (height[queue[at]] > floor) doubts++;
    for (let next = 0; doubts > 0 && next < length; next++) {
      for (let at = starts[queue[next]]; at < starts[queue[next] + 1]; at++) {
        const ancestor = targets[at];
        if (implied[ancestor] === stamp) continue;
        implied[ancestor] = stamp;
        if (isParent[ancestor] === stamp) doubts--;
        else if (height[ancestor] < ceiling) queue[length++] = ancestor;
      }
    }
    if (length > LONG_SEARCH) checkTime();
    for (let at = 0; at < parentCount; at++) if (implied[queue[at]] !== stamp) add(queue[at]);
  });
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

/** A spanning tree, as the parent of each node. Its root is the extra node `size`. */
function deepestParents({ size, starts, targets }: Digraph): Uint32Array {
  const parent = new Uint32Array(size).fill(size);
  const depth = new Uint32Array(size + 1);
  for (let node = 0; node < size; node++) {
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (depth[targets[at]] > depth[parent[node]]) parent[node] = targets[at];
    }
    depth[node] = depth[parent[node]] + 1;
  }
  return parent;
}

/** In preorder, the subtree of a node is the `extent` places from `first` on. */
function preorder(parent: Uint32Array): { first: Uint32Array; extent: Uint32Array } {
  const size = parent.length;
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
