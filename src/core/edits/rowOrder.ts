import { lastAtMost } from '../arrays';
import type { IdRanges } from './edit';

/** A list of distinct ids, held as runs of consecutive ones, so its cost follows the edits and not the rows. */
export class RowOrder {
  private positions?: number[];
  private byId?: { firstIds: number[]; runs: number[] };

  /** `runs` are pairs of a first id and the id after the last, in list order. */
  constructor(public runs: number[]) {}

  static upTo(length: number): RowOrder {
    return new RowOrder(length ? [0, length] : []);
  }

  get length(): number {
    return this.runPositions[this.runs.length / 2];
  }

  at(position: number): number {
    const run = lastAtMost(this.runPositions, position);
    return this.runs[2 * run] + position - this.runPositions[run];
  }

  /** -1 if the id is not in the list. */
  positionOf(id: number): number {
    const { runs } = this;
    if (!this.byId) {
      const sorted = Array.from({ length: runs.length / 2 }, (_, run) => run).sort((a, b) => runs[2 * a] - runs[2 * b]);
      this.byId = { runs: sorted, firstIds: sorted.map((run) => runs[2 * run]) };
    }
    const run = this.byId.runs[lastAtMost(this.byId.firstIds, id)];
    return id >= runs[2 * run] && id < runs[2 * run + 1] ? this.runPositions[run] + id - runs[2 * run] : -1;
  }

  slice(from = 0, to = this.length): Int32Array {
    return this.copyInto(new Int32Array(to - from), from);
  }

  /** Fills `ids` with those from position `from` on. */
  copyInto(ids: Int32Array, from: number): Int32Array {
    const positions = this.runPositions;
    const to = from + ids.length;
    for (let run = lastAtMost(positions, from), position = from; position < to; run++) {
      const shift = this.runs[2 * run] - positions[run];
      for (const end = Math.min(to, positions[run + 1]); position < end; position++)
        ids[position - from] = position + shift;
    }
    return ids;
  }

  /**
   * The ids below `limit` are in ascending order. Returns what finds the first of them that is at least a given id.
   * Where there is none, that gives the id -1 and the length of the list.
   */
  finderFrom(limit: number): (id: number) => { id: number; position: number } {
    const { runs, runPositions } = this;
    const own = [...runPositions.keys()].filter((run) => runs[2 * run] < limit);
    const lastIds = [-1, ...own.map((run) => runs[2 * run + 1] - 1)];
    return (wanted) => {
      const run = own.at(lastAtMost(lastIds, wanted - 1));
      if (run === undefined) return { id: -1, position: this.length };
      const id = Math.max(wanted, runs[2 * run]);
      return { id, position: runPositions[run] + id - runs[2 * run] };
    };
  }

  /** Puts `count` ids from `firstId` on beside `anchor`, or at the end if the list lacks it. */
  insert(anchor: number, side: 'before' | 'after', firstId: number, count: number): void {
    const { runs } = this;
    let at = 0;
    while (at < runs.length && !(anchor >= runs[at] && anchor < runs[at + 1])) at += 2;
    const cut = anchor + (side === 'after' ? 1 : 0);
    const added = [firstId, firstId + count];
    const pieces = at < runs.length ? [[runs[at], cut], added, [cut, runs[at + 1]]] : [added];
    this.replaceRuns(runs.toSpliced(at, 2, ...pieces.filter(([first, end]) => first < end).flat()));
  }

  remove(ranges: IdRanges): void {
    const kept: number[] = [];
    for (let at = 0; at < this.runs.length; at += 2) {
      let first = this.runs[at];
      const end = this.runs[at + 1];
      for (let i = lastAtMost(ranges, first) & ~1; i < ranges.length && ranges[i] < end; i += 2) {
        if (ranges[i] > first) kept.push(first, ranges[i]);
        first = Math.max(first, ranges[i + 1]);
      }
      if (first < end) kept.push(first, end);
    }
    this.replaceRuns(kept);
  }

  private replaceRuns(runs: number[]): void {
    this.runs = runs;
    this.positions = this.byId = undefined;
  }

  /** Where each run starts in the list, then the length. */
  private get runPositions(): number[] {
    if (this.positions) return this.positions;
    const positions = [0];
    for (let at = 0; at < this.runs.length; at += 2)
      positions.push(positions[at / 2] + this.runs[at + 1] - this.runs[at]);
    return (this.positions = positions);
  }
}
