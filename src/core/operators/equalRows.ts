// Finding the rows that have the same key as others: in one table, or in another.
import { runningTotals, sum, withRoom } from '../arrays';
import type { Key } from '../batch/keys';
import { FirstWritings, withoutWriting } from '../batch/writingHashes';
import type { Execution } from '../execute/execution';
import { defineTask } from '../execute/plan';
import {
  asPieces,
  bucketCountFor,
  bucketRanges,
  forEachPiece,
  spill,
  type BucketRange,
  type Run,
} from '../execute/spill';
import type { Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { pickRows, takeLastOfEach, useUpCounts } from './equalRows.loops';
import { bucketDictionary, countKeys, rangePairs, spillByKey, type RangePair } from './keyBuckets';
import { bucketsOfPositions, rowNumbersOf } from './positions';
import { addRows, emptyRowSet, flagged, type RowSet } from './rowSet';
import { orderedStage } from './sort';

const ACTIVITY = 'Comparing rows';

interface Picking {
  ranges: BucketRange[];
  keep: 'first' | 'last';
  hasWriting: boolean;
  firstRows: Int32Array;
}

function firstRowsOf({ rowCounts }: Stage): Int32Array {
  return Int32Array.from(runningTotals(rowCounts!));
}

const pickOneOfEach = defineTask(
  'pickOneOfEach',
  ({ ranges, keep, hasWriting, firstRows }: Picking, index, _, context) => {
    const dictionary = bucketDictionary(context);
    const spare = context.spareBuffer();
    let picked = spare ? new Int32Array(spare) : new Int32Array(1024);
    const writings = context.once('writings', () => new FirstWritings()).clear();
    forEachPiece(context, ranges[index], (batch) => {
      const known = dictionary.size;
      const codes = dictionary.encode(hasWriting ? withoutWriting(batch.cells(0)) : batch.cells(0));
      picked = withRoom(picked, dictionary.size);
      pickRows(batch.heap, codes, rowNumbersOf(batch, firstRows), batch.count, Number(keep === 'last'), picked, known);
      if (hasWriting) writings.add(batch.cells(0), codes, dictionary.size);
    });
    context.transfer(picked.buffer);
    return { rows: picked.subarray(0, dictionary.size), mayBeUnlike: writings.haveDiffered };
  },
);

/**
 * The first or last row with each key, and how many those are. With `checksWriting`, it also tells whether any equal
 * rows have other bytes for a number or date.
 */
export function* oneRowOfEach(
  run: Execution,
  stage: Stage,
  key: Key,
  keep: 'first' | 'last',
  checksWriting = false,
): Work<{ set: RowSet; count: number; mayBeUnlike: boolean }> {
  const bucketCount = bucketCountFor(run.executor, 1.5 * stage.plan.bytes);
  const hasWriting = checksWriting && key.columns.some(({ type }) => type !== 'text');
  const how = { key, bucketCount, needsOnly: keep, addsWriting: hasWriting };
  const { runs, holdings } = yield* spillByKey(run, stage, how, ACTIVITY);
  const ranges = bucketRanges(run.executor, runs, bucketCount);
  const found = { set: emptyRowSet(stage.rowCount!), count: 0, mayBeUnlike: false };
  const picking = { ranges, keep, hasWriting, firstRows: firstRowsOf(stage) };
  const options = { reads: [], pieces: asPieces(ranges), activity: ACTIVITY, isStreamed: true };
  yield* run.forEachResult(pickOneOfEach, picking, options, ({ rows, mayBeUnlike }, recycle) => {
    addRows(found.set, rows);
    found.count += rows.length;
    found.mayBeUnlike ||= mayBeUnlike;
    recycle(rows.buffer);
  });
  run.discard(holdings);
  return found;
}

const gatherRepeats = defineTask(
  'gatherRepeats',
  (
    { ranges, partitions, bucketCount }: { ranges: BucketRange[]; partitions: number; bucketCount: number },
    from,
    to,
    context,
  ) => {
    const runs: Run[] = [];
    for (const range of ranges.slice(from, to)) {
      const dictionary = bucketDictionary(context);
      const firstPositions: number[] = [];
      const counts = countKeys(context, range, dictionary, (batch, codes) => {
        for (let row = 0; row < codes.length; row++)
          if (codes[row] === firstPositions.length) firstPositions.push(batch.positions![row]);
      });
      forEachPiece(context, range, (batch) => {
        const codes = dictionary.lookUp(batch.cells(0));
        const repeats = context.heap.flags(batch.count);
        const positions = context.heap.doubles(batch.count);
        for (let row = 0; row < codes.length; row++) {
          repeats[row] = Number(counts[codes[row]] > 1);
          positions[row] = firstPositions[codes[row]];
        }
        const rows = flagged(batch.with({ columns: batch.columns.slice(1), positions }), repeats);
        runs.push(...spill(context, rows, bucketsOfPositions(rows, partitions, bucketCount), bucketCount));
      });
    }
    return runs;
  },
);

/** The rows whose key is also another's. Each set comes together, where its first row stood. */
export function* repeatedRows(run: Execution, stage: Stage, width: number, key: Key): Work<Stage> {
  const { partitions, bytes } = stage.plan;
  const bucketCount = bucketCountFor(run.executor, 2.5 * bytes);
  const keyed = yield* spillByKey(run, stage, { key, bucketCount, carries: 'row' }, ACTIVITY);
  const ranges = bucketRanges(run.executor, keyed.runs, bucketCount);
  const options = { reads: [], sources: [stage], pieces: asPieces(ranges), activity: ACTIVITY };
  const { results, holdings } = yield* run.runPass(gatherRepeats, { ranges, partitions, bucketCount }, options);
  run.discard(keyed.holdings);
  return yield* orderedStage(
    run,
    { runs: results.flat(), bucketCount, width, sources: [stage], holdings },
    'positions',
  );
}

interface Pairing {
  pairs: RangePair[];
  firstRows: Int32Array[];
}

/** Gives the numbers of the rows that are left over on each side. */
const findSurplus = defineTask('findSurplus', ({ pairs, firstRows }: Pairing, index, _, context) => {
  const { heap } = context;
  const { left, right } = pairs[index];
  const dictionary = bucketDictionary(context);
  const lefts = context.once('lefts', () => ({ codes: new Int32Array(16), rows: new Int32Array(16) }));
  let leftCount = 0;
  const counts = countKeys(context, left, dictionary, (batch, codes) => {
    (lefts.codes = withRoom(lefts.codes, leftCount + batch.count)).set(codes, leftCount);
    (lefts.rows = withRoom(lefts.rows, leftCount + batch.count)).set(rowNumbersOf(batch, firstRows[0]), leftCount);
    leftCount += batch.count;
  });
  // Each right row uses up one left row with its key. The left rows that remain are the last with theirs.
  const rights: Int32Array[] = [];
  forEachPiece(context, right, (batch) => {
    const rows = rowNumbersOf(batch, firstRows[1]);
    rights.push(rows.slice(0, useUpCounts(heap, dictionary.lookUp(batch.cells(0)), rows, batch.count, counts)));
  });
  const [codes, rows] = [lefts.codes, lefts.rows].map((list) => heap.intsOf(list.subarray(0, leftCount)));
  return [[rows.slice(leftCount - takeLastOfEach(heap, codes, rows, leftCount, counts))], rights];
});

/** Pairs off the rows of two tables that have one key, in order. Returns the rows of each that are left over. */
export function* unpairedRows(
  run: Execution,
  stages: readonly [Stage, Stage],
  keys: readonly [Key, Key],
): Work<RowSet[]> {
  const bucketCount = bucketCountFor(run.executor, 1.5 * sum(stages.map(({ plan }) => plan.bytes)));
  const left = yield* spillByKey(run, stages[0], { key: keys[0], bucketCount }, ACTIVITY);
  const right = yield* spillByKey(run, stages[1], { key: keys[1], bucketCount }, ACTIVITY);
  const pairs = rangePairs(run, left.runs, right.runs, bucketCount);
  const sets = stages.map(({ rowCount }) => emptyRowSet(rowCount!));
  yield* run.forEachResult(
    findSurplus,
    { pairs, firstRows: stages.map(firstRowsOf) },
    { reads: [], pieces: asPieces(pairs), activity: ACTIVITY, isStreamed: true },
    (sides) => sides.forEach((pieces, side) => pieces.forEach((rows) => addRows(sets[side], rows))),
  );
  run.discard(left.holdings);
  run.discard(right.holdings);
  return sets;
}
