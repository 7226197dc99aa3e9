import type { ProgramFormat } from '../formats/options.js';
import { programWriterFor } from '../formats/table.js';
import { inputError, type Warning } from '../model/diagnostics.js';
import { LIMITS } from '../model/limits.js';
import { formatOf, readProgram } from './documents.js';
import { toDocuments, type Document, type Documents } from './sources.js';

export interface TranslateOptions {
  readonly to: ProgramFormat;
  /** Write every triple as `tr(s, p, o)`. That also happens when some predicate or class is not an IRI. */
  readonly tr?: boolean;
  readonly onWarning?: (warning: Warning) => void;
}

/** The same knowledge in another syntax. What that syntax cannot express is an `InputError` at the statement. */
export async function translate(input: Documents, { to, tr, onWarning }: TranslateOptions): Promise<string> {
  const write = await programWriterFor(to);
  const documents = toDocuments(input);
  const [given, { adapted }] = await Promise.all([
    readProgram(documents, { onWarning }),
    import('../formats/adaptation.js'),
  ]);
  const ontologies = new Set(documents.filter(isOntology).map(({ name }) => name ?? '<input>'));
  const program = adapted(given, { to, tr, ontologies, onWarning });
  const parts: string[] = [];
  let length = 0;
  for (const part of write(program)) {
    parts.push(part);
    length += part.length;
    if (length > LIMITS.textBytes) {
      throw inputError('too-large', `the translation is longer than the limit of ${LIMITS.textBytes / 2 ** 20} MiB`);
    }
  }
  return parts.join('');
}

function isOntology(document: Document): boolean {
  const format = formatOf(document);
  return ['ofn', 'owx', 'owl'].includes(format) || document.ontology === true;
}
