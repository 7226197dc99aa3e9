import type { Warning } from '../model/diagnostics.js';
import type { Limits, RunOptions } from '../model/run.js';
import type { ReportedStatement } from './check.js';
import type { Documents } from './sources.js';

/** Without any limit, a chase that is not sure to end is stopped at a million facts. */
export interface EntailOptions extends Limits, RunOptions {
  readonly chase?: 'restricted' | 'skolem';
  readonly onWarning?: (warning: Warning) => void;
}

export type Entailment =
  | { readonly answer: 'yes' }
  | {
      readonly answer: 'no' | 'unknown';
      /** The statement that does not follow from the other side, or that is left undecided. */
      readonly statement: ReportedStatement;
      /** The side that the statement is from. For `entails` that is always `b`. */
      readonly from: 'a' | 'b';
      /** For `unknown`: the limit that ended the chase. */
      readonly reason?: string;
    };

/** Whether every model of `a` is one of `b`. Input beyond existential rules with equality is an `InputError`. */
export async function entails(a: Documents, b: Documents, options: EntailOptions = {}): Promise<Entailment> {
  return (await import('./comparison.js')).compare(a, b, ['b'], options);
}

/** Whether `a` and `b` entail each other. */
export async function equivalent(a: Documents, b: Documents, options: EntailOptions = {}): Promise<Entailment> {
  return (await import('./comparison.js')).compare(a, b, ['b', 'a'], options);
}
