import { POWERS_OF_TEN } from '../values/doubles';
import type { ExactSums } from '../values/exactSums';
import { addLongNumbers, addShortNumbers } from '../values/exactSums.loops';
import { LONG } from '../values/plainNumbers.loops';
import { valueFlags } from './order/sortKeys';
import type { Values } from './values';

/** Adds each cell that is of the type to the sum of its group. A code counts as a number. */
export function addUp(
  sums: ExactSums,
  numbers: Values,
  groups: Int32Array,
  type: 'number' | 'duration' = 'number',
): void {
  const { values, places, cells } = numbers;
  const { heap, count } = cells;
  const left = heap.ints(count);
  const leftCount = addShortNumbers(
    heap,
    valueFlags(numbers, type),
    values,
    places,
    groups,
    count,
    sums.limbs,
    POWERS_OF_TEN,
    left,
  );
  let rows = left.subarray(0, leftCount);
  const marks = new Set<string>();
  if (leftCount > 0 && type === 'number') cells.forEachFilledRun(({ spelling }) => marks.add(spelling.decimal));
  if (marks.size === 1) {
    const mark = [...marks][0].charCodeAt(0);
    rows = rows.subarray(
      0,
      addLongNumbers(heap, cells.starts, cells.ends, rows, leftCount, mark, groups, sums.limbs, POWERS_OF_TEN),
    );
  }
  for (const row of rows) {
    if (places[row] === LONG) sums.addDecimal(groups[row], 1, numbers.exact(row));
    else sums.add(groups[row], values[row], places[row]);
  }
}
