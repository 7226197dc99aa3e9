// The dictionary module: terms to ids and back, and the scanners and the writer that work on their bytes.
import { allocate, release, resetMemory } from '../memory';
import { resetCharacters } from './characters';
import { resetCsv } from './csv-scanner';
import { resetWriter } from './ntriples-writer';
import { resetQueue } from './queue';
import { resetStore } from './store';

export { scanCsv } from './csv-scanner';
export { scanNTriples } from './ntriples-scanner';
export { writeNTriples } from './ntriples-writer';
export { find, freshBlank, intern, recordOf } from './store';
export { compareStrings, shortNumber, startsWith } from './values';

export function reset(): void {
  resetMemory();
  resetCharacters();
  resetStore();
  resetQueue();
  resetCsv();
  resetWriter();
}

export function allocateBlock(bytes: u32): usize {
  return allocate(bytes);
}

export function releaseBlock(block: usize, bytes: u32): void {
  release(block, bytes);
}
