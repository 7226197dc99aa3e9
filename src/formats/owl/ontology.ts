import type { Input } from '../../input/input.js';
import { inputError } from '../../model/diagnostics.js';
import type { Ontology } from '../../owl/axioms.js';
import type { Format, ReadOptions } from '../options.js';
import { parseFunctional } from './functional.js';
import { sniffSyntax } from './sniff.js';

/** Reads one document as an ontology. */
export async function readOntology(input: Input, format: Format, options: ReadOptions): Promise<Ontology> {
  const text = await input.text();
  if (sniffSyntax(text, input.name) !== 'functional' && format !== 'ofn') {
    throw inputError('unsupported', `${input.name} is not in OWL functional syntax`);
  }
  return parseFunctional(text, { file: input.name, strict: options.strict });
}
