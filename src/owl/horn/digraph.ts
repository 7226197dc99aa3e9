import { components } from '../../analysis/graph.js';

/** A directed graph over the numbers below `size`. No method recurses, so a path may be of any length. */
export class Digraph {
  /** The edges of `node` are `targets[starts[node]]` up to `targets[starts[node + 1]]`. */
  readonly starts: Uint32Array;
  readonly targets: Uint32Array;
  /** All zeros between calls of `reach`, which then costs only as much as it finds. */
  private seen?: Uint8Array;

  /** Each list holds edges as source, target, source, target, … */
  constructor(
    readonly size: number,
    ...lists: ArrayLike<number>[]
  ) {
    const starts = new Uint32Array(size + 1);
    for (const edges of lists) for (let at = 0; at < edges.length; at += 2) starts[edges[at]]++;
    for (let node = 0; node < size; node++) starts[node + 1] += starts[node];
    const targets = new Uint32Array(starts[size]);
    for (const edges of lists)
      for (let at = 0; at < edges.length; at += 2) targets[--starts[edges[at]]] = edges[at + 1];
    this.starts = starts;
    this.targets = targets;
  }

  successors(node: number): number[] {
    const successors: number[] = [];
    for (let at = this.starts[node]; at < this.starts[node + 1]; at++) successors.push(this.targets[at]);
    return successors;
  }

  reversed(): Digraph {
    const edges = new Uint32Array(2 * this.targets.length);
    for (let node = 0; node < this.size; node++) {
      for (let at = this.starts[node]; at < this.starts[node + 1]; at++) {
        edges[2 * at] = this.targets[at];
        edges[2 * at + 1] = node;
      }
    }
    return new Digraph(this.size, edges);
  }

  /** The nodes at the end of a path from `seeds`, those included. Paths go on only from nodes that `passes` accepts. */
  reach(seeds: Iterable<number>, passes: (node: number) => boolean = () => true): number[] {
    const { starts, targets } = this;
    const seen = (this.seen ??= new Uint8Array(this.size));
    const found: number[] = [];
    const visit = (node: number): void => {
      if (!seen[node]) found.push(node);
      seen[node] = 1;
    };
    for (const seed of seeds) visit(seed);
    for (const node of found) {
      if (passes(node)) for (let at = starts[node]; at < starts[node + 1]; at++) visit(targets[at]);
    }
    for (const node of found) seen[node] = 0;
    return found;
  }

  /** The strongly connected component of each node. They are numbered so that no edge leads to a higher number. */
  components(): Int32Array {
    return components(Array.from({ length: this.size }, (_, node) => this.successors(node)));
  }
}
