import type { ProgramFormat } from '../formats/options.js';
import { programWriterFor } from '../formats/table.js';
import { inputError, type Warning } from '../model/diagnostics.js';
import { LIMITS } from '../model/limits.js';
import { readProgram } from './documents.js';
import type { Documents } from './sources.js';

export interface TranslateOptions {
  readonly to: ProgramFormat;
  /** Write every triple as `tr(s, p, o)`. That also happens when some predicate or class is not an IRI. */
  readonly tr?: boolean;
  readonly onWarning?: (warning: Warning) => void;
}

/** The same knowledge in another syntax. What that syntax cannot express is an `InputError` at the statement. */
export async function translate(input: Documents, { to, tr, onWarning }: TranslateOptions): Promise<string> {
  const write = await programWriterFor(to);
  let program = await readProgram(input, { onWarning });
  if (to !== 'n3' && to !== 'pnf') {
    const [{ withoutSets }, { hasVariablePredicate, withTr }] = await Promise.all([
      import('../analysis/sets.js'),
      import('../n3/translate.js'),
    ]);
    // The translation of sets does not end under gringo's Skolem chase, so that writer is left to refuse them.
    if (to !== 'asp') program = withoutSets(program);
    if (tr || hasVariablePredicate(program)) program = withTr(program);
  }
  if (program.una && to !== 'dlgp' && program.rules.some(({ head }) => head.some(({ kind }) => kind === 'equal'))) {
    onWarning?.({
      code: 'una',
      message: `${to} cannot state unique names, so merging two constants is no error there`,
    });
  }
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
