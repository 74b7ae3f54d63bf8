import { Bytes, int, Memory } from '../loops/primitives';

export function flagRowsInSet(heap: Memory, set: Bytes, firstRow: int, count: int, flags: Bytes): void {
  for (let i = 0; i < count; i++) flags[i] = (set[(firstRow + i) >> 3] >> ((firstRow + i) & 7)) & 1;
}
