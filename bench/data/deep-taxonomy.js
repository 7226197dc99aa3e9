// Deep Taxonomy as forward rules: each class of a chain has the next one and two leaves as its superclasses.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cache.js';
import { seededRandom } from './random.js';

const PREFIX = '@prefix : <http://example.org/dt#> .\n';
const rule = (from, to) => `{ ?x a :${from} } => { ?x a :${to} } .\n`;

function shuffle(items) {
  const random = seededRandom(0x2545f491);
  for (let last = items.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [items[last], items[other]] = [items[other], items[last]];
  }
}

/** The `rules` with their one fact, a `goal` that asks for the last class, and how many facts are `derived`. */
export function deepTaxonomy(depth, shuffled) {
  const name = `deep-taxonomy-${depth}${shuffled ? '-shuffled' : ''}`;
  const folder = cached(name, [new URL(import.meta.url), new URL('random.js', import.meta.url)], (draft) => {
    const levels = Array.from({ length: depth }, (_, n) =>
      ['N', 'I', 'J'].map((kind) => rule(`N${n}`, kind + (n + 1))),
    );
    const rules = [...levels.flat(), rule(`N${depth}`, 'A2')];
    if (shuffled) shuffle(rules);
    writeFileSync(join(draft, 'rules.n3'), `${PREFIX}:ind a :N0 .\n${rules.join('')}`);
    writeFileSync(join(draft, 'goal.n3'), PREFIX + rule('A2', 'A2'));
  });
  return { rules: join(folder, 'rules.n3'), goal: join(folder, 'goal.n3'), derived: 3 * depth + 1 };
}
