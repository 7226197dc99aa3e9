import { INDEX_MASK, NO_TERM, TermKind } from '../../assembly/term.js';
import type { TermId } from '../model/ids.js';
import type { Blank } from '../model/term.js';
import { indexOf, kindOf, termId } from './ids.js';

/** A blank that remembers its id, because its label could also be one that some document uses. */
export class DecodedNull implements Blank {
  readonly kind = 'blank';
  readonly label: string;
  readonly #id: TermId;
  readonly #owner: object;

  constructor(id: TermId, owner: object) {
    this.label = `${kindOf(id) === TermKind.Blank ? 'b' : 'n'}${indexOf(id)}`;
    this.#id = id;
    this.#owner = owner;
  }

  /** NO_TERM unless `owner` decoded it. */
  static idOf(term: Blank, owner: object): TermId {
    return #id in term && term.#owner === owner ? term.#id : NO_TERM;
  }
}

/** The id that results show with this label, or NO_TERM. */
export function nullLabelled(label: string): TermId {
  const index = /^[bn][1-9]\d*$/.test(label) ? Number(label.slice(1)) : Infinity;
  return index > INDEX_MASK ? NO_TERM : termId(label[0] === 'b' ? TermKind.Blank : TermKind.Null, index);
}
