// A position tells where a row stands before any rows have been counted: its partition, and its row in that.
import type { Batch } from '../batch/batch';
import { rowRange } from '../batch/cells';
import type { Heap } from '../batch/heap';
import { numberPositions, placeInPartition, ROWS_IN_PARTITION, spreadByPartition } from './positions.loops';

export function positionsOf(heap: Heap, partition: number, count: number): Float64Array {
  return positionsOfRows(heap, partition, rowRange(heap, 0, count));
}

export function positionsOfRows(heap: Heap, partition: number, rows: Int32Array): Float64Array {
  const positions = heap.doubles(rows.length);
  placeInPartition(heap, rows, rows.length, partition, positions);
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
  spreadByPartition(heap, positions!, count, partitions, bucketCount, buckets);
  return buckets;
}

/** The number of each row of a batch. `firstRows` has that of each partition's first row. */
export function rowNumbersOf({ heap, positions, count }: Batch, firstRows: Int32Array): Int32Array {
  const rows = heap.ints(count);
  numberPositions(heap, positions!, count, firstRows, rows);
  return rows;
}
