import type { Dictionary } from '../../dictionary/dictionary.js';
import type { FactSink, Table, TermId } from '../../model/ids.js';
import { Digraph } from './digraph.js';
import { BOTTOM, COLUMNS, TOP, type Concept, type NormalForm, type Predicate } from './normal-form.js';

/** The constants of the calculus, by concept. */
const CONSTANTS: Readonly<Record<number, string>> = { [TOP]: 'top', [BOTTOM]: 'bottom' };

/**
 * Takes a normal form to the engine, and results back. The engine never sees an IRI of the ontology, only numbers: those
 * of the concepts, and after them those of the roles, since the calculus also uses a role as the name of its range.
 */
export class Encoding {
  private readonly ids: Uint32Array;
  private readonly numbers: Uint32Array;

  constructor(
    private readonly form: NormalForm,
    dictionary: Dictionary,
  ) {
    this.ids = new Uint32Array(form.conceptCount + form.roleCount).map((_, number) =>
      dictionary.iri(number > BOTTOM ? `${number}` : CONSTANTS[number]),
    );
    // The ids of IRIs are small and dense.
    this.numbers = new Uint32Array(this.ids.reduce((a, b) => Math.max(a, b)) + 1);
    this.ids.forEach((id: TermId, number) => (this.numbers[id] = number));
  }

  addRows(sink: FactSink<Dictionary>): void {
    for (const [name, rows] of Object.entries(this.form.rows)) {
      const offsets = COLUMNS[name as Predicate].map((column) => (column === 'role' ? this.form.conceptCount : 0));
      const arity = offsets.length;
      const ids = new Uint32Array(rows.length);
      for (let at = 0; at < ids.length; at++) ids[at] = this.ids[rows[at] + offsets[at % arity]];
      if (ids.length > 0) sink.rows({ predicate: sink.dictionary.iri(name), arity, size: ids.length / arity, ids });
    }
  }

  /** The table as numbers. It is changed in place. */
  decode({ ids }: Table): Uint32Array {
    for (let at = 0; at < ids.length; at++) ids[at] = this.numbers[ids[at]];
    return ids;
  }

  /** Likewise, for rows of a concept, a role and a concept. */
  decodeAssertions(table: Table): Uint32Array {
    const rows = this.decode(table);
    for (let at = 1; at < rows.length; at += 3) rows[at] -= this.form.conceptCount;
    return rows;
  }

  /** The rows `concluded({A}, B)` as rows of A and B. `named` pairs each A with its `{A}`. */
  decodeConclusions({ ids }: Table, named: Table): Uint32Array {
    const members = new Map<TermId, Concept>();
    for (let at = 0; at < named.ids.length; at += 2) members.set(named.ids[at + 1], this.numbers[named.ids[at]]);
    let end = 0;
    for (let at = 0; at < ids.length; at += 2) {
      const member = members.get(ids[at]);
      if (member === undefined) continue;
      ids[end++] = member;
      ids[end++] = this.numbers[ids[at + 1]];
    }
    return ids.subarray(0, end);
  }

  /** The graph with some decoded tables as its edges. */
  graph(...edges: Uint32Array[]): Digraph {
    return Digraph.ofEdges(this.ids.length, ...edges);
  }
}
