import { sum, withRoom } from '../../arrays';
import { Batch } from '../../batch/batch';
import { differingFlags, flaggedRows, rowRange, type Cells } from '../../batch/cells';
import { newRows, type Dictionary } from '../../batch/dictionary';
import type { Key } from '../../batch/keys';
import { gatherDoubles } from '../../batch/lists.loops';
import { comparable } from '../../values/kinds';
import type { TaskContext } from '../../execute/plan';
import { bucketDictionary } from '../keyBuckets';
import type { Accumulator } from './accumulator';
import { CellStore } from './cellStore';

/** A cell that equals the first of its group by value, but is written differently. */
export interface Unlike {
  position: number;
  column: number;
  text: string;
  firstText: string;
}

export function earliest(found: ReadonlyArray<Unlike | undefined>): Unlike | undefined {
  return found.reduce((a, b) => (!a || (b && b.position < a.position) ? b : a), undefined);
}

/** Copying more than this many into the heap at once would only make it grow. */
const GROUPS_AT_ONCE = 2 ** 15;

/** The groups that one task has met, in order of first appearance. */
export class Groups {
  readonly dictionary: Dictionary;
  /** The earliest that it has met. */
  unlike: Unlike | undefined;
  private readonly labels: CellStore[];
  private positions = new Float64Array(16);

  constructor(
    private readonly context: TaskContext,
    private readonly key: Key,
    readonly accumulators: readonly Accumulator[],
  ) {
    this.dictionary = bucketDictionary(context);
    this.labels = key.columns.map(() => new CellStore());
  }

  get byteCount(): number {
    return sum([this.dictionary, ...this.labels, ...this.accumulators].map(({ byteCount }) => byteCount));
  }

  get listedBytes(): number {
    return sum(this.accumulators.map(({ listedBytes = 0 }) => listedBytes));
  }

  /** The group of each row. `labels` are the rows' cells in the key's columns. */
  assign(keys: Cells, labels: readonly Cells[], positions: Float64Array): Int32Array {
    const { dictionary } = this;
    const known = dictionary.size;
    const groups = dictionary.encode(keys);
    const rows = newRows(keys.heap, groups, known, dictionary.size);
    this.positions = withRoom(this.positions, dictionary.size);
    gatherDoubles(keys.heap, positions, rows, rows.length, this.positions.subarray(known, dictionary.size));
    this.labels.forEach((store, index) => {
      store.append(labels[index].select(rows));
      if (rows.length < groups.length && this.key.columns[index].type !== 'text')
        this.findUnlike(index, labels[index], groups, positions);
    });
    return groups;
  }

  /** Visits one row for each group, some at a time: its key, its labels, and a state from each accumulator. */
  forEachWithStates(visit: (rows: Batch) => void): void {
    const { heap } = this.context;
    const { size } = this.dictionary;
    const states = this.accumulators.map((one) => one.states(size));
    const nextKeys = this.dictionary.entries(heap);
    const mark = heap.mark();
    for (let from = 0; from < size; from += GROUPS_AT_ONCE) {
      const groups = rowRange(heap, from, Math.min(size, from + GROUPS_AT_ONCE));
      const columns = [
        nextKeys(groups.length),
        ...this.labels.map((store) => store.cells(heap, groups)),
        ...states.map((cells) => cells.select(groups)),
      ];
      visit(
        new Batch(heap, groups.length, { columns, positions: this.positions.subarray(from, from + groups.length) }),
      );
      heap.release(mark);
    }
  }

  /** One row for each of `size` groups: its labels, and a result from each accumulator. */
  results(size: number): Batch {
    const { heap } = this.context;
    const columns = [
      ...this.labels.map((store) => store.cells(heap)),
      ...this.accumulators.map((one) => one.results(size)),
    ];
    return new Batch(heap, size, { columns, positions: this.positions.subarray(0, size) });
  }

  private findUnlike(index: number, labels: Cells, groups: Int32Array, positions: Float64Array): void {
    const store = this.labels[index];
    const { column } = this.key.columns[index];
    const firsts = store.cells(labels.heap, groups);
    for (const row of flaggedRows(labels.heap, differingFlags(labels, firsts))) {
      if (positions[row] >= (this.unlike?.position ?? Infinity)) continue;
      const text = comparable(labels.text(row));
      const firstText = comparable(firsts.text(row));
      const isSame = this.key.ignoreCase ? text.toLowerCase() === firstText.toLowerCase() : text === firstText;
      if (!isSame) this.unlike = { position: positions[row], column, text, firstText };
    }
  }
}
