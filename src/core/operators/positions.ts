// A position tells where a row stands before any rows have been counted: its partition, and its row in that.
import { runningTotals } from '../arrays';
import type { Batch } from '../batch/batch';
import type { Heap } from '../batch/heap';

const ROWS_IN_PARTITION = 2 ** 26;

export function positionsOf(heap: Heap, partition: number, count: number): Float64Array {
  const positions = heap.doubles(count);
  const first = firstPositionIn(partition);
  for (let row = 0; row < count; row++) positions[row] = first + row;
  return positions;
}

export function firstPositionIn(partition: number): number {
  return partition * ROWS_IN_PARTITION;
}

/** Buckets that keep the order of a batch's positions, which lie in `partitions` partitions. */
export function bucketsOfPositions(
  { heap, positions, count }: Batch,
  partitions: number,
  bucketCount: number,
): Int32Array {
  const buckets = heap.ints(count);
  for (let row = 0; row < count; row++)
    buckets[row] = (Math.floor(positions![row] / ROWS_IN_PARTITION) * bucketCount) / partitions;
  return buckets;
}

/** Turns positions into row numbers. */
export function rowNumbering(rowCounts: readonly number[]): (position: number) => number {
  const firstRows = runningTotals(rowCounts);
  return (position) => {
    const partition = Math.floor(position / ROWS_IN_PARTITION);
    return firstRows[partition] + position - partition * ROWS_IN_PARTITION;
  };
}
