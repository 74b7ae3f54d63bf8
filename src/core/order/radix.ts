/** One whole number for each row, from 0 up to `size`, that orders the rows. */
export interface SortKey {
  readonly values: Uint32Array;
  readonly size: number;
}

/** The widest key that is sorted in one pass: its counts still fit the processor's cache. */
const ONE_PASS = 2 ** 20;

/** The rows in order of the keys, the first key mattering most. Ties keep their order. It overwrites the keys. */
export function orderBy(keys: readonly SortKey[], rowCount: number): Int32Array {
  let order: Int32Array | undefined;
  let spare: Int32Array | undefined;
  for (const { values, size } of fused(keys).reverse()) {
    const bits = Math.ceil(Math.log2(Math.max(size, 2)));
    const isNarrow = size <= Math.min(ONE_PASS, 4 * rowCount);
    const step = isNarrow ? bits : Math.ceil(bits / Math.ceil(bits / (rowCount < 2 ** 14 ? 8 : 16)));
    for (let shift = 0; shift < bits; shift += step) {
      const sorted = spare ?? new Int32Array(rowCount);
      countingPass(values, shift, 2 ** step - 1, order, sorted);
      [order, spare] = [sorted, order];
    }
  }
  return order ?? new Int32Array(rowCount).map((_, row) => row);
}

/** Joins neighbouring keys into one wherever that saves a pass. */
function fused(keys: readonly SortKey[]): SortKey[] {
  const result: SortKey[] = [];
  for (const key of keys) {
    const last = result.at(-1);
    if (!last || last.size * key.size > 2 ** 32) {
      result.push(key);
      continue;
    }
    const { values } = last;
    for (let row = 0; row < values.length; row++) values[row] = values[row] * key.size + key.values[row];
    result[result.length - 1] = { values, size: last.size * key.size };
  }
  return result;
}

function countingPass(
  values: Uint32Array,
  shift: number,
  mask: number,
  order: Int32Array | undefined,
  sorted: Int32Array,
): void {
  const next = new Int32Array(mask + 2);
  for (let row = 0; row < values.length; row++) next[((values[row] >>> shift) & mask) + 1]++;
  for (let digit = 1; digit <= mask; digit++) next[digit] += next[digit - 1];
  for (let i = 0; i < values.length; i++) {
    const row = order === undefined ? i : order[i];
    sorted[next[(values[row] >>> shift) & mask]++] = row;
  }
}
