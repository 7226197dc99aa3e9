import { indexOf, kindOf } from '../../dictionary/ids.js';
import type { TermId } from '../../model/ids.js';

/** A growing array of unsigned integers, all 0 at first. */
class Column {
  words = new Uint32Array(16);

  get(index: number): number {
    return index < this.words.length ? this.words[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.words.length) {
      const larger = new Uint32Array(Math.ceil(1.5 * index));
      larger.set(this.words);
      this.words = larger;
    }
    this.words[index] = value;
  }
}

export interface GroupedFact {
  readonly tag: number;
  readonly args: Uint32Array;
  /** Whether it ends its group. */
  readonly isLast: boolean;
}

/** Sorts facts into the groups that shared nulls connect. Facts are numbered from 1, so that 0 means none. */
export class NullGroups {
  private count = 0;
  private readonly args = new Column();
  private readonly ends = new Column();
  private readonly tags = new Column();
  /** A union-find forest. The root of a group is its first fact. */
  private readonly parents = new Column();
  /** By the kind and the index of a null, the first fact that has it. */
  private readonly firstFacts: Column[] = [];

  add(tag: number, args: Uint32Array, nulls: readonly TermId[]): void {
    let end = this.ends.get(this.count);
    const fact = ++this.count;
    for (const id of args) this.args.set(end++, id);
    this.ends.set(fact, end);
    this.tags.set(fact, tag);
    this.parents.set(fact, fact);
    for (const id of nulls) {
      const firsts = (this.firstFacts[kindOf(id)] ??= new Column());
      if (firsts.get(indexOf(id)) === 0) firsts.set(indexOf(id), fact);
      const [a, b] = [this.root(firsts.get(indexOf(id))), this.root(fact)];
      this.parents.set(Math.max(a, b), Math.min(a, b));
    }
  }

  /** Group after group. Groups, and the facts in each, keep their order. */
  *grouped(): Generator<GroupedFact> {
    const next = new Uint32Array(this.count + 1);
    for (let fact = this.count; fact > 0; fact--) {
      const root = this.root(fact);
      if (root !== fact) [next[fact], next[root]] = [next[root], fact];
    }
    for (let root = 1; root <= this.count; root++) {
      if (this.parents.get(root) !== root) continue;
      for (let fact = root; fact !== 0; fact = next[fact]) {
        const args = this.args.words.subarray(this.ends.get(fact - 1), this.ends.get(fact));
        yield { tag: this.tags.get(fact), args, isLast: next[fact] === 0 };
      }
    }
  }

  private root(fact: number): number {
    const parents = this.parents.words;
    while (parents[fact] !== fact) fact = parents[fact] = parents[parents[fact]];
    return fact;
  }
}
