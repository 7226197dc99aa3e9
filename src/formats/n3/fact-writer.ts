import { TermKind } from '../../../assembly/term.js';
import { indexOf, kindOf } from '../../dictionary/ids.js';
import { inputError } from '../../model/diagnostics.js';
import type { FactBatch, TermId } from '../../model/ids.js';
import { iri } from '../../model/term.js';
import { MERGED, OWL_SAME_AS } from '../../model/vocabulary.js';
import type { FactWriter, WriteContext } from '../format.js';
import { show, TermWriter, type Dialect } from './text.js';

export const writeN3Facts: FactWriter = (batches, context) => writeFacts('N3', batches, context);
export const writeTurtleFacts: FactWriter = (batches, context) => writeFacts('Turtle', batches, context);

const CHUNK_LENGTH = 2 ** 16;
const CACHE_BITS = 18;

/** One triple a line, so that the output can be cut, sorted and searched. */
function* writeFacts(dialect: Dialect, batches: Iterable<FactBatch>, context: WriteContext): Generator<Uint8Array> {
  const { dictionary, prefixes, arities } = context;
  const refuse = (what: string, format = dialect === 'Turtle' ? 'n3 or dlgp' : 'dlgp'): never => {
    throw inputError('unsupported', `${dialect} cannot express ${what}: write the result as ${format}`);
  };
  for (const [arity, name] of arities)
    if (arity !== 1 && arity !== 2) refuse(`${show(iri(name))}, which has ${arity} arguments`, 'dlgp or tsv');

  const writer = new TermWriter(dialect, prefixes, refuse);
  const nulls = new NullPlaces();
  writer.name = (term) => {
    if (term.kind === 'variable') return `?${term.name}`;
    nulls.note(dictionary.encode(term), writer.quoting > 0);
    return `_:${term.label}`;
  };
  const cachedIds = new Uint32Array(2 ** CACHE_BITS);
  const cachedTexts = new Array<string>(2 ** CACHE_BITS);
  const textOf = (id: TermId): string => {
    const slot = (id + Math.imul(kindOf(id), 0x9e37)) & (2 ** CACHE_BITS - 1);
    if (cachedIds[slot] !== id) {
      cachedTexts[slot] = writer.term(dictionary.decode(id));
      cachedIds[slot] = id;
    }
    return cachedTexts[slot];
  };

  const encoder = new TextEncoder();
  let text = writer.header();
  for (const { predicate, arity, size, ids } of batches) {
    if (size === 0) continue;
    const term = dictionary.decode(predicate);
    const verb = term.kind === 'iri' && term.value === MERGED ? iri(OWL_SAME_AS) : term;
    const middle = arity === 1 ? ` a ${writer.term(term)} .\n` : ` ${writer.verb(verb)} `;
    for (let at = 0; at < size * arity; at += arity) {
      if (dialect === 'Turtle' && kindOf(ids[at]) === TermKind.Literal)
        refuse(`${show(dictionary.decode(ids[at]))} as a subject`);
      text += arity === 1 ? textOf(ids[at]) + middle : `${textOf(ids[at])}${middle}${textOf(ids[at + 1])} .\n`;
      if (text.length < CHUNK_LENGTH) continue;
      yield encoder.encode(text);
      text = '';
    }
  }
  if (text) yield encoder.encode(text);
  if (nulls.crossBraces) context.onWarning?.({ code: 'quoted-null', message: CROSSING_NULL });
}

const CROSSING_NULL =
  'a blank node is written both inside and outside a quoted graph; read again as N3, they will be two nodes';

const OUTSIDE = 1;
const INSIDE = 2;

/** Notes where nulls have been written, in a byte each. N3 gives every pair of braces its own blank nodes. */
class NullPlaces {
  crossBraces = false;
  private places = new Uint8Array(0);

  note(id: TermId, quoted: boolean): void {
    const at = 2 * indexOf(id) + (kindOf(id) === TermKind.Null ? 1 : 0);
    if (at >= this.places.length) {
      const known = this.places;
      (this.places = new Uint8Array(2 * at + 1)).set(known);
    }
    if ((this.places[at] |= quoted ? INSIDE : OUTSIDE) === (INSIDE | OUTSIDE)) this.crossBraces = true;
  }
}
