import { closest } from '../builtins/suggest.js';
import type { Place, Warning } from '../model/diagnostics.js';
import type { Program, Signature } from '../model/program.js';
import { HELPER, OWL_NOTHING, RDF_FIRST, RDF_REST } from '../model/vocabulary.js';
import { allConditions } from './clauses.js';

const MOST_WARNINGS = 10;
/** Suggestions are sought among this many predicates, which keeps them cheap in huge programs. */
const MOST_CANDIDATES = 5000;

type Readers = { readonly [Key in 'rules' | 'constraints' | 'queries' | 'declared']: Readonly<Program[Key]> };

/** Names by arity. */
type Signatures = Map<number, Set<string>>;

/** Warns of predicates that a body reads but that no fact, rule or declaration supplies: most often a slip. */
export function unsuppliedWarnings(statements: Readers & { top?: string }, stored: Iterable<Signature>): Warning[] {
  const { rules, constraints, queries, declared, top } = statements;
  const supplied: Signatures = new Map();
  const openArities = new Set<number>();
  for (const { name, arity } of [...stored, ...declared]) add(supplied, name, arity);
  if (top !== undefined) add(supplied, top, 1);
  for (const { head } of rules) {
    for (const conclusion of head) {
      if (conclusion.kind !== 'atom') continue;
      const { predicate, args } = conclusion;
      if (predicate.kind === 'iri') add(supplied, predicate.value, args.length);
      else openArities.add(1).add(args.length); // A variable predicate may be rdf:type.
    }
  }

  const missing: Signatures = new Map();
  const warnings: Warning[] = [];
  let count = 0;
  for (const { body, place } of [rules, constraints, queries].flat()) {
    for (const condition of allConditions(body)) {
      if (condition.kind !== 'atom' || condition.predicate.kind !== 'iri') continue;
      const [name, arity] = [condition.predicate.value, condition.args.length];
      if (supplied.get(arity)?.has(name) || openArities.has(arity) || isImplicit(name)) continue;
      if (add(missing, name, arity) && ++count <= MOST_WARNINGS) warnings.push(warning(name, arity, supplied, place));
    }
  }
  if (count > MOST_WARNINGS) {
    warnings.push({ code: 'unsupplied', message: `and ${count - MOST_WARNINGS} more that nothing supplies` });
  }
  return warnings;
}

function isImplicit(name: string): boolean {
  return name === RDF_FIRST || name === RDF_REST || name === OWL_NOTHING || name.startsWith(HELPER);
}

/** Whether it was new. */
function add(signatures: Signatures, name: string, arity: number): boolean {
  let names = signatures.get(arity);
  if (!names) signatures.set(arity, (names = new Set()));
  return names.size < names.add(name).size;
}

function warning(name: string, arity: number, supplied: Signatures, place?: Place): Warning {
  const otherArity = [...supplied].find(([, names]) => names.has(name))?.[0];
  const near = otherArity === undefined ? closest(name, candidates(supplied.get(arity))) : name;
  const hint = near === undefined ? '' : `; did you mean ${show(near, otherArity ?? arity)}?`;
  return { code: 'unsupplied', message: `no fact or rule supplies ${show(name, arity)}${hint}`, place };
}

function* candidates(names: Iterable<string> = []): Generator<string> {
  let count = 0;
  for (const name of names) {
    if (++count > MOST_CANDIDATES) return;
    if (!name.startsWith(HELPER)) yield name;
  }
}

function show(name: string, arity: number): string {
  return `${/^\w+$/.test(name) ? name : `<${name}>`}/${arity}`;
}
