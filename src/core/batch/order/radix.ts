import { rowRange } from '../cells';
import type { Heap } from '../heap';
import { appendDigit, countingPass } from './order.loops';

/** One whole number for each row, from 0 up to `size`, that orders the rows. The numbers count as unsigned. */
export interface SortKey {
  readonly values: Int32Array;
  readonly size: number;
}

/** The rows in order of the keys, the first key mattering most. Ties keep their order. It overwrites the keys. */
export function orderBy(heap: Heap, keys: readonly SortKey[], rowCount: number): Int32Array {
  let order = rowRange(heap, 0, rowCount);
  let spare = heap.ints(rowCount);
  // A pass costs as much for its counts as for its rows, so few rows call for narrow digits.
  const widest = Math.max(4, Math.min(16, Math.floor(Math.log2(rowCount + 1))));
  const counts = heap.ints(2 ** widest + 1);
  for (const { values, size } of fused(heap, keys).reverse()) {
    const bits = Math.ceil(Math.log2(size));
    const step = Math.ceil(bits / Math.ceil(bits / widest));
    for (let shift = 0; shift < bits; shift += step) {
      countingPass(heap, values, rowCount, shift, (1 << step) - 1, counts, order, spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** Joins neighbouring keys into one wherever that saves a pass. */
function fused(heap: Heap, keys: readonly SortKey[]): SortKey[] {
  const result: SortKey[] = [];
  for (const key of keys.filter(({ size }) => size > 1)) {
    const last = result.at(-1);
    if (!last || last.size * key.size > 2 ** 32) {
      result.push(key);
      continue;
    }
    const { values } = last;
    appendDigit(heap, values, values.length, key.size, key.values);
    result[result.length - 1] = { values, size: last.size * key.size };
  }
  return result;
}
