import type { ExistentialNode, Position, Quantifier, UniversalNode } from './formula.js';

type Declared = Omit<UniversalNode, keyof Position> | Omit<ExistentialNode, keyof Position>;

/** The variables that `@forAll` and `@forSome` make of IRIs, from the declaration to the end of its formula. */
export class Declarations {
  /** By the id of the formula, the outermost first. */
  private readonly scopes = new Map<number, Map<string, Declared>>();
  private readonly names = new Set<string>();

  get any(): boolean {
    return this.scopes.size > 0;
  }

  /** `serial` is a number that no other node of the document has. */
  add(iri: string, { keyword, scope }: Quantifier, serial: number): void {
    const declared = this.scopes.get(scope) ?? new Map<string, Declared>();
    this.scopes.set(scope, declared);
    if (keyword === '@forSome') return void declared.set(iri, { kind: 'existential', label: `#${serial}`, scope });
    const local = `:${iri.slice(Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1)}`;
    const name = this.names.has(local) ? `${local}#${serial}` : local;
    this.names.add(name);
    declared.set(iri, { kind: 'universal', name });
  }

  leave(scope: number): void {
    if (this.any) this.scopes.delete(scope);
  }

  lookUp(iri: string): Declared | undefined {
    let innermost: Declared | undefined;
    for (const declared of this.scopes.values()) innermost = declared.get(iri) ?? innermost;
    return innermost;
  }
}
