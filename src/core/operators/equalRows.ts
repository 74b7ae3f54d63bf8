// Finding the rows that have the same key as others: in one table, or in another.
import { sum, withRoom } from '../arrays';
import type { Key } from '../batch/keys';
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
import { bucketDictionary, countKeys, rangePairs, spillByKey, type RangePair } from './keyBuckets';
import { bucketsOfPositions, rowNumbering } from './positions';
import { addRow, emptyRowSet, flagged, type RowSet } from './rowSet';
import { orderedStage } from './sort';

const ACTIVITY = 'Comparing rows';

const pickOneOfEach = defineTask(
  'pickOneOfEach',
  ({ ranges, keep }: { ranges: BucketRange[]; keep: 'first' | 'last' }, index, _, context) => {
    const dictionary = bucketDictionary(context);
    const spare = context.spareBuffer();
    let picked = spare ? new Float64Array(spare) : new Float64Array(1024);
    forEachPiece(context, ranges[index], (batch) => {
      let known = dictionary.size;
      const codes = dictionary.encode(batch.cells(0));
      const list = (picked = withRoom(picked, dictionary.size));
      const positions = batch.positions!;
      for (let row = 0; row < codes.length; row++) {
        if (codes[row] === known) known++;
        else if (keep === 'first') continue;
        list[codes[row]] = positions[row];
      }
    });
    context.transfer(picked.buffer);
    return picked.subarray(0, dictionary.size);
  },
);

/** The first or last row with each key, and how many those are. */
export function* oneRowOfEach(
  run: Execution,
  stage: Stage,
  key: Key,
  keep: 'first' | 'last',
): Work<{ set: RowSet; count: number }> {
  const bucketCount = bucketCountFor(run.executor, 1.5 * stage.plan.bytes);
  const { runs, holdings } = yield* spillByKey(run, stage, { key, bucketCount, needsOnly: keep }, ACTIVITY);
  const ranges = bucketRanges(run.executor, runs, bucketCount);
  const set = emptyRowSet(stage.rowCount!);
  const numberOf = rowNumbering(stage.rowCounts!);
  let count = 0;
  const options = { reads: [], pieces: asPieces(ranges), activity: ACTIVITY, isStreamed: true };
  yield* run.forEachResult(pickOneOfEach, { ranges, keep }, options, (positions, recycle) => {
    for (let i = 0; i < positions.length; i++) addRow(set, numberOf(positions[i]));
    count += positions.length;
    recycle(positions.buffer);
  });
  run.discard(holdings);
  return { set, count };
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

const findSurplus = defineTask('findSurplus', (pairs: RangePair[], index, _, context) => {
  const { left, right } = pairs[index];
  const dictionary = bucketDictionary(context);
  // Each right row uses up one left row with its key. The left rows that remain are the last with theirs.
  const unused = countKeys(context, left, dictionary);
  const surplus: [number[], number[]] = [[], []];
  const used = new Int32Array(dictionary.size);
  forEachPiece(context, right, (batch) => {
    const codes = dictionary.lookUp(batch.cells(0));
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (code >= 0 && used[code] < unused[code]) used[code]++;
      else surplus[1].push(batch.positions![row]);
    }
  });
  if (used.some((count, code) => count < unused[code])) {
    forEachPiece(context, left, (batch) => {
      const codes = dictionary.lookUp(batch.cells(0));
      for (let row = 0; row < codes.length; row++) if (used[codes[row]]-- <= 0) surplus[0].push(batch.positions![row]);
    });
  }
  return surplus.map((positions) => Float64Array.from(positions));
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
  const numberings = stages.map(({ rowCounts }) => rowNumbering(rowCounts!));
  yield* run.forEachResult(
    findSurplus,
    pairs,
    { reads: [], pieces: asPieces(pairs), activity: ACTIVITY, isStreamed: true },
    (sides) =>
      sides.forEach((positions, side) =>
        positions.forEach((position) => addRow(sets[side], numberings[side](position))),
      ),
  );
  run.discard(left.holdings);
  run.discard(right.holdings);
  return sets;
}
