// No tag occurs in UTF-8.
import { Bytes, Doubles, flag, int, Ints, Memory, times } from '../loops/primitives';

export const DETAIL = 0xfb;
const DIGITS = 0xfd;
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

/**
 * Where a double cannot tell a number from its neighbours, the key also holds its significant digits. This writes such
 * keys for some rows from `target` on, each in up to ten bytes more than its text, and returns where they end.
 */
export function writeLongKeys(
  heap: Memory,
  textStarts: Ints,
  textEnds: Ints,
  rows: Ints,
  count: int,
  values: Doubles,
  target: int,
  starts: Ints,
  ends: Ints,
): int {
  const bytes = heap.bytes;
  let top = target;
  for (let i = 0; i < count; i++) {
    let next = top + 9;
    let end = next;
    for (let at = textStarts[i]; at < textEnds[i]; at++) {
      const byte = bytes[at];
      if ((byte | 0x20) === 0x65 && next > top + 9) break;
      if (byte > 0x39 || byte < (next > top + 9 ? 0x30 : 0x31)) continue;
      bytes[next++] = byte;
      end = byte === 0x30 ? end : next;
    }
    if (end - top - 9 <= 15) continue;
    bytes[top] = DIGITS;
    heap.view.setFloat64(top + 1, values[rows[i]], true);
    bytes[end] = END;
    starts[rows[i]] = top;
    top = end + 1;
    ends[rows[i]] = top;
  }
  return top;
}
