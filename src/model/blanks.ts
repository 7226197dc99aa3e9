import type { TermCodec } from './ids.js';
import { isPlainConjunction, mapTerms, termsOf, type Condition } from './program.js';
import { holdsBlank, mapLeaves, type Term } from './term.js';

const PARTS = ['atoms', 'body', 'head'] as const;
type Parts = { readonly [Part in (typeof PARTS)[number]]?: readonly Condition[] };

/** A blank's label means something only within its document. This gives a statement's blanks names that last. */
export function pinBlanks<Statement extends Parts>(statement: Statement, codec: TermCodec): Statement {
  if (!hasBlank(statement.atoms) && !hasBlank(statement.body) && !hasBlank(statement.head)) return statement;
  const pin = (term: Term): Term =>
    mapLeaves(term, (leaf) => (leaf.kind === 'blank' ? codec.decode(codec.encode(leaf)) : leaf));
  const pinned = PARTS.filter((part) => statement[part]).map((part) => [
    part,
    statement[part]?.map((one) => mapTerms(one, pin)),
  ]);
  return { ...statement, ...Object.fromEntries(pinned) };
}

function hasBlank(conditions?: readonly Condition[]): boolean {
  return conditions !== undefined && !isPlainConjunction(conditions) && conditions.flatMap(termsOf).some(holdsBlank);
}
