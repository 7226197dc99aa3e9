/** A class name after normalisation: a named class, an individual, or a helper that stands for an expression. */
export type Concept = number;

export const TOP: Concept = 0;
export const BOTTOM: Concept = 1;

/** A property or its inverse. The two differ in the lowest bit. */
export type Role = number;

export function inverse(role: Role): Role {
  return role ^ 1;
}

/**
 * The predicates that the calculus reads, with what each column holds. Of the seven forms of Horn-ALC, `A ⊑ ⊥` and
 * `⊤ ⊑ B` are cases of `sub`, and `A ⊑ ∀R.B` is kept as `∃R⁻.A ⊑ B`, which says the same.
 */
export const COLUMNS = {
  /** A ⊑ B */
  sub: ['concept', 'concept'],
  /** A ⊓ E ⊑ B */
  and: ['concept', 'concept', 'concept'],
  /** A ⊑ ∃R.B */
  some: ['concept', 'role', 'concept'],
  /** ∃R.A ⊑ B */
  exists: ['role', 'concept', 'concept'],
  /** R(a, b). A(a) is `sub(a, A)`. */
  asserted: ['concept', 'role', 'concept'],
  /** Every concept but ⊤ and ⊥. */
  concept: ['concept'],
  class: ['concept'],
  individual: ['concept'],
  /** R ⊑ S */
  subRole: ['role', 'role'],
  inverse: ['role', 'role'],
  transitive: ['role'],
  reflexive: ['role'],
  /** R ∘ S ⊑ T */
  chain: ['role', 'role', 'role'],
  /** The calculus has to build the links of this role from its chains. */
  composed: ['role'],
} as const;

export type Predicate = keyof typeof COLUMNS;

/** An ontology as rows of numbers. */
export class NormalForm {
  /** For each predicate its rows, one after the other. */
  readonly rows = Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, [] as number[]])) as Record<
    Predicate,
    number[]
  >;
  conceptCount = BOTTOM + 1;
  roleCount = 0;

  newConcept(): Concept {
    this.rows.concept.push(this.conceptCount);
    return this.conceptCount++;
  }

  newRole(): Role {
    const role = this.roleCount;
    this.roleCount += 2;
    this.rows.inverse.push(role, inverse(role), inverse(role), role);
    return role;
  }

  sub(a: Concept, b: Concept): void {
    if (a !== b && a !== BOTTOM && b !== TOP) this.rows.sub.push(a, b);
  }

  /**
   * Puts the more common operand of each intersection second. Finding the partners of a common one is the costliest
   * join of the calculus, and is then done for one column only.
   */
  orderOperands(): void {
    const { and } = this.rows;
    const uses = new Uint32Array(this.conceptCount);
    for (let at = 0; at < and.length; at++) if (at % 3 < 2) uses[and[at]]++;
    for (let at = 0; at < and.length; at += 3) {
      if (uses[and[at]] > uses[and[at + 1]]) [and[at], and[at + 1]] = [and[at + 1], and[at]];
    }
  }
}
