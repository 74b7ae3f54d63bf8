import { Doubles, int, Ints, Memory, toInt } from '../loops/primitives';

export const ROWS_IN_PARTITION = 67108864.0;

export function placeInPartition(heap: Memory, rows: Ints, count: int, partition: int, positions: Doubles): void {
  for (let i = 0; i < count; i++) positions[i] = partition * ROWS_IN_PARTITION + rows[i];
}

export function spreadByPartition(
  heap: Memory,
  positions: Doubles,
  count: int,
  partitions: int,
  bucketCount: int,
  buckets: Ints,
): void {
  for (let row = 0; row < count; row++)
    buckets[row] = toInt((Math.floor(positions[row] / ROWS_IN_PARTITION) * bucketCount) / partitions);
}

/** `firstRows` has the number of each partition's first row. */
export function numberPositions(heap: Memory, positions: Doubles, count: int, firstRows: Ints, rows: Ints): void {
  for (let i = 0; i < count; i++) {
    const partition = toInt(positions[i] / ROWS_IN_PARTITION);
    rows[i] = firstRows[partition] + toInt(positions[i] - partition * ROWS_IN_PARTITION);
  }
}
