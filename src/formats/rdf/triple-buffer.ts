import type { FactSink, TermId } from '../../model/ids.js';
import type { Dictionary } from '../../dictionary/dictionary.js';
import type { Term } from '../../model/term.js';

const TRIPLES_PER_BATCH = 4096;

/** Encodes triples and hands them to the sink in batches. */
export class TripleBuffer {
  private readonly ids = new Uint32Array(3 * TRIPLES_PER_BATCH);
  private length = 0;
  /** After `;` and `,` the parser passes the same objects again. */
  private subject?: Term;
  private predicate?: Term;
  private subjectId: TermId = 0;
  private predicateId: TermId = 0;

  constructor(private readonly sink: FactSink<Dictionary>) {}

  add(subject: Term, predicate: Term, object: Term): void {
    if (subject !== this.subject) this.subjectId = this.encode((this.subject = subject));
    if (predicate !== this.predicate) this.predicateId = this.encode((this.predicate = predicate));
    const { ids, length } = this;
    ids[length] = this.subjectId;
    ids[length + 1] = this.predicateId;
    ids[length + 2] = this.encode(object);
    if ((this.length += 3) === ids.length) this.flush();
  }

  flush(): void {
    if (this.length > 0) this.sink.triples(this.ids.subarray(0, this.length));
    this.length = 0;
  }

  private encode(term: Term): TermId {
    const { dictionary } = this.sink;
    return term.kind === 'iri' ? dictionary.iri(term.value) : dictionary.encode(term);
  }
}
