// No tag occurs in UTF-8.
import { Bytes, Doubles, flag, int, Ints, Memory, times } from '../loops/primitives';

export const DETAIL = 0xfb;
export const DIGITS = 0xfd;
export const END = 0xfe;
const DOUBLE = 0xff;

/** Writes a tag and the value for each cell of a kind, in nine bytes each from `target` on. Others get the range given. */
export function writeKeyValues(
  heap: Memory,
  kinds: Bytes,
  values: Doubles,
  count: int,
  kind: int,
  target: int,
  otherStart: int,
  otherEnd: int,
  starts: Ints,
  ends: Ints,
): void {
  const bytes = heap.bytes;
  for (let row = 0, at = target; row < count; row++) {
    // Adding zero undoes a minus zero.
    heap.view.setFloat64(at + 1, values[row] + 0, true);
    bytes[at] = DOUBLE;
    starts[row] = kinds[row] === kind ? at : otherStart;
    ends[row] = kinds[row] === kind ? at + 9 : otherEnd;
    at += 9;
  }
}

export function mixHashes(heap: Memory, more: Ints, count: int, hashes: Ints): void {
  for (let row = 0; row < count; row++) hashes[row] = times(hashes[row], 31) ^ more[row];
}

/**
 * Keeps the last word of the first cell with each code, of which there are `size` so far. Returns 1 if a later cell
 * with that code ends in another.
 */
export function compareEndings(heap: Memory, ends: Ints, codes: Ints, count: int, endings: Ints, size: int): int {
  let haveDiffered = 0;
  for (let row = 0, next = size; row < count; row++) {
    const ending = heap.view.getInt32(ends[row] - 4, true);
    if (codes[row] === next) endings[next++] = ending;
    else haveDiffered |= flag(endings[codes[row]] !== ending);
  }
  return haveDiffered;
}
