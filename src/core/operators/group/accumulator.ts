import type { Batch } from '../../batch/batch';
import { Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import type { ColumnType } from '../../values/kinds';
import type { DecimalMark } from '../../values/numbers';

/** What to work out for each group, as data that can go to another thread. */
export type Aggregation =
  /** Without a column it counts rows, and with one its filled cells. */
  | { fn: 'count'; column?: number; origin: number }
  | { fn: 'sum' | 'mean' | 'median' | 'gcd'; column: number; origin: number; mark: DecimalMark }
  | { fn: 'min' | 'max'; column: number; type: ColumnType }
  | { fn: 'first' | 'last' | 'firstFilled'; column: number }
  /** The column holds lists of cells, and a group's result is all its lists in a row. */
  | { fn: 'joinLists'; column: number };

/**
 * Works out one aggregate for many groups at once. Groups are numbered from 0, and `size` is how many there are so far.
 * One accumulator takes rows and gives states; another merges the states, in the order of their rows, and gives results.
 */
export interface Accumulator {
  /** The memory that it takes. */
  readonly byteCount: number;
  /** How many filled cells it has passed over as not being numbers. */
  readonly leftOut?: number;
  add(batch: Batch, groups: Int32Array, size: number): void;
  states(size: number): Cells;
  merge(states: Cells, groups: Int32Array, size: number): void;
  results(size: number): Cells;
}

/** States that are `width` doubles for each group. */
export function cellsOfDoubles(heap: Heap, doubles: Float64Array, size: number, width: number): Cells {
  const start = heap.add(new Uint8Array(doubles.buffer, doubles.byteOffset, 8 * size * width));
  const cells = Cells.blank(heap, size);
  for (let group = 0; group < size; group++)
    cells.ends[group] = (cells.starts[group] = start + 8 * width * group) + 8 * width;
  return cells;
}

/** `plainOf` gives a plain number, or '' for an empty cell. */
export function numberCells(
  heap: Heap,
  size: number,
  { origin, mark }: { origin: number; mark: DecimalMark },
  plainOf: (group: number) => string,
): Cells {
  const cells = Cells.blank(heap, size, origin);
  for (let group = 0; group < size; group++)
    cells.setText(group, mark === '.' ? plainOf(group) : plainOf(group).replace('.', mark));
  return cells;
}
