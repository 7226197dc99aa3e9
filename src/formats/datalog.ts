// What the writers for other Datalog engines share.
import { Names, type Clause } from '../analysis/clauses.js';
import { checkSafety, signaturesOf, withAtomicNegation, withTopStated } from '../analysis/lowering.js';
import type { Program } from '../model/program.js';
import { exportedClauses, plainName, type Target } from './export.js';

export interface Datalog {
  /** Without `@top`, and with negation only on single atoms. */
  readonly clauses: readonly Clause[];
  /** Gives out predicates that the clauses do not use. */
  readonly predicates: Names;
}

export function datalogOf(program: Program, target: Target): Datalog {
  const stated = withTopStated([...exportedClauses(program, target)], program.top);
  stated.forEach(checkSafety);
  const predicates = new Names(signaturesOf(stated).map(({ name }) => name));
  const clauses = stated.flatMap((clause) => withAtomicNegation(clause, (wanted) => predicates.fresh(wanted)));
  return { clauses, predicates };
}

/** What to call the predicate that holds the answers of the `number`-th query. */
export function queryName({ label }: Clause, number: number): string {
  return label ? plainName(label, 'q') : `q${number}`;
}
