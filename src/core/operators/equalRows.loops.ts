// `codes` number the keys of a bucket in order of first appearance, and `rows` are their rows' numbers in the table.
import { int, Ints, Memory, most } from '../loops/primitives';

/** Keeps the first or last row for each code in `picked`, which has the first `known` so far. */
export function pickRows(
  heap: Memory,
  codes: Ints,
  rows: Ints,
  count: int,
  isLast: int,
  picked: Ints,
  known: int,
): void {
  for (let i = 0, next = known; i < count; i++) {
    const code = codes[i];
    if (code === next) picked[next++] = rows[i];
    else if (isLast === 1) picked[code] = most(picked[code], rows[i]);
  }
}

/** Each row uses up one of the `counts` of its code. It keeps in `rows` those for which none is left, and counts them. */
export function useUpCounts(heap: Memory, codes: Ints, rows: Ints, count: int, counts: Ints): int {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const code = codes[i];
    if (code >= 0 && counts[code] > 0) counts[code] -= 1;
    else rows[kept++] = rows[i];
  }
  return kept;
}

/** The same from the last row up, but it keeps the rows that do use one up. They are left at the end of `rows`. */
export function takeLastOfEach(heap: Memory, codes: Ints, rows: Ints, count: int, counts: Ints): int {
  let first = count;
  for (let i = count - 1; i >= 0; i--) {
    if (counts[codes[i]] === 0) continue;
    counts[codes[i]] -= 1;
    first--;
    rows[first] = rows[i];
  }
  return count - first;
}
