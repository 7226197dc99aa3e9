import type { Statement } from './diagnostics.js';
import type { Condition } from './program.js';
import type { Bindings } from './term.js';

/** Why a ground condition holds. Derivations share their premises, so together they form an acyclic graph. */
export interface Derivation {
  /** Absent when what follows is a contradiction. */
  readonly conclusion?: Condition;
  /**
   * - `given`: a fact of the input.
   * - `rule`: `statement` applied with `bindings`; the premises are its body, in order.
   * - `equality`: the first premise with terms replaced by equal ones; the other premises are those equalities.
   * - `computed`: a built-in, a test, a negation or a collection, which holds without premises.
   */
  readonly by: 'given' | 'rule' | 'equality' | 'computed';
  readonly statement?: Statement;
  readonly bindings?: Bindings;
  readonly premises: readonly Derivation[];
}
