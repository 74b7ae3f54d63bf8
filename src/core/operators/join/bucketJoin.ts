// A join of two large tables. Both are spilled by key, joined bucket by bucket, and put back in the left one's order.
import { Batch } from '../../batch/batch';
import { NO_ROW } from '../../batch/cells';
import type { Execution } from '../../execute/execution';
import { defineTask, type TaskContext } from '../../execute/plan';
import { asPieces, forEachPiece, piecesOf, spill, type Run } from '../../execute/spill';
import type { Stage } from '../../execute/stage';
import type { Work } from '../../execute/work';
import type { RangePair } from '../keyBuckets';
import { bucketsOfPositions } from '../positions';
import { orderedStage } from '../sort';
import { JoinIndex } from './joinIndex';
import type { JoinCounts } from './joinSize';
import { addedCounts } from './keyPairs';
import type { Joined } from './lookupJoin';
import {
  addsColumns,
  besideRight,
  joinedBatch,
  keepsUnmatched,
  matchRows,
  noJoinCounts,
  rowsPerBatch,
  type JoinSpec,
} from './pairRows';

interface BucketJoinParams {
  pairs: RangePair[];
  spec: JoinSpec;
  /** Of both tables together. */
  partitions: number;
  bucketCount: number;
  /** A task that has made this many times as many rows as it has read only counts the rest. */
  mostGrowth: number;
}

const joinBuckets = defineTask(
  'joinBuckets',
  ({ pairs, spec, partitions, bucketCount, mostGrowth }: BucketJoinParams, from, to, context) => {
    const { heap, memoryShare } = context;
    const index = context.once('join', () => new JoinIndex(context, spec.rightColumns.length + 1));
    const result = { runs: [] as Run[], counts: noJoinCounts(), isCutShort: false };
    let allowance = 1000;
    const emit = (total: number, step: number, rowsIn: (from: number, to: number) => Batch): void => {
      result.isCutShort ||= (allowance -= total) < 0;
      const mark = heap.mark();
      for (let first = 0; first < total && !result.isCutShort; first += step) {
        const rows = rowsIn(first, Math.min(total, first + step));
        result.runs.push(...spill(context, rows, bucketsOfPositions(rows, partitions, bucketCount), bucketCount));
        heap.release(mark);
      }
    };

    for (const { left, right } of pairs.slice(from, to)) {
      // The right rows of one bucket can be too many for memory, as when they share one key. They then take turns.
      const turns = right.bytes === 0 ? [right] : piecesOf(right, memoryShare / 2);
      const matchedInPiece: Uint8Array[] = [];
      turns.forEach((turn, number) => {
        allowance += mostGrowth * (index.load(turn).rowCount || 1);
        let piece = 0;
        forEachPiece(context, left, (keyed) => {
          allowance += mostGrowth * keyed.count;
          const earlier = {
            wasMatched: (matchedInPiece[piece++] ??= new Uint8Array(keyed.count)),
            isLast: number === turns.length - 1,
          };
          const matches = matchRows(index, keyed.cells(0), spec, result.counts, earlier);
          const batch = keyed.with({ columns: keyed.columns.slice(1) });
          const step = rowsPerBatch(memoryShare, index, Math.min(left.bytes, 2 ** 21) / keyed.count);
          emit(matches.total, step, (first, end) => joinedBatch(batch, index, matches, spec, first, end));
        });
        const unused = index.unusedRows();
        result.counts.rightUnmatched += unused.length;
        if (keepsUnmatched(spec, 'right'))
          emit(unused.length, rowsPerBatch(memoryShare, index, 0), (first, end) =>
            rightOnly(context, index, spec, unused.subarray(first, end)),
          );
      });
    }
    return result;
  },
);

function rightOnly({ heap }: TaskContext, index: JoinIndex, spec: JoinSpec, rows: Int32Array): Batch {
  const right = index.rows(rows);
  const left = Batch.empty(heap, spec.leftWidth, rows.length).with({ positions: right.positions });
  return besideRight(left, right, spec, heap.ints(rows.length).fill(NO_ROW), rows);
}

const LIKELY_GROWTH = 4;

export function* bucketJoin(
  run: Execution,
  sources: [Stage, Stage],
  pairs: RangePair[],
  bucketCount: number,
  spec: JoinSpec,
  check: (counts: JoinCounts) => void,
): Work<Joined> {
  const partitions = sources[0].plan.partitions + sources[1].plan.partitions;
  const options = { reads: [], sources, pieces: asPieces(pairs), activity: 'Joining' };
  const width = spec.leftWidth + (addsColumns(spec) ? spec.rightColumns.length + (spec.marksSides ? 2 : 0) : 0);
  // A join that multiplies its rows is done again once it is known to be within its limit.
  for (let mostGrowth = LIKELY_GROWTH; ; mostGrowth = Infinity) {
    const { results, holdings } = yield* run.runPass(
      joinBuckets,
      { pairs, spec, partitions, bucketCount, mostGrowth },
      options,
    );
    const counts = addedCounts(
      noJoinCounts(),
      results.map((result) => result.counts),
    );
    check(counts);
    if (results.some(({ isCutShort }) => isCutShort)) {
      run.discard(holdings);
      continue;
    }
    const spilled = { runs: results.flatMap(({ runs }) => runs), bucketCount, width, sources, holdings };
    return { stage: yield* orderedStage(run, spilled, 'positions'), needs: [], counts: () => counts };
  }
}
