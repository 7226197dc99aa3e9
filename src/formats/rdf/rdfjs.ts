import type * as RDF from '@rdfjs/types';
import { inputError } from '../../model/diagnostics.js';
import type { Program } from '../../model/program.js';
import { Expansion, TOO_MANY_COPIES } from '../../n3/expansion.js';
import type { TripleNode } from '../../n3/formula.js';
import { Translator } from '../../n3/translate.js';
import type { ReadContext } from '../format.js';
import { leafOf, statementsOf } from './quad-tree.js';
import { TripleBuffer } from './triple-buffer.js';
import { mergedGraphs } from './warnings.js';

/**
 * Reads RDF/JS quads in any order. A blank node that names a graph and is also a term of some quad is a quoted
 * formula, which is how N3.js gives rules. All other graphs are merged.
 */
export async function readRdfJs(
  quads: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>,
  { sink, customBuiltins }: ReadContext,
): Promise<Program> {
  const facts = new TripleBuffer(sink);
  const translator = new Translator(facts, { locate: () => undefined, customBuiltins });
  const expansion = new Expansion();
  /** What a blank node is cannot be told before the end. */
  const waiting: RDF.Quad[] = [];
  let merged = false;

  const add = (triple: TripleNode): void => {
    if (!expansion.admits(triple)) throw inputError('too-large', TOO_MANY_COPIES);
    translator.add(triple);
  };
  const take = (quad: RDF.Quad): void => {
    const { subject, predicate, object, graph } = checked(quad);
    expansion.read();
    if (isBlank(subject) || isBlank(predicate) || isBlank(object) || isBlank(graph)) return void waiting.push(quad);
    merged ||= graph.termType !== 'DefaultGraph';
    add({ subject: leafOf(subject), predicate: leafOf(predicate), object: leafOf(object) });
  };

  if (Symbol.iterator in quads) for (const quad of quads) take(quad);
  else for await (const quad of quads) take(quad);
  for (const [triple, graph] of statementsOf(waiting)) {
    merged ||= graph.termType !== 'DefaultGraph';
    add(triple);
  }
  facts.flush();
  const program = translator.finish();
  if (merged) program.warnings.push(mergedGraphs());
  return program;
}

function isBlank(term: RDF.Term): boolean {
  return term.termType === 'BlankNode';
}

function checked(quad: RDF.Quad): RDF.Quad {
  if (quad?.subject?.termType && quad.predicate?.termType && quad.object?.termType && quad.graph?.termType) return quad;
  throw inputError('usage', 'expected an RDF/JS quad, with a subject, a predicate, an object and a graph');
}
