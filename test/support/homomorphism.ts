import { isEmpty, isNull, Model, type Row } from './oracle.js';

/** Splits facts into groups that share no null. Each can be mapped on its own. */
function blocks(rows: readonly Row[]): Row[][] {
  const classes = new Model();
  for (const row of rows) {
    const nulls = row.filter(isNull);
    for (const name of nulls) classes.merge(name, nulls[0]);
  }
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = classes.find(row.find(isNull) ?? row.join(' '));
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

/**
 * Facts of `source` that no renaming of their nulls turns into facts of `target`, or nothing if there is a
 * homomorphism. Throws `TooBig` if the search takes too long.
 */
export function unmapped(source: readonly Row[], target: readonly Row[], maxSteps = 200_000): Row[] | undefined {
  const model = new Model(target, maxSteps);
  const asPattern = (row: Row): Row => row.map((name) => (isNull(name) ? `?${name}` : name));
  return blocks(source).find((block) => isEmpty(model.join(block.map(asPattern), new Map())));
}
