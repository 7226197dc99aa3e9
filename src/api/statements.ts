import type { Clause } from '../analysis/clauses.js';
import { formatClause } from '../formats/dlgp/program-writer.js';
import type { Prefixes } from '../formats/dlgp/text.js';
import type { ReportedStatement } from './check.js';

export function reportStatement(clause: Clause, prefixes: Prefixes): ReportedStatement {
  const { label, place } = clause;
  return {
    text: formatClause({ ...clause, label: undefined }, prefixes),
    ...(label !== undefined && { label }),
    ...(place && { place }),
  };
}
