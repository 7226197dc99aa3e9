import type { Input } from '../../input/input.js';
import type { Program } from '../../model/program.js';
import { N3Parser } from '../../n3/parse.js';
import { Translator } from '../../n3/translate.js';
import { checkQuantifier } from '../../n3/well-formed.js';
import type { ReadContext } from '../format.js';
import { TripleBuffer } from '../rdf/triple-buffer.js';

export async function readN3(input: Input, { sink, baseIRI, customBuiltins }: ReadContext): Promise<Program> {
  const facts = new TripleBuffer(sink);
  const parser: N3Parser = new N3Parser(
    { file: input.name, baseIRI },
    {
      statement: (triple) => translator.add(triple),
      quantifier: (quantifier) => checkQuantifier(quantifier, parser.locate),
    },
  );
  const translator = new Translator(facts, { locate: parser.locate, customBuiltins });
  for await (const chunk of input.textChunks()) parser.write(chunk);
  parser.end();
  facts.flush();
  return { ...translator.finish(), prefixes: parser.prefixes };
}
