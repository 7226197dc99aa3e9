import { Digraph } from './digraph.js';
import { BOTTOM, TOP, type Concept } from './normal-form.js';
import { transitiveReduction } from './reduction.js';

/** A class with all that is equivalent to it, or an individual. */
export type Node = number;

/**
 * The named concepts, grouped by equivalence and ordered by direct subsumption. An individual is a leaf under its most
 * specific types. The node of ⊥ holds the unsatisfiable classes, and stands apart without parents or children.
 */
export class Hierarchy {
  private readonly nodes: Int32Array;
  private readonly contents: Digraph;
  private readonly up: Digraph;
  private down?: Digraph;

  /** `subsumptions` is what the calculus found, over all concepts, of which the first `named` are not helpers. */
  constructor(subsumptions: Digraph, named: number, checkTime: () => void) {
    const graph = withoutHelpers(subsumptions, named);
    const of = graph.components();
    const count = of.reduce((a, b) => Math.max(a, b)) + 1;
    this.nodes = of;

    const contents: number[] = [];
    for (let concept = named - 1; concept >= 0; concept--) contents.push(of[concept], concept);
    this.contents = new Digraph(count, contents);

    const edges = new Uint32Array(2 * graph.targets.length);
    let length = 0;
    for (let concept = 0; concept < named; concept++) {
      for (let at = graph.starts[concept]; at < graph.starts[concept + 1]; at++) {
        if (of[graph.targets[at]] === of[concept]) continue;
        edges[length++] = of[concept];
        edges[length++] = of[graph.targets[at]];
      }
    }
    this.up = transitiveReduction(new Digraph(count, edges.subarray(0, length)), checkTime);
  }

  node(concept: Concept): Node {
    return this.nodes[concept];
  }

  /** In ascending order, so ⊤ and ⊥ lead their nodes. */
  members(node: Node): Concept[] {
    return this.contents.successors(node);
  }

  /** The first member, which stands for all. */
  leader(node: Node): Concept {
    return this.contents.targets[this.contents.starts[node]];
  }

  parents(node: Node): Node[] {
    return this.up.successors(node);
  }

  children(node: Node): Node[] {
    return (this.down ??= this.up.reversed()).successors(node);
  }

  /** With the node itself, which comes first. */
  ancestors(node: Node): Node[] {
    return this.up.reach([node]);
  }

  /** With the node itself, which comes first. */
  descendants(node: Node): Node[] {
    return (this.down ??= this.up.reversed()).reach([node]);
  }

  /** The members of some nodes, in ascending order. */
  concepts(nodes: readonly Node[]): Uint32Array {
    const { starts, targets } = this.contents;
    const concepts: Concept[] = [];
    for (const node of nodes) for (let at = starts[node]; at < starts[node + 1]; at++) concepts.push(targets[at]);
    return new Uint32Array(concepts).sort();
  }
}

/** Bridges the paths through helpers, puts each satisfiable concept under ⊤, and ties each other one to ⊥. */
function withoutHelpers(subsumptions: Digraph, named: number): Digraph {
  const isHelper = (concept: Concept): boolean => concept >= named;
  const edges: number[] = [];
  for (let concept = 0; concept < named; concept++) {
    if (concept === BOTTOM) continue;
    const above = subsumptions.reach([concept], (other) => other === concept || isHelper(other));
    if (above.includes(BOTTOM)) {
      edges.push(concept, BOTTOM, BOTTOM, concept);
    } else {
      edges.push(concept, TOP);
      for (const other of above) if (other !== concept && !isHelper(other)) edges.push(concept, other);
    }
  }
  return new Digraph(named, edges);
}
