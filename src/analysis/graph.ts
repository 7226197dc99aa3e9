/** A directed graph on the nodes 0 … n − 1, as the successors of each. */
export type Digraph = readonly (readonly number[])[];

/**
 * The strongly connected component of each node, by Tarjan's algorithm without recursion. An edge never leads to a
 * component with a higher number.
 */
export function components(graph: Digraph): Int32Array {
  const component = new Int32Array(graph.length).fill(-1);
  const order = new Int32Array(graph.length);
  const low = new Int32Array(graph.length);
  const nextEdge = new Int32Array(graph.length);
  const open: number[] = [];
  let visited = 0;
  let count = 0;
  for (let root = 0; root < graph.length; root++) {
    if (order[root] !== 0) continue;
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      if (order[node] === 0) {
        order[node] = low[node] = ++visited;
        open.push(node);
      }
      if (nextEdge[node] < graph[node].length) {
        const next = graph[node][nextEdge[node]];
        // The edge is looked at again once the search has come back from it.
        if (order[next] === 0) path.push(next);
        else nextEdge[node]++;
        if (order[next] !== 0 && component[next] < 0) low[node] = Math.min(low[node], low[next]);
        continue;
      }
      path.pop();
      if (low[node] !== order[node]) continue;
      while (component[node] < 0) component[open.pop()!] = count;
      count++;
    }
  }
  return component;
}

/** The nodes of a shortest cycle through `start`, beginning with it. Empty if there is none. */
export function shortestCycle(graph: Digraph, start: number): number[] {
  const parents = new Int32Array(graph.length).fill(-1);
  const queue = [start];
  for (const node of queue) {
    for (const next of graph[node]) {
      if (parents[next] >= 0) continue;
      parents[next] = node;
      queue.push(next);
    }
    if (parents[start] >= 0) break;
  }
  if (parents[start] < 0) return [];
  const cycle: number[] = [];
  for (let node = parents[start]; node !== start; node = parents[node]) cycle.push(node);
  return [start, ...cycle.reverse()];
}
