/** Longer words are compared only for case, so that a suggestion never costs much. */
const LONGEST_WORD = 300;

/** The candidate that `word` is most likely a slip for, if any is near enough. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  // A shared namespace must not make any two short names look alike.
  const localLength = word.length - Math.max(word.lastIndexOf('#'), word.lastIndexOf('/'), word.lastIndexOf(':')) - 1;
  let allowed = word.length > LONGEST_WORD ? 0 : Math.min(3, Math.ceil(localLength / 4));
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const other = candidate.toLowerCase();
    if (other === wanted) return candidate;
    if (allowed === 0) continue;
    const distance = editDistance(wanted, other);
    if (distance <= allowed) [best, allowed] = [candidate, distance - 1];
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + 1);
    }
    [before, above] = [above, row];
  }
  return above[b.length];
}
