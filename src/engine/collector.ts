import { RelationField, Rows } from '../../assembly/kernel/abi.js';
import type { TermId } from '../model/ids.js';
import type { Kernel, RelationId } from './kernel.js';

/**
 * Groups the matches of a collection. Each row of `matches` starts with the values of the variables shared with the
 * rule, which name its group, and ends with the item to collect.
 */
export class Collector {
  private groups = new Map<string, TermId[]>();
  private rowsRead = 0;
  private mergesSeen = 0;
  /** How many matches there were, in all, when a group was collected. */
  private readonly closedAt = new Map<string, number>();

  constructor(
    private readonly kernel: Kernel,
    private readonly matches: RelationId,
    private readonly keyLength: number,
  ) {}

  /** The items of a group, in the order in which they were found. */
  collect(key: Uint32Array): readonly TermId[] {
    this.catchUp();
    const name = key.join();
    this.closedAt.set(name, this.rowsRead);
    return this.groups.get(name) ?? [];
  }

  /** Whether a match came after its group was collected. */
  isLate(match: Uint32Array): boolean {
    const closedAt = this.closedAt.get(match.subarray(0, this.keyLength).join());
    return closedAt !== undefined && (this.kernel.findRow(this.matches, match) as number) >= closedAt;
  }

  private catchUp(): void {
    const merges = this.kernel.exports.listMergedTerms();
    if (merges !== this.mergesSeen) {
      this.mergesSeen = merges;
      this.groups = new Map();
      this.rowsRead = 0;
    }
    for (const { arity, ids } of this.kernel.pieces(this.matches, Rows.Current, this.rowsRead)) {
      for (let at = 0; at < ids.length; at += arity) {
        const name = ids.subarray(at, at + this.keyLength).join();
        const group = this.groups.get(name);
        if (group) group.push(ids[at + arity - 1]);
        else this.groups.set(name, [ids[at + arity - 1]]);
      }
    }
    this.rowsRead = this.kernel.field(this.matches, RelationField.Rows);
  }
}
