// Each task adds its rows up by group, and spills what it has by the hash of the key. Each bucket is then merged.
import { Dictionary } from '../../batch/dictionary';
import type { Key } from '../../batch/keys';
import type { Execution } from '../../execute/execution';
import { defineTask, type Plan, type TaskContext } from '../../execute/plan';
import {
  asPieces,
  bucketCountFor,
  bucketRanges,
  bucketsOfKeys,
  forEachPiece,
  piecesOf,
  spill,
  type BucketRange,
  type Run,
} from '../../execute/spill';
import type { Stage } from '../../execute/stage';
import type { Work } from '../../execute/work';
import { bucketsOfPositions, positionsOfRows } from '../positions';
import { orderedStage, storedStage } from '../sort';
import type { Accumulator, Aggregation } from './accumulator';
import { Count } from './count';
import { GreatestDivisor } from './gcd';
import { earliest, Groups, type Unlike } from './groups';
import { KeyNumbers } from './keyNumbers';
import { Median } from './median';
import { Extreme, FirstOrLast, JoinedLists } from './pick';
import { Sum } from './sum';

export interface Grouping {
  /** The result starts with these columns, as they are on each group's first row. */
  key: Key;
  aggregations: Aggregation[];
  /** Even a table without rows is one group. */
  isNeverEmpty?: boolean;
  /** The groups may come in any order. Their positions still tell where each first appeared. */
  isUnordered?: boolean;
}

function accumulatorFor(spec: Aggregation, context: TaskContext): Accumulator {
  const { heap } = context;
  switch (spec.fn) {
    case 'count':
      return new Count(heap, spec);
    case 'sum':
    case 'mean':
      return new Sum(heap, spec);
    case 'median':
      return new Median(context, spec);
    case 'gcd':
      return new GreatestDivisor(heap, spec);
    case 'min':
    case 'max':
      return new Extreme(heap, spec);
    case 'joinLists':
      return new JoinedLists(heap, spec.column);
    default:
      return new FirstOrLast(heap, spec);
  }
}

function newGroups(context: TaskContext, { key, aggregations }: Grouping): Groups {
  return new Groups(
    context,
    key,
    aggregations.map((spec) => accumulatorFor(spec, context)),
  );
}

const MOST_GROUP_BYTES = 2 ** 26;
/** Where keys hardly repeat, a table gains nothing by its size, and one this small stays in the processor's cache. */
const CACHED_GROUP_BYTES = 2 ** 21;
const MOST_LISTED_BYTES = 2 ** 22;

const addUpGroups = defineTask(
  'addUpGroups',
  ({ input, grouping, bucketCount }: { input: Plan; grouping: Grouping; bucketCount: number }, from, to, context) => {
    const { heap } = context;
    const { key } = grouping;
    const runs: Run[] = [];
    const spellings = context.once('spellings', () => new Dictionary());
    let unlike: Unlike | undefined;
    const room = context.once('room', () => ({ bytes: Math.min(MOST_GROUP_BYTES, context.memoryShare) }));
    let rowCount = 0;
    let groups = newGroups(context, grouping);
    let keyNumbers = new KeyNumbers(spellings.clear(), key);
    context.forEachBatch(input, from, to, (batch, partition) => {
      const { dictionary, accumulators } = groups;
      const numbers = keyNumbers.find(batch, ({ rows, keys }) => {
        const positions = positionsOfRows(heap, partition, rows);
        const labels = key.columns.map(({ column }) => batch.cells(column));
        return groups.assign(
          keys,
          rows.length < batch.count ? labels.map((cells) => cells.select(rows)) : labels,
          positions,
        );
      });
      for (const accumulator of accumulators) accumulator.add(batch, numbers, dictionary.size);
      rowCount += batch.count;
      const isFull = groups.byteCount + spellings.byteCount >= room.bytes;
      // Listed rows get no smaller by waiting, and fresh memory for them costs more than another round of keys.
      const hasLongLists = groups.listedBytes > Math.max(MOST_LISTED_BYTES, 0.75 * groups.byteCount);
      if (partition < to - 1 && !isFull && !hasLongLists) return;
      if (isFull && dictionary.size > 0.9 * rowCount) room.bytes = Math.min(room.bytes, CACHED_GROUP_BYTES);
      rowCount = 0;
      groups.forEachWithStates((rows) =>
        runs.push(...spill(context, rows, bucketsOfKeys(rows.cells(0), bucketCount), bucketCount)),
      );
      unlike ??= groups.unlike;
      groups = newGroups(context, grouping);
      keyNumbers = new KeyNumbers(spellings.clear(), key);
    });
    return { runs, unlike };
  },
);

const mergeGroups = defineTask(
  'mergeGroups',
  (
    params: { ranges: BucketRange[]; grouping: Grouping; partitions: number; bucketCount: number },
    from,
    to,
    context,
  ) => {
    const { ranges, grouping, partitions, bucketCount } = params;
    const mark = context.heap.mark();
    return ranges.slice(from, to).map((range) => {
      context.heap.release(mark);
      const groups = newGroups(context, grouping);
      const { dictionary, accumulators } = groups;
      forEachPiece(context, range, (batch) => {
        const numbers = groups.assign(
          batch.cells(0),
          grouping.key.columns.map((_, index) => batch.cells(1 + index)),
          batch.positions!,
        );
        accumulators.forEach((accumulator, i) =>
          accumulator.merge(batch.cells(1 + grouping.key.columns.length + i), numbers, dictionary.size),
        );
      });
      const rows = groups.results(Math.max(dictionary.size, Number(grouping.isNeverEmpty === true)));
      const runs = spill(context, rows, bucketsOfPositions(rows, partitions, bucketCount), bucketCount);
      return { runs, unlike: groups.unlike };
    });
  },
);

/** One row for each key. `unlike` is the first cell that joined a group although it is written differently. */
export function* groupRows(
  run: Execution,
  stage: Stage,
  grouping: Grouping,
  activity = 'Summarizing',
): Work<{ stage: Stage; unlike: Unlike | undefined }> {
  const { executor } = run;
  const { partitions, bytes } = stage.plan;
  const keyBuckets = bucketCountFor(executor, 4 * bytes);
  const added = yield* run.runPass(
    addUpGroups,
    { input: stage.plan, grouping, bucketCount: keyBuckets },
    { reads: [stage], activity, addsUp: true },
  );

  const ranges = bucketRanges(
    run.executor,
    added.results.flatMap(({ runs }) => runs),
    keyBuckets,
  );
  const pieces = asPieces(ranges);
  const bucketCount = grouping.isUnordered ? 1 : Math.min(partitions, bucketCountFor(executor, pieces.bytes));
  const { results, holdings } = yield* run.runPass(
    mergeGroups,
    { ranges, grouping, partitions, bucketCount },
    { reads: [], sources: [stage], pieces, activity },
  );
  run.discard(added.holdings);
  const unlike = earliest([...added.results, ...results.flat()].map((result) => result.unlike));
  const spilled = {
    runs: results.flat().flatMap(({ runs }) => runs),
    bucketCount,
    width: grouping.key.columns.length + grouping.aggregations.length,
    sources: [stage],
    holdings,
  };
  if (!grouping.isUnordered) return { stage: yield* orderedStage(run, spilled, 'positions'), unlike };
  const [all] = bucketRanges(executor, spilled.runs, 1);
  return {
    stage: storedStage(spilled, all.bytes === 0 ? [all] : piecesOf(all, executor.bucketBytes(all.bytes))),
    unlike,
  };
}
