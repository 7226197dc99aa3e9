// LUBM ×K is K copies of the corpus's LUBM 001, each about a university of its own.
import { basename, join } from 'node:path';
import { cached, filesIn, readText, writeParts } from './cache.js';

const GENERATOR = new URL(import.meta.url);

/** The copies of a text about University0, one at a time. */
export function* copiesOf(text, copies) {
  const parts = (text.endsWith('\n') ? text : `${text}\n`).split(/University0(?!\d)/);
  for (let copy = 0; copy < copies; copy++) yield parts.join(`University${copy}`);
}

/** The data of LUBM ×`copies`: for `csv` a folder with a file for each relation, for `nt` one N-Triples file. */
export function lubmCopies(corpus, copies, format = 'csv') {
  const sources =
    format === 'csv' ? filesIn(join(corpus, 'chasebench/lubm/data')) : [join(corpus, 'lubm-n3/facts.nt.gz')];
  const folder = cached(`lubm-x${copies}-${format}`, [GENERATOR, ...sources], (draft) => {
    for (const source of sources) writeParts(join(draft, basename(source, '.gz')), copiesOf(readText(source), copies));
  });
  return format === 'csv' ? folder : join(folder, 'facts.nt');
}
