import type { Input } from '../../input/input.js';
import type { Program } from '../../model/program.js';
import { translateOntology } from '../../owl/er/translate.js';
import type { ReadContext } from '../format.js';
import type { Format } from '../options.js';
import { readOntology } from './ontology.js';

/** Reads an ontology in any syntax as existential rules. */
export async function readOwl(input: Input, context: ReadContext & { format: Format }): Promise<Program> {
  const { sink, strict, defineBuiltin } = context;
  const ontology = await readOntology(input, context.format, context);
  return translateOntology(ontology, { fact: (fact) => sink.fact(fact), strict, defineBuiltin });
}
