// Sorting spills each row into the bucket of its range of keys. A bucket is sorted whenever it is read.
import { stackBatches, type Batch } from '../batch/batch';
import { countDividers } from '../batch/order/order.loops';
import { sortedRows, type Ordering } from '../batch/order/sortKeys';
import { loadRows, saveRows, type SavedRows } from '../batch/packedRows';
import type { Execution } from '../execute/execution';
import { defineOperator, defineTask, type Plan } from '../execute/plan';
import {
  asPieces,
  bucketCountFor,
  bucketRanges,
  piecesOf,
  readBuckets,
  spill,
  type BucketRange,
  type Run,
} from '../execute/spill';
import { Stage, type Holdings } from '../execute/stage';
import type { Work } from '../execute/work';
import { withSample } from '../table/sample';

/** Rows that have been spilled into buckets. */
export interface Spilled {
  runs: Run[];
  bucketCount: number;
  width: number;
  /** The stages that the cells come from. */
  sources: readonly Stage[];
  holdings: Holdings;
}

const storedRows = defineOperator(
  'stored',
  ({ ranges, width, ordering }: { ranges: BucketRange[]; width: number; ordering?: Ordering }, partition, context) => {
    const { sampleBytes } = context;
    const range = (sampleBytes && piecesOf(ranges[partition], sampleBytes).at(0)) || ranges[partition];
    const batch = readBuckets(context, range, width);
    return ordering ? batch.select(sortedRows(batch, ordering)) : batch;
  },
);

/** A stage with one partition for each range. With an ordering, the rows of each come in that order. */
export function storedStage(
  { width, sources, holdings }: Spilled,
  ranges: BucketRange[],
  ordering?: Ordering,
  more: readonly Stage[] = [],
): Stage {
  const { count, bytes } = asPieces(ranges);
  const stage = new Stage(
    storedRows({ ranges, width, ordering }, { partitions: count, bytes }),
    [],
    [...sources, ...more],
  );
  stage.holdings = holdings;
  return stage;
}

/** A bucket that two more rounds have not made small enough has rows that are themselves too large. */
const MOST_ROUNDS = 3;

/** The rows of buckets that are in order among each other. Any bucket too large for memory is split again. */
export function* orderedStage(run: Execution, spilled: Spilled, ordering: Ordering, round = 1): Work<Stage> {
  const { executor } = run;
  const ranges: BucketRange[] = [];
  const splits: Stage[] = [];
  for (const range of bucketRanges(run.executor, spilled.runs, spilled.bucketCount)) {
    const bucketBytes = executor.bucketBytes(range.bytes);
    const pieces =
      range.bytes > Math.min(executor.memoryShare * 0.75, 16 * bucketBytes) && round < MOST_ROUNDS
        ? piecesOf(range, bucketBytes)
        : [];
    if (pieces.length < 2) {
      ranges.push(range);
      continue;
    }
    const split = yield* sortStage(run, storedStage(spilled, pieces), spilled.width, ordering, round + 1);
    splits.push(split);
    ranges.push(...(split.plan.params as { ranges: BucketRange[] }).ranges);
  }
  return storedStage(spilled, ranges, ordering, splits);
}

/** Rows that mark where one bucket ends and the next starts. */
interface Dividers {
  rows: SavedRows;
  /**
   * Each divider lies before the rows that equal it from this partition on, and after those of earlier ones. That
   * spreads a key that many rows share over several buckets, and keeps the rows in their order.
   */
  partitions: Int32Array;
}

/** Just what an ordering looks at, and the same ordering for that. */
function keysOnly(batch: Batch, ordering: Ordering): { keys: Batch; by: Ordering } {
  if (ordering === 'positions') return { keys: batch.only([], batch.positions), by: ordering };
  return {
    keys: batch.only(ordering.map(({ column }) => batch.cells(column))),
    by: ordering.map((one, column) => ({ ...one, column })),
  };
}

function bucketsByDividers(
  batch: Batch,
  ordering: Ordering,
  { rows, partitions }: Dividers,
  partition: number,
): Int32Array {
  const { heap, count } = batch;
  const { keys, by } = keysOnly(batch, ordering);
  const dividers = loadRows(heap, rows);
  const all = Int32Array.from(partitions.keys());
  const before = all.filter((i) => partitions[i] <= partition);
  // Sorting the dividers in among the rows needs no second way to compare them.
  const order = sortedRows(
    stackBatches([dividers.select(before), keys, dividers.select(all.filter((i) => partitions[i] > partition))]),
    by,
  );
  const buckets = heap.ints(count);
  countDividers(heap, order, order.length, before.length, count, buckets);
  return buckets;
}

const spillInOrder = defineTask(
  'spillInOrder',
  ({ input, ordering, dividers }: { input: Plan; ordering: Ordering; dividers?: Dividers }, from, to, context) => {
    const runs: Run[] = [];
    context.forEachBatch(input, from, to, (batch, partition) => {
      const buckets = dividers && batch.count > 0 ? bucketsByDividers(batch, ordering, dividers, partition) : undefined;
      runs.push(
        ...spill(
          context,
          batch.with({ linesAbove: ordering === 'positions' ? batch.linesAbove : undefined }),
          buckets,
          1 + (dividers?.partitions.length ?? 0),
        ),
      );
    });
    return runs;
  },
);

const SAMPLED_FOR_EACH_BUCKET = 16;

function chooseDividers(run: Execution, stage: Stage, ordering: Ordering): Dividers | undefined {
  const { partitions, bytes } = stage.plan;
  const wanted = bucketCountFor(run.executor, 1.5 * bytes);
  if (wanted === 1) return undefined;
  const columns = ordering === 'positions' ? [] : ordering.map(({ column }) => column);
  return withSample(
    run,
    stage,
    { rows: SAMPLED_FOR_EACH_BUCKET * wanted, partitions: 2 * wanted, columns },
    (sample) => {
      const { keys, by } = keysOnly(sample, ordering);
      const order = sortedRows(keys, by);
      const count = Math.min(wanted - 1, order.length);
      const chosen = Int32Array.from(
        { length: count },
        (_, i) => order[Math.floor(((i + 1) * order.length) / (count + 1))],
      );
      // Steps of the golden ratio spread any run of equal dividers evenly over the partitions.
      return {
        rows: saveRows(keys.select(chosen)),
        partitions: chosen.map((_, i) => ((i * 0.618034 + 0.5) % 1) * partitions),
      };
    },
  );
}

/** The rows of a stage in order. Ties keep the order that they have. */
export function* sortStage(run: Execution, stage: Stage, width: number, ordering: Ordering, round = 1): Work<Stage> {
  const dividers = chooseDividers(run, stage, ordering);
  const { results, holdings } = yield* run.runPass(
    spillInOrder,
    { input: stage.plan, ordering, dividers },
    { reads: [stage], activity: 'Sorting' },
  );
  const spilled = {
    runs: results.flat(),
    bucketCount: 1 + (dividers?.partitions.length ?? 0),
    width,
    sources: [stage],
    holdings,
  };
  const sorted = yield* orderedStage(run, spilled, ordering, round);
  sorted.sameRowsAs = stage;
  return sorted;
}
