import { areSameBytes, Bytes, flag, hashBytes, int, Ints, least, Memory } from '../loops/primitives';

export function addUpLengths(heap: Memory, starts: Ints, ends: Ints, count: int): number {
  let low = 0;
  let high = 0;
  // Cells may share their bytes, so the total can be more than 32 bits hold.
  for (let row = 0; row < count; row++) {
    low += ends[row] - starts[row];
    high += low >>> 24;
    low &= 0xffffff;
  }
  return high * 16777216.0 + low;
}

export function listLengths(heap: Memory, starts: Ints, ends: Ints, count: int, lengths: Ints): void {
  for (let row = 0; row < count; row++) lengths[row] = ends[row] - starts[row];
}

/** For each range, 1 if its being empty is as `wanted`, which is 1 for empty. */
export function flagEmpty(heap: Memory, starts: Ints, ends: Ints, count: int, wanted: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = flag(flag(starts[row] === ends[row]) === wanted);
}

export function flagDiffering(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  otherStarts: Ints,
  otherEnds: Ints,
  count: int,
  flags: Bytes,
): void {
  for (let row = 0; row < count; row++) {
    const length = ends[row] - starts[row];
    const isSame =
      length === otherEnds[row] - otherStarts[row] && areSameBytes(heap.view, starts[row], otherStarts[row], length);
    flags[row] = flag(!isSame);
  }
}

/** The first row that does not start where the one before it ends, or else `count`. */
export function endOfAdjacent(heap: Memory, starts: Ints, ends: Ints, count: int): int {
  let row = least(1, count);
  while (row < count && starts[row] === ends[row - 1]) row++;
  return row;
}

export function hashRanges(heap: Memory, starts: Ints, ends: Ints, count: int, hashes: Ints): void {
  for (let row = 0; row < count; row++) hashes[row] = hashBytes(heap.view, starts[row], ends[row] - starts[row]);
}

/** The first row from `from` on whose origin is not known to have one of two styles' numbers, or else `count`. */
export function endOfStyle(
  heap: Memory,
  origins: Ints,
  from: int,
  count: int,
  styleNumbers: Ints,
  known: int,
  style: int,
  otherStyle: int,
): int {
  for (let row = from; row < count; row++) {
    const own = origins[row] < known ? styleNumbers[origins[row]] : 0;
    if ((flag(own === style) | flag(own === otherStyle)) === 0) return row;
  }
  return count;
}
