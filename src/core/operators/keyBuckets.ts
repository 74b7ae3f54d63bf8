// Rows with equal keys meet by being spilled into the bucket of their key's hash.
import { withRoom } from '../arrays';
import type { Batch } from '../batch/batch';
import { Cells } from '../batch/cells';
import { Dictionary, distinctCells } from '../batch/dictionary';
import { keyCells, wholeKeyCells, type Key } from '../batch/keys';
import { countItems } from '../batch/lists.loops';
import { withoutWriting, writingHashes } from '../batch/writingHashes';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan, type TaskContext } from '../execute/plan';
import {
  bucketRanges,
  bucketsOfKeys,
  forEachPiece,
  rangeOf,
  spill,
  type BucketRange,
  type Run,
} from '../execute/spill';
import type { Holdings, Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { positionsOf } from './positions';

export interface KeySpill {
  key: Key;
  bucketCount: number;
  /** What follows the key in the first column: the whole row, or some of its cells and then a list of its extra ones. */
  carries?: 'row' | number[];
  /** A key with an empty part becomes an empty key. */
  needsAllParts?: boolean;
  /** Of a batch's rows with one key, only this one is needed. */
  needsOnly?: 'first' | 'last';
  /** Each key is followed by a hash of how its numbers and dates are written, which has no say in its bucket. */
  addsWriting?: boolean;
  /** Positions count the partitions from this one. */
  firstPartition?: number;
}

const spillKeys = defineTask('spillKeys', ({ input, how }: { input: Plan; how: KeySpill }, from, to, context) => {
  const { heap } = context;
  const { key, bucketCount, carries, needsAllParts, needsOnly, addsWriting, firstPartition = 0 } = how;
  const runs: Run[] = [];
  let reduces = needsOnly !== undefined;
  context.forEachBatch(input, from, to, (batch, partition) => {
    const keys = needsAllParts
      ? wholeKeyCells(batch, key)
      : keyCells(batch, key, addsWriting ? writingHashes(batch, key) : undefined);
    const positions = positionsOf(heap, firstPartition + partition, batch.count);
    let rows =
      carries === 'row'
        ? batch.with({ columns: [keys, ...batch.columns], positions })
        : batch.only([keys, ...carriedCells(batch, carries)], positions);
    if (reduces) {
      const { codes, firstRows: kept } = distinctCells(keys);
      for (let row = 0; needsOnly === 'last' && row < codes.length; row++) kept[codes[row]] = row;
      rows = rows.select(kept);
      // Where hardly any key repeats, looking for those costs more than spilling them.
      reduces = kept.length < 0.8 * batch.count || batch.count < 100;
    }
    const buckets = bucketsOfKeys(addsWriting ? withoutWriting(rows.cells(0)) : rows.cells(0), bucketCount);
    runs.push(...spill(context, rows, buckets, bucketCount));
  });
  return runs;
});

function carriedCells(batch: Batch, columns: number[] | undefined): Cells[] {
  return columns
    ? [...columns.map((column) => batch.cells(column)), batch.allExtraCells() ?? Cells.absent(batch.heap, batch.count)]
    : [];
}

/** Spills each row's key and position. This also counts the stage's rows. */
export function* spillByKey(
  run: Execution,
  stage: Stage,
  how: KeySpill,
  activity: string,
): Work<{ runs: Run[]; holdings: Holdings }> {
  const { results, holdings } = yield* run.runPass(spillKeys, { input: stage.plan, how }, { reads: [stage], activity });
  return { runs: results.flat(), holdings };
}

/** The same buckets of two tables. */
export interface RangePair {
  left: BucketRange;
  right: BucketRange;
  bytes: number;
}

export function rangePairs(
  run: Execution,
  left: readonly Run[],
  right: readonly Run[],
  bucketCount: number,
): RangePair[] {
  return bucketRanges(run.executor, [...left, ...right], bucketCount).map(({ from, to, bytes }) => ({
    left: rangeOf(left, from, to),
    right: rangeOf(right, from, to),
    bytes,
  }));
}

/** An empty dictionary for the keys of one range of buckets. Its memory is used again for the next. */
export function bucketDictionary(context: TaskContext): Dictionary {
  return context.once('keys', () => new Dictionary()).clear();
}

/** How many rows of a range have each code. Codes that the dictionary gives out later have no entry. */
export function countKeys(
  context: TaskContext,
  range: BucketRange,
  dictionary: Dictionary,
  visit?: (batch: Batch, codes: Int32Array) => void,
): Int32Array {
  let counts = new Int32Array(0);
  forEachPiece(context, range, (batch) => {
    const codes = dictionary.encode(batch.cells(0));
    counts = withRoom(counts, dictionary.size);
    countItems(batch.heap, codes, codes.length, counts);
    visit?.(batch, codes);
  });
  return counts;
}
