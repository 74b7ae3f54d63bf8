import { readLimbs, type ExactSums } from '../values/exactSums';
import { CODE, NUMBER } from '../values/kinds';
import { LONG } from '../values/plainNumbers';
import type { Values } from './values';

/** Adds each cell that is a number or a code to the sum of its group. */
export function addUp(sums: ExactSums, numbers: Values, groups: Int32Array): void {
  const { kinds, values, places } = numbers;
  for (let row = 0; row < groups.length; row++) {
    if (kinds[row] !== NUMBER && kinds[row] !== CODE) continue;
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
