import type { TermCodec } from './ids.js';
import { mapTerms, termsOf, type Condition } from './program.js';
import { holdsBlank, mapLeaves, type Term } from './term.js';

const PARTS = ['atoms', 'body', 'head'] as const;
type Parts = { readonly [Part in (typeof PARTS)[number]]?: readonly Condition[] };

/** A blank's label means something only within its document. This gives a statement's blanks names that last. */
export function pinBlanks<Statement extends Parts>(statement: Statement, codec: TermCodec): Statement {
  if (!statement.atoms?.some(hasBlank) && !statement.body?.some(hasBlank) && !statement.head?.some(hasBlank))
    return statement;
  const pin = (term: Term): Term =>
    mapLeaves(term, (leaf) => (leaf.kind === 'blank' ? codec.decode(codec.encode(leaf)) : leaf));
  const pinned = PARTS.filter((part) => statement[part]).map((part) => [
    part,
    statement[part]?.map((one) => mapTerms(one, pin)),
  ]);
  return { ...statement, ...Object.fromEntries(pinned) };
}

function hasBlank(condition: Condition): boolean {
  if (condition.kind !== 'atom') return termsOf(condition).some(holdsBlank);
  return holdsBlank(condition.predicate) || condition.args.some(holdsBlank);
}
