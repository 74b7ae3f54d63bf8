import { DAY } from '../../values/dateLayout';
import { compareDecimals } from '../../values/decimals';
import { DOUBLE_DIGITS, POWERS_OF_TEN } from '../../values/doubles';
import { CODE, EMPTY, KIND_OF, type ColumnType, type ValueType } from '../../values/kinds';
import { LONG } from '../../values/plainNumbers.loops';
import type { Batch } from '../batch';
import { flaggedRows, type Cells } from '../cells';
import { distinctCells } from '../dictionary';
import type { Heap } from '../heap';
import { fillUnflagged, nextWithByte } from '../lists.loops';
import { comparableCells } from '../texts';
import { valuesAs, type Values } from '../values';
import { rankTexts } from './collation';
import { areMultiples, findBounds, placeByRank, subtractFrom, writeBits, writeUnits } from './order.loops';
import { orderBy, type SortKey } from './radix';

export interface ColumnOrdering {
  column: number;
  type: ColumnType;
  isDescending?: boolean;
  locale?: string;
}

/** Rows are ordered by some of their columns, or by their positions. */
export type Ordering = ColumnOrdering[] | 'positions';

/** The rows of a batch in order. Ties keep the order that they have. */
export function sortedRows(batch: Batch, ordering: Ordering): Int32Array {
  const { heap, count } = batch;
  const keys =
    ordering === 'positions'
      ? numberKeys(heap, batch.positions!, heap.flags(count).fill(1), 0)
      : ordering.flatMap((by) => sortKeys(batch.cells(by.column), by));
  return orderBy(heap, keys, count);
}

/** For each cell, 1 if it has a value to order or calculate by. A code counts as a number. */
export function valueFlags(values: Values, type: ValueType): Uint8Array {
  return values.flagsOfKinds((kind) => isValueKind(kind, type));
}

function isValueKind(kind: number, type: ValueType): boolean {
  return kind === KIND_OF[type] || (type === 'number' && kind === CODE);
}

/** Keys that put a column's values in order, then its cells of other types, then its empty cells. */
export function sortKeys(cells: Cells, { type, isDescending = false, locale }: ColumnOrdering): SortKey[] {
  if (type === 'text') return [textKey(cells, isDescending, locale)];
  const { heap, count } = cells;
  const values = valuesAs(cells, type);
  const isValue = valueFlags(values, type);
  let keys = numberKeys(heap, values.values, isValue, type === 'date' ? 0 : values.scale);
  if (values.hasLongNumbers && type === 'number') keys = [exactKey(values, isValue, orderBy(heap, keys, count))];
  if (values.nanos && type === 'date') keys.push(...numberKeys(heap, Float64Array.from(values.nanos), isValue, 0));
  if (isDescending) for (const key of keys) subtractFrom(heap, key.values, count, (key.size - 1) | 0);
  if (nextWithByte(heap, isValue, 0, 0, count) === count) return keys;

  const otherRows = flaggedRows(
    heap,
    values.flagsOfKinds((kind) => kind !== EMPTY && !isValueKind(kind, type)),
  );
  const others = otherRows.length > 0 ? textKey(cells.select(otherRows), isDescending, locale) : undefined;
  const size = (others?.size ?? 0) + 2;
  const places = heap.ints(count);
  fillUnflagged(heap, isValue, count, size - 1, places);
  otherRows.forEach((row, i) => (places[row] = 1 + others!.values[i]));
  return [{ values: places, size }, ...keys];
}

/** Empty cells get the greatest number. */
export function textKey(cells: Cells, isDescending: boolean, locale?: string): SortKey {
  const texts = comparableCells(cells);
  const { codes, firstRows } = distinctCells(texts);
  const { ranks, size } = rankTexts(texts.select(firstRows), locale);
  placeByRank(cells.heap, codes, codes.length, ranks, size, Number(isDescending));
  return { values: codes, size: size + 1 };
}

/** Keys from the values counted in their last decimal place, where those are whole; else from their bits. */
function numberKeys(heap: Heap, values: Float64Array, isValue: Uint8Array, scale: number): SortKey[] {
  const { length: count } = values;
  const bounds = heap.doubles(2);
  findBounds(heap, values, isValue, count, bounds);
  const [lowest, highest] = bounds;
  if (lowest > highest) return [];
  // Whole days and seconds make shorter keys. The unit is 0 if a value has a fraction that the scale does not cover.
  const unit = scale > 0 ? 1 : ([DAY, 1000, 1].find((one) => areMultiples(heap, values, isValue, count, one)) ?? 0);
  const factor = unit === 0 || scale > DOUBLE_DIGITS ? Infinity : POWERS_OF_TEN[scale] / unit;
  const high = heap.ints(values.length);
  const low = heap.ints(values.length);
  if (!(Math.max(-lowest, highest) * factor < 1e15)) {
    writeBits(heap, new Int32Array(values.buffer, values.byteOffset, 2 * count), isValue, count, high, low);
    return [high, low].map((half) => ({ values: half, size: 2 ** 32 }));
  }
  const first = Math.round(lowest * factor);
  const size = Math.round(highest * factor) - first + 1;
  writeUnits(heap, values, isValue, count, factor, first, high, low);
  return [
    { values: high, size: Math.ceil(size / 2 ** 32) },
    { values: low, size: Math.min(size, 2 ** 32) },
  ];
}

/** Ranks numbers that may be too long for a double. `order` is by their doubles; where those tie, the digits decide. */
function exactKey(numbers: Values, isValue: Uint8Array, order: Int32Array): SortKey {
  const { values, places, cells } = numbers;
  const ranks = cells.heap.ints(order.length).fill(0);
  const rows = order.filter((row) => isValue[row] === 1);
  let size = 0;
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    let hasLong = places[rows[start]] === LONG;
    for (; end < rows.length && values[rows[end]] === values[rows[start]]; end++)
      hasLong ||= places[rows[end]] === LONG;
    if (!hasLong || end - start === 1) {
      for (let i = start; i < end; i++) ranks[rows[i]] = size;
    } else {
      const tied = Array.from(rows.subarray(start, end), (row) => ({ row, exact: numbers.exact(row) }));
      tied.sort((a, b) => compareDecimals(a.exact, b.exact));
      tied.forEach(
        ({ row, exact }, i) => (ranks[row] = size += Number(i > 0 && compareDecimals(tied[i - 1].exact, exact) !== 0)),
      );
    }
    size++;
  }
  return { values: ranks, size: size + 1 };
}
