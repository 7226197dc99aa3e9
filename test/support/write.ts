import { Dictionary } from '../../src/dictionary/dictionary.js';
import type { FactWriter } from '../../src/formats/format.js';
import type { Warning } from '../../src/model/diagnostics.js';
import type { Atom } from '../../src/model/program.js';

/** Runs a fact writer on ground atoms. */
export async function write(
  writer: FactWriter,
  atoms: readonly Atom[],
): Promise<{ text: string; warnings: Warning[] }> {
  const dictionary = await Dictionary.create();
  try {
    const batches = atoms.map(({ predicate, args }) => ({
      predicate: dictionary.encode(predicate),
      arity: args.length,
      size: 1,
      ids: Uint32Array.from(args, (arg) => dictionary.encode(arg)),
    }));
    const arities = new Map(
      atoms.map(({ predicate, args }) => [args.length, 'value' in predicate ? predicate.value : '']),
    );
    const warnings: Warning[] = [];
    const context = {
      dictionary,
      arities,
      prefixes: new Map(),
      onWarning: (warning: Warning) => warnings.push(warning),
    };
    return { text: Buffer.concat([...writer(batches, context)]).toString(), warnings };
  } finally {
    dictionary.dispose();
  }
}
