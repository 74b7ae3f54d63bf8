import { POWERS_OF_TEN } from '../values/doubles';
import { readLimbs, type ExactSums } from '../values/exactSums';
import { addShortNumbers } from '../values/exactSums.loops';
import { LONG } from '../values/plainNumbers';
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
  for (const row of left.subarray(0, leftCount)) {
    if (places[row] === LONG) addLong(sums, numbers, row, groups[row]);
    else sums.add(groups[row], values[row], places[row]);
  }
}

function addLong(sums: ExactSums, numbers: Values, row: number, group: number): void {
  const { cells } = numbers;
  const limbs = readLimbs(
    cells.heap.bytes,
    cells.starts[row],
    cells.ends[row],
    cells.styleAt(row).spelling.decimal.charCodeAt(0),
  );
  if (limbs) sums.addLimbs(group, 1, limbs[0], limbs[1], limbs[2]);
  else sums.addDecimal(group, 1, numbers.exact(row));
}
