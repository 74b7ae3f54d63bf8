// Each task adds its rows up by group, and spills what it has by the hash of the key. Each bucket is then merged.
import { sum, withRoom } from '../../arrays';
import { Batch } from '../../batch/batch';
import type { Cells } from '../../batch/cells';
import { newRows, type Dictionary } from '../../batch/dictionary';
import { keyCells, type Key } from '../../batch/keys';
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
import { bucketDictionary } from '../keyBuckets';
import { bucketsOfPositions, firstPositionIn } from '../positions';
import { orderedStage, storedStage } from '../sort';
import type { Accumulator, Aggregation } from './accumulator';
import { CellStore } from './cellStore';
import { Count } from './count';
import { GreatestDivisor } from './gcd';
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

/** The groups that one task has met, in order of first appearance. */
class Groups {
  readonly dictionary: Dictionary;
  readonly accumulators: Accumulator[];
  private readonly labels: CellStore[];
  private positions = new Float64Array(16);

  constructor(
    private readonly context: TaskContext,
    { key, aggregations }: Grouping,
  ) {
    this.dictionary = bucketDictionary(context);
    this.labels = key.columns.map(() => new CellStore());
    this.accumulators = aggregations.map((spec) => accumulatorFor(spec, context));
  }

  get byteCount(): number {
    return sum([this.dictionary, ...this.labels, ...this.accumulators].map(({ byteCount }) => byteCount));
  }

  /** The group of each row. */
  assign(keys: Cells, labelAt: (index: number) => Cells, positionOf: (row: number) => number): Int32Array {
    const { dictionary } = this;
    const known = dictionary.size;
    const groups = dictionary.encode(keys);
    const rows = newRows(keys.heap, groups, known, dictionary.size);
    this.labels.forEach((store, index) => store.append(labelAt(index), rows));
    const own = (this.positions = withRoom(this.positions, dictionary.size));
    for (let i = 0; i < rows.length; i++) own[known + i] = positionOf(rows[i]);
    return groups;
  }

  /** One row for each of `size` groups: `before`, its labels, and a cell from each accumulator. */
  batch(before: Cells[], which: 'states' | 'results', size: number): Batch {
    const { heap } = this.context;
    const columns = [
      ...before,
      ...this.labels.map((store) => store.cells(heap)),
      ...this.accumulators.map((one) => one[which](size)),
    ];
    return new Batch(heap, size, { columns, positions: this.positions.subarray(0, size) });
  }
}

/** Past this, a table of groups mostly waits for memory, and the merge does better with its small buckets. */
const MOST_GROUP_BYTES = 2 ** 25;

const addUpGroups = defineTask(
  'addUpGroups',
  ({ input, grouping, bucketCount }: { input: Plan; grouping: Grouping; bucketCount: number }, from, to, context) => {
    const { heap } = context;
    const { key } = grouping;
    const runs: Run[] = [];
    const leftOut = grouping.aggregations.map(() => 0);
    let groups = new Groups(context, grouping);
    context.forEachBatch(input, from, to, (batch, partition) => {
      const { dictionary, accumulators } = groups;
      const numbers = groups.assign(
        keyCells(batch, key),
        (index) => batch.cells(key.columns[index].column),
        (row) => firstPositionIn(partition) + row,
      );
      for (const accumulator of accumulators) accumulator.add(batch, numbers, dictionary.size);
      if (partition < to - 1 && groups.byteCount < Math.min(MOST_GROUP_BYTES, context.memoryShare / 2)) return;
      const keys = dictionary.entries(heap);
      runs.push(
        ...spill(context, groups.batch([keys], 'states', keys.count), bucketsOfKeys(keys, bucketCount), bucketCount),
      );
      accumulators.forEach((accumulator, i) => (leftOut[i] += accumulator.leftOut ?? 0));
      groups = new Groups(context, grouping);
    });
    return { runs, leftOut };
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
    return ranges.slice(from, to).flatMap((range) => {
      context.heap.release(mark);
      const groups = new Groups(context, grouping);
      const { dictionary, accumulators } = groups;
      forEachPiece(context, range, (batch) => {
        const numbers = groups.assign(
          batch.cells(0),
          (index) => batch.cells(1 + index),
          (row) => batch.positions![row],
        );
        accumulators.forEach((accumulator, i) =>
          accumulator.merge(batch.cells(1 + grouping.key.columns.length + i), numbers, dictionary.size),
        );
      });
      const rows = groups.batch([], 'results', Math.max(dictionary.size, Number(grouping.isNeverEmpty === true)));
      return spill(context, rows, bucketsOfPositions(rows, partitions, bucketCount), bucketCount);
    });
  },
);

/** One row for each key. `leftOut` counts, for each aggregation, the filled cells that were not numbers. */
export function* groupRows(
  run: Execution,
  stage: Stage,
  grouping: Grouping,
  activity = 'Summarizing',
): Work<{ stage: Stage; leftOut: number[] }> {
  const { executor } = run;
  const { partitions, bytes } = stage.plan;
  const keyBuckets = bucketCountFor(executor, 4 * bytes);
  const added = yield* run.runPass(
    addUpGroups,
    { input: stage.plan, grouping, bucketCount: keyBuckets },
    { reads: [stage], activity },
  );
  const leftOut = grouping.aggregations.map((_, i) => sum(added.results.map((result) => result.leftOut[i])));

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
  const spilled = {
    runs: results.flat(),
    bucketCount,
    width: grouping.key.columns.length + grouping.aggregations.length,
    sources: [stage],
    holdings,
  };
  if (!grouping.isUnordered) return { stage: yield* orderedStage(run, spilled, 'positions'), leftOut };
  const [all] = bucketRanges(executor, spilled.runs, 1);
  return {
    stage: storedStage(spilled, all.bytes === 0 ? [all] : piecesOf(all, executor.bucketBytes(all.bytes))),
    leftOut,
  };
}
