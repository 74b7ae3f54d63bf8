// Rows that have to meet rows from other partitions are packed into numbered buckets, in runs of a batch or so.
// Reading a bucket from all runs then gives its rows in the order in which they were spilled.
import { sum } from '../arrays';
import { Batch, stackBatches } from '../batch/batch';
import { hashesOf, type Cells } from '../batch/cells';
import { packRows, rowPlaces, unpackRows, type RowLayout } from '../batch/packedRows';
import type { Executor } from './executor';
import type { TaskContext } from './plan';
import type { Storage } from './platform';
import { turnIntoBuckets } from './spill.loops';

export interface Run {
  storage: Storage;
  layout: RowLayout;
  /** For each bucket, where its rows end. */
  bucketEnds: Int32Array;
}

/** Some neighbouring buckets of some runs. */
export interface BucketRange {
  runs: readonly Run[];
  from: number;
  to: number;
  bytes: number;
}

/** Each run keeps a number for each bucket, which puts a limit on them. */
const MOST_BUCKETS = 2048;

/** How many buckets to use for rows of about this size. Neighbours that turn out small are read together. */
export function bucketCountFor(executor: Executor, bytes: number): number {
  return Math.max(1, Math.min(MOST_BUCKETS, Math.ceil(bytes / executor.bucketBytes(bytes))));
}

/** Packing more rows than this at once would only make the heap grow. */
const MOST_ROWS_IN_RUN = 2 ** 16;

/** Gives no run for a batch without rows. */
export function spill(context: TaskContext, batch: Batch, buckets?: Int32Array, bucketCount = 1): Run[] {
  const runs: Run[] = [];
  const mark = context.heap.mark();
  const length = Math.ceil(batch.count / Math.ceil(batch.count / MOST_ROWS_IN_RUN));
  for (let from = 0; from < batch.count; from += length) {
    runs.push(storeRun(context, batch.slice(from, from + length), buckets?.subarray(from, from + length), bucketCount));
    context.heap.release(mark);
  }
  return runs;
}

function storeRun(context: TaskContext, batch: Batch, buckets: Int32Array | undefined, bucketCount: number): Run {
  const { layout, start, bucketEnds } = packRows(batch, buckets, bucketCount);
  return { storage: context.store(start, start + bucketEnds[bucketCount - 1]), layout, bucketEnds };
}

/** Equal keys get one bucket. */
export function bucketsOfKeys(keys: Cells, bucketCount: number): Int32Array {
  if (bucketCount === 1) return keys.heap.ints(keys.count).fill(0);
  const buckets = hashesOf(keys);
  turnIntoBuckets(keys.heap, buckets, buckets.length, bucketCount);
  return buckets;
}

function segmentStart({ bucketEnds }: Run, bucket: number): number {
  return bucket === 0 ? 0 : bucketEnds[bucket - 1];
}

function segmentBytes(run: Run, from: number, to: number): number {
  return segmentStart(run, to) - segmentStart(run, from);
}

export function rangeOf(runs: readonly Run[], from: number, to: number): BucketRange {
  return { runs, from, to, bytes: runs.reduce((sum, run) => sum + segmentBytes(run, from, to), 0) };
}

/** All buckets, with small neighbours in one range. There is at least one. */
export function bucketRanges(executor: Executor, runs: readonly Run[], bucketCount: number): BucketRange[] {
  const sizes = new Float64Array(bucketCount);
  for (const run of runs)
    for (let bucket = 0; bucket < bucketCount; bucket++) sizes[bucket] += segmentBytes(run, bucket, bucket + 1);
  const targetBytes = executor.bucketBytes(sum(sizes));
  const ranges = [{ runs, from: 0, to: 0, bytes: 0 }];
  sizes.forEach((size, bucket) => {
    const { bytes } = ranges[ranges.length - 1];
    if (bytes > 0 && size > 0 && bytes + size > targetBytes) ranges.push({ runs, from: bucket, to: bucket, bytes: 0 });
    ranges[ranges.length - 1].to++;
    ranges[ranges.length - 1].bytes += size;
  });
  return ranges;
}

/** The same rows in the same order, in pieces of at most `targetBytes` unless one run holds more. */
export function piecesOf({ runs, from, to }: BucketRange, targetBytes: number): BucketRange[] {
  const pieces: Array<BucketRange & { runs: Run[] }> = [];
  for (const run of runs) {
    const size = segmentBytes(run, from, to);
    if (size === 0) continue;
    if (pieces.length === 0 || pieces[pieces.length - 1].bytes + size > targetBytes)
      pieces.push({ runs: [], from, to, bytes: 0 });
    pieces[pieces.length - 1].runs.push(run);
    pieces[pieces.length - 1].bytes += size;
  }
  return pieces;
}

/** Reads some buckets into the heap, as stretches of packed rows that each have one layout. */
export function loadBuckets(
  context: TaskContext,
  { runs, from, to, bytes }: BucketRange,
): Array<{ layout: RowLayout; start: number; end: number }> {
  const { heap } = context;
  if (bytes > 2 ** 16) heap.enableKernels();
  const stretches: ReturnType<typeof loadBuckets> = [];
  let at = heap.take(bytes);
  for (const run of runs) {
    const size = segmentBytes(run, from, to);
    if (size === 0) continue;
    context.load(run.storage, segmentStart(run, from), size, at);
    if (stretches.at(-1)?.layout !== run.layout) stretches.push({ layout: run.layout, start: at, end: at });
    stretches[stretches.length - 1].end = at += size;
  }
  return stretches;
}

/** `width` is the column count to give a batch without rows. */
export function readBuckets(context: TaskContext, range: BucketRange, width = 0): Batch {
  const { heap } = context;
  if (range.bytes === 0) return Batch.empty(heap, width).with({ positions: heap.doubles(0) });
  return stackBatches(
    loadBuckets(context, range).map(({ layout, start, end }) => unpackRows(heap, layout, rowPlaces(heap, start, end))),
  );
}

const PIECE_BYTES = 2 ** 21;

/** Reads a range of buckets piece by piece, however large it is. The heap is released after each. */
export function forEachPiece(context: TaskContext, range: BucketRange, visit: (batch: Batch) => void): void {
  const mark = context.heap.mark();
  for (const piece of piecesOf(range, Math.min(PIECE_BYTES, context.memoryShare / 4))) {
    visit(readBuckets(context, piece));
    context.heap.release(mark);
  }
}

/** The pieces of a pass over some ranges. */
export function asPieces(ranges: ReadonlyArray<{ bytes: number }>): { count: number; bytes: number } {
  return { count: ranges.length, bytes: ranges.reduce((sum, { bytes }) => sum + bytes, 0) };
}
