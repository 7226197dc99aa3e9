import type * as RDF from '@rdfjs/types';
import type { RunOptions, Selection } from '../model/run.js';
import { toDocuments, type Documents } from './sources.js';
import { Reasoner, type ReasonerOptions } from './reasoner.js';

export interface ReasonOptions extends ReasonerOptions, RunOptions {
  /** By default the derived facts. */
  readonly select?: Selection;
}

/** What follows from N3 text, or from any documents, as RDF/JS quads. */
export async function reason(input: Documents, options: ReasonOptions = {}): Promise<RDF.Quad[]> {
  const { signal, onProgress, select } = options;
  const reasoner = await Reasoner.create(options);
  try {
    for (const { source, ...read } of toDocuments(input)) await reasoner.load(source, { ...read, signal, onProgress });
    await reasoner.run({ signal, onProgress });
    return [...reasoner.quads(select)];
  } finally {
    reasoner.dispose();
  }
}
