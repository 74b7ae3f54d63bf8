import { withRoom } from '../../arrays';
import type { Batch } from '../../batch/batch';
import { NO_ROW, stackCells, type Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { textKey, valueFlags } from '../../batch/order/sortKeys';
import { filledFlags } from '../../batch/texts';
import { valuesAs, type Values } from '../../batch/values';
import { compareDecimals } from '../../values/decimals';
import type { ColumnType, ValueType } from '../../values/kinds';
import type { Accumulator } from './accumulator';
import { CellStore, ListStore } from './cellStore';
import { findBestRows, keepImproving } from './group.loops';

/** An aggregate whose result is one of its group's cells, as it was written. That cell is also its state. */
abstract class Pick implements Accumulator {
  protected readonly picked = new CellStore();
  /** For each group, a row of the batch at hand. Between batches it is NO_ROW. */
  private rowOf = new Int32Array(0);

  constructor(
    protected readonly heap: Heap,
    private readonly column: number,
  ) {}

  get byteCount(): number {
    return this.picked.byteCount + this.rowOf.byteLength;
  }

  add(batch: Batch, groups: Int32Array, size: number): void {
    this.merge(batch.cells(this.column), groups, size);
  }

  states(size: number): Cells {
    return this.results(size);
  }

  abstract merge(cells: Cells, groups: Int32Array, size: number): void;

  results(size: number): Cells {
    this.picked.growTo(size);
    return this.picked.cells(this.heap);
  }

  /** Of the flagged rows of each group, the first with the lowest score times `sign`. Returns those rows, and their groups. */
  protected bestRows(
    groups: Int32Array,
    size: number,
    flags: Uint8Array,
    scores: Float64Array,
    sign = 1,
  ): [rows: Int32Array, groups: Int32Array] {
    const known = this.rowOf.length;
    const rowOf = (this.rowOf = withRoom(this.rowOf, size).fill(NO_ROW, known));
    const rows = this.heap.ints(groups.length);
    const met = this.heap.ints(groups.length);
    const count = findBestRows(this.heap, groups, flags, scores, sign, groups.length, rowOf, rows, met);
    this.picked.growTo(size);
    return [rows.subarray(0, count), met.subarray(0, count)];
  }
}

function compareTied(type: ValueType, values: Values, row: number, rival: Values): number {
  return type === 'number'
    ? compareDecimals(values.exact(row), rival.exact(0))
    : (values.nanos?.[row] ?? 0) - (rival.nanos?.[0] ?? 0);
}

/** The first cell, the first that is filled, or the last. */
export class FirstOrLast extends Pick {
  private isSet = new Uint8Array(16);

  constructor(
    heap: Heap,
    private readonly spec: { fn: string; column: number },
  ) {
    super(heap, spec.column);
  }

  merge(cells: Cells, groups: Int32Array, size: number): void {
    const { heap } = this;
    const { fn } = this.spec;
    const scores = heap.doubles(cells.count);
    for (let row = 0; row < scores.length; row++) scores[row] = fn === 'last' ? -row : 0;
    const [rows, met] = this.bestRows(
      groups,
      size,
      fn === 'firstFilled' ? filledFlags(cells) : heap.flags(cells.count).fill(1),
      scores,
    );
    const isSet = (this.isSet = withRoom(this.isSet, size));
    for (let i = 0; i < rows.length; i++) {
      if (fn === 'last' || isSet[met[i]] === 0) this.picked.set(met[i], cells, rows[i]);
      isSet[met[i]] = 1;
    }
  }
}

/** The least or greatest cell, in the column's own order. Of equal ones, it is the first. */
export class Extreme extends Pick {
  /** For a number or date, the score of each group's cell. It is NaN while there is none. */
  private best = new Float64Array(0);
  /** It has met values that a double does not tell from their neighbours. */
  private hasCloseValues = false;

  constructor(
    heap: Heap,
    private readonly spec: { fn: string; column: number; type: ColumnType },
  ) {
    super(heap, spec.column);
  }

  merge(cells: Cells, groups: Int32Array, size: number): void {
    const { type } = this.spec;
    if (type === 'text') this.mergeTexts(cells, groups, size);
    else this.mergeValues(cells, type, groups, size);
  }

  private mergeValues(cells: Cells, type: ValueType, groups: Int32Array, size: number): void {
    const { heap, picked } = this;
    const numbers = valuesAs(cells, type);
    const flags = valueFlags(numbers, type);
    const sign = this.spec.fn === 'max' ? -1 : 1;
    const known = this.best.length;
    const best = (this.best = withRoom(this.best, size).fill(NaN, known));
    const scores = numbers.values;
    const [rows, met] = this.bestRows(groups, size, flags, scores, sign);
    const improved = keepImproving(heap, rows, met, rows.length, scores, sign, best);
    for (let i = 0; i < improved; i++) picked.set(met[i], cells, rows[i]);
    this.hasCloseValues ||= type === 'number' ? numbers.hasLongNumbers : numbers.nanos !== undefined;
    // Where doubles tie, the digits of long numbers or the nanoseconds of dates decide.
    for (let row = 0; this.hasCloseValues && row < scores.length; row++) {
      if (flags[row] === 0 || sign * scores[row] !== best[groups[row]]) continue;
      const rival = valuesAs(picked.cells(heap, groups.subarray(row, row + 1)), type);
      if (sign * compareTied(type, numbers, row, rival) < 0) picked.set(groups[row], cells, row);
    }
  }

  private mergeTexts(cells: Cells, groups: Int32Array, size: number): void {
    const { heap, picked } = this;
    const isDescending = this.spec.fn === 'max';
    const scores = heap.doubles(cells.count);
    scores.set(textKey(cells, isDescending).values);
    const [rows, met] = this.bestRows(groups, size, filledFlags(cells), scores);
    const { values: ranks } = textKey(stackCells([picked.cells(heap, met), cells.select(rows)]), isDescending);
    for (let i = 0; i < rows.length; i++) if (ranks[rows.length + i] < ranks[i]) picked.set(met[i], cells, rows[i]);
  }
}

export class JoinedLists implements Accumulator {
  private readonly store = new ListStore();

  constructor(
    private readonly heap: Heap,
    private readonly column: number,
  ) {}

  get byteCount(): number {
    return this.store.byteCount;
  }

  add(batch: Batch, groups: Int32Array): void {
    this.merge(batch.cells(this.column), groups);
  }

  states(size: number): Cells {
    return this.results(size);
  }

  merge(lists: Cells, groups: Int32Array): void {
    this.store.add(lists, groups);
  }

  results(size: number): Cells {
    return this.store.lists(this.heap, size);
  }
}
