import { Dictionary } from '../dictionary/dictionary.js';
import type { ReadContext } from '../formats/format.js';
import type { Format, ReadOptions } from '../formats/options.js';
import { formatOfName, readerFor } from '../formats/table.js';
import { Input, type Source } from '../input/input.js';
import { inputError, type Warning } from '../model/diagnostics.js';
import type { FactSink } from '../model/ids.js';
import { pinBlanks } from '../model/blanks.js';
import { atom, commonTop, emptyProgram, normalAtom, tripleAtom, type Fact, type Program } from '../model/program.js';
import type { Term } from '../model/term.js';
import { toDocuments, type Documents } from './sources.js';

export function formatOf({ format, name }: ReadOptions): Format {
  const found = format ?? (name === undefined ? 'n3' : formatOfName(name));
  if (found) return found;
  throw inputError(
    'usage',
    `the name ${name} does not tell its format; give one with --from, or the option \`format\``,
  );
}

export async function readDocument(
  source: Source,
  context: ReadContext,
  onChunk?: () => void | Promise<void>,
): Promise<Program> {
  const read = await readerFor(formatOf(context), context.ontology);
  return read(new Input(source, { name: context.name, encoding: context.encoding, onChunk }), context);
}

/** All documents as one program with its facts as objects, for work that is not a chase. */
export async function readProgram(
  input: Documents,
  { onWarning }: { onWarning?: (warning: Warning) => void } = {},
): Promise<Program> {
  const dictionary = await Dictionary.create();
  const whole = emptyProgram();
  try {
    for (const { source, ...options } of toDocuments(input)) {
      dictionary.beginDocument();
      const sink = collectingSink(dictionary, whole.facts);
      const program = await readDocument(source, { ...options, sink });
      for (const fact of program.facts) sink.fact(fact);
      const rules = program.rules.map((rule) => pinBlanks(rule, dictionary));
      absorb(whole, { ...program, rules });
      for (const warning of program.warnings) onWarning?.(warning);
    }
  } finally {
    dictionary.dispose();
  }
  for (const warning of importWarnings(whole)) {
    whole.warnings.push(warning);
    onWarning?.(warning);
  }
  return whole;
}

/** Adds all of a program but its facts to another. */
export function absorb(whole: Program, part: Program): void {
  whole.top = commonTop(whole.top, part.top);
  whole.base ??= part.base;
  whole.una ||= part.una;
  for (const [prefix, namespace] of part.prefixes)
    if (!whole.prefixes.has(prefix)) whole.prefixes.set(prefix, namespace);
  for (const key of LISTS) for (const item of part[key]) (whole[key] as unknown[]).push(item);
}

const LISTS = [
  'rules',
  'constraints',
  'queries',
  'accumulators',
  'declared',
  'ontologyIris',
  'imports',
  'warnings',
] as const;

export function importWarnings({ imports, ontologyIris }: Pick<Program, 'imports' | 'ontologyIris'>): Warning[] {
  const bare = (iri: string): string => iri.replace(/[#/]$/, '');
  const present = new Set(ontologyIris.map(bare));
  return imports
    .filter(({ iri }) => !present.has(bare(iri)))
    .map(({ iri, place }) => ({
      code: 'import',
      message: `the imported ontology <${iri}> is not loaded, so answers may be incomplete; give its file as another input`,
      place,
    }));
}

function collectingSink(dictionary: Dictionary, facts: Fact[]): FactSink<Dictionary> {
  const termsAt = (ids: Uint32Array, at: number, count: number): Term[] =>
    Array.from(ids.subarray(at, at + count), (id) => dictionary.decode(id));
  return {
    dictionary,
    fact: (fact) => void facts.push(pinBlanks(fact, dictionary)),
    rows({ predicate, arity, size, ids }) {
      const name = dictionary.decode(predicate);
      for (let row = 0; row < size; row++)
        facts.push({ atoms: [normalAtom(atom(name, ...termsAt(ids, row * arity, arity)))] });
    },
    triples(ids) {
      for (let at = 0; at < ids.length; at += 3) {
        const [subject, predicate, object] = termsAt(ids, at, 3);
        facts.push({ atoms: [tripleAtom(subject, predicate, object)] });
      }
    },
  };
}
