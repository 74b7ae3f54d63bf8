// records.ts says how a record is indexed.
import { int, Ints, Memory } from '../loops/primitives';

/** The range from one field to another in each record. Returns how many lack the last, whose ranges are empty. */
export function findFields(
  heap: Memory,
  recordStarts: Ints,
  indexes: Ints,
  cellCounts: Ints,
  count: int,
  field: int,
  last: int,
  delimiterLength: int,
  starts: Ints,
  ends: Ints,
): int {
  const words = heap.words;
  let lacking = 0;
  for (let row = 0; row < count; row++) {
    if (last < cellCounts[row]) {
      const index = indexes[row];
      const shift = recordStarts[row] - words[index];
      starts[row] = shift + words[index + field];
      ends[row] = shift + words[index + last + 1] - delimiterLength;
    } else {
      starts[row] = 0;
      ends[row] = 0;
      lacking++;
    }
  }
  return lacking;
}

/** Gives `origin` for each record that has the field, and 0 for the others. */
export function fillWhereFields(
  heap: Memory,
  cellCounts: Ints,
  count: int,
  field: int,
  origin: int,
  origins: Ints,
): void {
  for (let row = 0; row < count; row++) origins[row] = field < cellCounts[row] ? origin : 0;
}
