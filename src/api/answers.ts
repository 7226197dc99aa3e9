import type { Engine } from '../engine/engine.js';
import { formatTerm } from '../formats/dlgp/text.js';
import type { Query } from '../model/program.js';
import type { Term } from '../model/term.js';
import { toResult, type ResultTerm } from './rdfjs.js';

/** The certain answers to a query. A query without answer terms has one empty answer if it holds. */
export interface Answers extends Iterable<ResultTerm[]> {
  readonly label: string;
  /** The answer terms as the query writes them. */
  readonly variables: readonly string[];
  readonly size: number;
  /** False if a limit or a cancellation ended the chase, so that there may be more answers. */
  readonly complete: boolean;
  /** The answers with each term in DLGP syntax. */
  rows(): Iterable<string[]>;
}

export function answersTo(query: Query, defaultLabel: string, engine: Engine): Answers {
  const { arity, size, ids } = engine.answer(query);
  function* each<Value>(convert: (term: Term) => Value): Generator<Value[]> {
    for (let row = 0; row < size; row++) {
      engine.ensureUsable();
      yield Array.from(ids.subarray(row * arity, (row + 1) * arity), (id) => convert(engine.dictionary.decode(id)));
    }
  }
  return {
    label: query.label || defaultLabel,
    variables: query.answer.map((term) => (term.kind === 'variable' ? term.name : formatTerm(term))),
    size,
    complete: engine.isComplete,
    rows: () => each((term) => formatTerm(term)),
    [Symbol.iterator]: () => each(toResult),
  };
}
