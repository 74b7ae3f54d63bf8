import { copyBytes, int, Ints, Memory } from '../loops/primitives';

/** An entry starts with its label, origin and length, and its bytes follow. */
export const HEAD_BYTES = 12;

/** Writes each cell as an entry with the label 0, from `target` on. */
export function writeEntries(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  origins: Ints,
  count: int,
  target: int,
  entryStarts: Ints,
  entryEnds: Ints,
): void {
  for (let row = 0, at = target; row < count; row++) {
    const length = ends[row] - starts[row];
    heap.view.setInt32(at, 0, true);
    heap.view.setInt32(at + 4, origins[row], true);
    heap.view.setInt32(at + 8, length, true);
    copyBytes(heap, starts[row], ends[row], at + HEAD_BYTES);
    entryStarts[row] = at;
    at += HEAD_BYTES + length;
    entryEnds[row] = at;
  }
}

export function countEntries(heap: Memory, start: int, end: int): int {
  let count = 0;
  for (let at = start; at < end; at += HEAD_BYTES + heap.view.getInt32(at + 8, true)) count++;
  return count;
}

export function listEntries(heap: Memory, start: int, count: int, starts: Ints, ends: Ints, origins: Ints): void {
  for (let i = 0, at = start; i < count; i++) {
    origins[i] = heap.view.getInt32(at + 4, true);
    starts[i] = at + HEAD_BYTES;
    at += HEAD_BYTES + heap.view.getInt32(at + 8, true);
    ends[i] = at;
  }
}
