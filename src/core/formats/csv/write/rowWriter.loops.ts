import { Bytes, flag, int, Ints, Memory } from '../../../loops/primitives';

/**
 * Finds where each record's cells end, and the line end to write after it. A run of records from one file is four words
 * of `runs`: the row after its last, the file's width, its delimiter's length, and 1 if records keep their line ends.
 * Returns 1 if all of them have kept one.
 */
export function findLineEnds(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  indexes: Ints,
  cellCounts: Ints,
  origins: Ints,
  runs: Ints,
  count: int,
  isWhole: int,
  usualStart: int,
  usualEnd: int,
  contentEnds: Ints,
  lineStarts: Ints,
  lineEnds: Ints,
  isOdd: Bytes,
): int {
  const words = heap.words;
  let keepsAll = 1;
  for (let row = 0, run = 0; row < count; run += 4) {
    const runEnd = runs[run];
    const width = runs[run + 1];
    const delimiterLength = runs[run + 2];
    const keepsLineEnd = runs[run + 3] === 1;
    for (; row < runEnd; row++) {
      const start = starts[row];
      const cellCount = cellCounts[row];
      const end =
        cellCount === 0 ? start : start + words[indexes[row] + cellCount] - words[indexes[row]] - delimiterLength;
      const isOwn = keepsLineEnd && end < ends[row];
      const hasStrayQuote = (origins[row] & 1) === 1;
      keepsAll &= flag(isOwn);
      contentEnds[row] = end;
      lineStarts[row] = isOwn ? end : usualStart;
      lineEnds[row] = isOwn ? ends[row] : usualEnd;
      isOdd[row] = flag(cellCount > 0 && (end === start || (isWhole === 0 && (cellCount !== width || hasStrayQuote))));
    }
  }
  return keepsAll;
}
