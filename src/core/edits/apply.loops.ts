import { Doubles, flag, int, Ints, Memory } from '../loops/primitives';

/** Gives each row its id as its position. Returns 1 if the ids are just those from `first` on, in order. */
export function placeByIds(heap: Memory, ids: Ints, count: int, first: int, positions: Doubles): int {
  let differences = 0;
  for (let row = 0; row < count; row++) {
    positions[row] = ids[row];
    differences |= ids[row] ^ (first + row);
  }
  return flag(differences === 0);
}
