import { range, withRoom } from '../../arrays';
import { Batch } from '../../batch/batch';
import { emptyFlags, flaggedRows, type Cells } from '../../batch/cells';
import { Dictionary, UNKNOWN } from '../../batch/dictionary';
import { Heap } from '../../batch/heap';
import { addToEach } from '../../batch/lists.loops';
import { copyPackedRows, rowPlaces, unpackRows } from '../../batch/packedRows';
import type { TaskContext } from '../../execute/plan';
import { loadBuckets, piecesOf, type BucketRange } from '../../execute/spill';
import { itemsByGroup } from '../group/cellStore';
import { pickPlaces } from './join.loops';

/** The rows of a join's right table, or some of them, in one thread's memory and ready to be found by key. */
export class JoinIndex {
  rowCount = 0;
  /** The rows with code `c` are `items[starts[c]]` up to `items[starts[c + 1]]`. */
  byCode: { starts: Int32Array; items: Int32Array } = { starts: new Int32Array(2), items: new Int32Array() };
  /** For each code, how many left rows have had it, up to as many as it has rows. */
  uses = new Int32Array();
  private readonly store = new Heap();
  private readonly dictionary = new Dictionary();
  private places = new Int32Array(16);
  private codes = new Int32Array(16);
  private layout = '';

  /** `width` counts the columns that a row carries, with its list of extra cells. */
  constructor(
    private readonly context: TaskContext,
    private readonly width: number,
  ) {}

  /** Every row has a key of its own, so that a row's code is its number. */
  get isUnique(): boolean {
    return this.dictionary.size === this.rowCount;
  }

  get bytesPerRow(): number {
    return this.store.top / (this.rowCount || 1);
  }

  /** Forgets its rows, and takes those of a range. */
  load(range: BucketRange): this {
    const { context, store, dictionary } = this;
    const { heap } = context;
    store.release({ top: 0, used: 0 });
    if (heap.hasKernels) store.enableKernels();
    store.reserve(range.bytes + 8);
    dictionary.clear();
    this.rowCount = 0;
    const mark = heap.mark();
    for (const piece of piecesOf(range, 2 ** 20)) {
      for (const { layout, start, end } of loadBuckets(context, piece)) {
        const places = rowPlaces(heap, start, end);
        const count = this.rowCount;
        if (count === 0) dictionary.expect(Math.ceil((places.length * range.bytes) / (end - start)));
        (this.codes = withRoom(this.codes, count + places.length)).set(
          dictionary.encode(unpackRows(heap, layout, places).cells(0)),
          count,
        );
        const shift = store.top - start;
        store.bytes.set(heap.bytes.subarray(start, end), store.top);
        store.top += end - start;
        this.rowCount += places.length;
        this.places = withRoom(this.places, this.rowCount);
        addToEach(heap, places, places.length, shift, this.places.subarray(count, this.rowCount));
        this.layout = layout;
      }
      heap.release(mark);
    }
    this.byCode = itemsByGroup(heap, this.codes.subarray(0, this.rowCount), dictionary.size);
    this.uses = new Int32Array(dictionary.size);
    return this;
  }

  /** The code of each key, or UNKNOWN. */
  lookUp(keys: Cells, emptyMatches: boolean): Int32Array {
    const codes = this.dictionary.lookUp(keys);
    if (!emptyMatches) for (const row of flaggedRows(keys.heap, emptyFlags(keys))) codes[row] = UNKNOWN;
    return codes;
  }

  /** The rows that no left row has used, in their order. */
  unusedRows(): Int32Array {
    const { starts, items } = this.byCode;
    const isUsed = new Uint8Array(this.rowCount);
    this.uses.forEach((count, code) => {
      for (let i = starts[code]; i < starts[code] + count; i++) isUsed[items[i]] = 1;
    });
    return range(this.rowCount).filter((row) => isUsed[row] === 0);
  }

  /** Copies these rows into the task's heap. NO_ROW gives an empty one. The first column is the key. */
  rows(rows: Int32Array): Batch {
    const { heap } = this.context;
    const places = heap.ints(rows.length);
    const picks = heap.ints(rows.length);
    const count = pickPlaces(heap, rows, rows.length, this.places, places, picks);
    if (count === 0) return Batch.empty(heap, 1 + this.width, rows.length);
    const batch = unpackRows(heap, this.layout, copyPackedRows(this.store, places.subarray(0, count), heap));
    return count === rows.length ? batch : batch.select(picks);
  }
}
