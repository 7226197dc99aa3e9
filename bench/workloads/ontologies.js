// Classification with the direct taxonomy written to a file. The answer is a digest of every subsumption.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached, linesOf, readText } from '../data/cache.js';
import { RESULT_FILE } from '../measure.js';

const THING = 'http://www.w3.org/2002/07/owl#Thing';
const NOTHING = 'http://www.w3.org/2002/07/owl#Nothing';

function digest(lines) {
  return `${lines.length} subsumptions, ${createHash('sha256').update(lines.sort().join('\n')).digest('hex').slice(0, 12)}`;
}

const digestOfFile = (file) => digest(linesOf(readText(file)));

/** The classes directly above, or equivalent to, each class of a taxonomy in OWL/XML. */
function readParents(xml) {
  const parents = new Map();
  const link = (sub, sup) => parents.set(sub, (parents.get(sub) ?? new Set()).add(sup));
  for (const [, kind, content] of xml.matchAll(/<(SubClassOf|EquivalentClasses)>(.*?)<\/\1>/gs)) {
    const [first, ...others] = [...content.matchAll(/IRI="([^"]*)"/g)].map(([, iri]) => iri.replaceAll('&amp;', '&'));
    for (const other of others) {
      link(first, other);
      if (kind === 'EquivalentClasses') link(other, first);
    }
  }
  return parents;
}

function subsumptionsOf(parents) {
  return [...parents].flatMap(([sub, direct]) => {
    if (sub === THING || sub === NOTHING) return [];
    const above = new Set(direct);
    for (const sup of above) for (const further of parents.get(sup) ?? []) above.add(further);
    const supers = above.has(NOTHING) ? [NOTHING] : [...above].filter((sup) => sup !== sub && sup !== THING);
    return supers.map((sup) => `${sub}\t${sup}`);
  });
}

/** `path` is below the corpus's `owl` folder, without the extensions. */
export const ontology = (path) => (corpus) => {
  const stem = join(corpus, 'owl', path);
  const unpack = (draft) => writeFileSync(join(draft, 'ontology.ofn'), readText(`${stem}.ofn.gz`));
  const file = join(cached(basename(path), [`${stem}.ofn.gz`], unpack), 'ontology.ofn');
  return {
    expected: digestOfFile(`${stem}.expected.tsv.gz`),
    chasm: {
      tool: 'chasm',
      args: ['classify', file, '--to', 'ofn', '-o', RESULT_FILE],
      checkArgs: ['classify', file, '--all'],
      answer: digestOfFile,
    },
    Konclude: () => ({
      args: ['-i', file, '-o', RESULT_FILE],
      answer: () => digest(subsumptionsOf(readParents(readText(RESULT_FILE)))),
    }),
  };
};
