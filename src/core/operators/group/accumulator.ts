import type { Batch } from '../../batch/batch';
import { Cells, flaggedRows } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { gatherDoubles } from '../../batch/lists.loops';
import { figureText, type Figures } from '../../table/figures';
import { doubleText } from '../../values/decimals';
import { POWERS_OF_TEN } from '../../values/doubles';
import { writeDurationIn } from '../../values/durationPattern';
import type { ColumnType } from '../../values/kinds';
import { NUMBER_BYTES } from '../../values/writeNumber';
import { spellFigures, writeShortFigures } from './group.loops';

/** What to work out for each group, as data that can go to another thread. */
export type Aggregation =
  /** Without a column it counts rows, and with one its filled cells. */
  | { fn: 'count'; column?: number; origin: number }
  | ({ fn: 'sum' | 'mean' | 'median' | 'gcd' } & Figures)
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
  /** The part of that which grows with the rows, however few the groups are. */
  readonly listedBytes?: number;
  add(batch: Batch, groups: Int32Array, size: number): void;
  states(size: number): Cells;
  merge(states: Cells, groups: Int32Array, size: number): void;
  results(size: number): Cells;
}

/** States that are `width` doubles for each group. */
export function cellsOfDoubles(heap: Heap, doubles: Float64Array, size: number, width: number): Cells {
  const start = heap.add(new Uint8Array(doubles.buffer, doubles.byteOffset, 8 * size * width));
  return Cells.ofWidth(heap, start, 8 * width, size);
}

/** `plainOf` gives a plain number, which for a duration is its milliseconds, or '' for an empty cell. */
export function numberCells(
  heap: Heap,
  size: number,
  figures: Omit<Figures, 'column'>,
  plainOf: (group: number) => string,
): Cells {
  const { origin, duration } = figures;
  const cells = Cells.blank(heap, size, origin);
  for (let group = 0; group < size; group++) {
    const plain = plainOf(group);
    if (duration && plain !== '') cells.setText(group, writeDurationIn(duration, Number(plain)));
    else cells.setText(group, figureText(plain, figures));
  }
  return cells;
}

/** The same for results that are mostly doubles. `plainOf` is asked only for those that are NaN. */
export function doubleCells(
  heap: Heap,
  values: Float64Array,
  figures: Omit<Figures, 'column'>,
  plainOf: (group: number) => string = () => '',
): Cells {
  const { length: size } = values;
  const textOf = (group: number): string => doubleText(values[group]) || plainOf(group);
  if (figures.duration) return numberCells(heap, size, figures, textOf);
  const { origin, mark, places = 0 } = figures;
  const cells = Cells.blank(heap, size, origin);
  const isLeft = heap.flags(size);
  heap.reserve((NUMBER_BYTES + places) * size);
  heap.top = writeShortFigures(
    heap,
    values,
    size,
    mark.charCodeAt(0),
    places,
    POWERS_OF_TEN,
    heap.top,
    cells.starts,
    cells.ends,
    isLeft,
  );
  const groups = flaggedRows(heap, isLeft);
  const long = heap.doubles(groups.length);
  gatherDoubles(heap, values, groups, groups.length, long);

  // One string for all the others takes a fraction of the time that one for each does.
  const joined = Cells.ofTexts(heap, [`${long.join(' ')} `]);
  const others = Cells.blank(heap, groups.length, origin);
  const hasLetter = heap.flags(groups.length);
  const target = heap.take(joined.ends[0] - joined.starts[0] + places * groups.length);
  spellFigures(
    heap,
    joined.starts[0],
    groups.length,
    mark.charCodeAt(0),
    places,
    target,
    others.starts,
    others.ends,
    hasLetter,
  );
  for (const i of flaggedRows(heap, hasLetter)) others.setText(i, figureText(textOf(groups[i]), figures));
  return cells.patched(groups, others);
}
