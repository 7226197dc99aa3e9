const RADIX = 16;

/**
 * Keeps all members apart from each other without listing all pairs. Two positions differ in some digit, so for each
 * digit it is enough to keep apart the unions of the members that agree in it. That takes n log n rules.
 */
export function forPairs<T>(
  members: readonly T[],
  unionOf: (group: readonly T[]) => T,
  keepApart: (a: T, b: T) => void,
): void {
  for (let unit = 1; unit < members.length; unit *= RADIX) {
    const groups: T[][] = [];
    members.forEach((member, index) => (groups[Math.floor(index / unit) % RADIX] ??= []).push(member));
    const unions = groups.map((group) => (group.length === 1 ? group[0] : unionOf(group)));
    unions.forEach((a, index) => unions.slice(index + 1).forEach((b) => keepApart(a, b)));
  }
}
