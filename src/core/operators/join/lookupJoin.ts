// A join whose right table fits into each thread's memory. The left rows stay where they are.
import { Batch } from '../../batch/batch';
import { Cells, NO_ROW, rowRange } from '../../batch/cells';
import { wholeKeyCells } from '../../batch/keys';
import type { Execution } from '../../execute/execution';
import { defineOperator, defineTask, WrongGuess, type Plan, type TaskContext } from '../../execute/plan';
import type { BucketRange } from '../../execute/spill';
import { Reports, Stage, type Holdings, type Watcher } from '../../execute/stage';
import type { Work } from '../../execute/work';
import { defineMap } from '../mapRows';
import { addRow, emptyRowSet, hasRow, rowsInSet, type RowSet } from '../rowSet';
import { stackStages } from '../stack';
import { JoinIndex } from './joinIndex';
import type { JoinCheck, JoinCounts } from './joinSize';
import { addedCounts } from './keyPairs';
import {
  addsColumns,
  besideRight,
  joinedBatch,
  keepsUnmatched,
  matchRows,
  noJoinCounts,
  rowsPerBatch,
  type JoinSpec,
  type Matches,
} from './pairRows';

export interface Joined {
  stage: Stage;
  /** The counts are known once these are done. */
  needs: Watcher[];
  counts(): JoinCounts;
}

interface LookupParams {
  /** It names the index in each thread. */
  id: number;
  left: Plan;
  right: BucketRange;
  spec: JoinSpec;
  /** For each partition of the result, a left partition and a range of the rows that it gives. */
  slices?: Array<[partition: number, from: number, to: number]>;
}

interface PartitionMatches extends JoinCounts {
  total: number;
  mostInBatch: number;
  /** The right rows that this thread has found a partner for just now. */
  usedRows: Int32Array;
}

let lastJoinId = 0;

function matchPartition(
  { id, left, right, spec }: LookupParams,
  batch: Batch,
  context: TaskContext,
): [JoinIndex, Matches, PartitionMatches] {
  const index = context.once(`join ${id}`, () => new JoinIndex(context, spec.rightColumns.length + 1).load(right));
  const counts = noJoinCounts();
  const matches = matchRows(index, wholeKeyCells(batch, spec.leftKey), spec, counts);
  const { firstUses } = matches;
  const { starts, items } = index.byCode;
  const usedRows = index.isUnique
    ? firstUses.slice()
    : Int32Array.from([...firstUses].flatMap((code) => [...items.subarray(starts[code], starts[code + 1])]));
  const mostInBatch = addsColumns(spec)
    ? rowsPerBatch(context.memoryShare, index, left.bytes / left.partitions / (batch.count || 1))
    : Infinity;
  return [index, matches, { ...counts, total: matches.total, mostInBatch, usedRows }];
}

/** Past this many rows for each left row, a join may be running away, so its rows are counted first. */
const LIKELY_GROWTH = 10;

const lookUp = defineOperator('lookUp', (params: LookupParams, partition, context, plan) => {
  const [leftPartition, from, to] = params.slices?.[partition] ?? [partition, 0, Infinity];
  const batch = context.read(params.left, leftPartition);
  const [index, matches, report] = matchPartition(params, batch, context);
  const most = Math.min(report.mostInBatch, LIKELY_GROWTH * batch.count + 1000);
  if (!params.slices && matches.total > most && context.sampleBytes === undefined)
    throw new WrongGuess('The join multiplies its rows.');
  context.report(plan, partition, report);
  const [start, end] =
    context.sampleBytes === undefined ? [from, Math.min(to, matches.total)] : [0, Math.min(most, matches.total)];
  return joinedBatch(batch, index, matches, params.spec, start, end);
});

const countLookups = defineTask('countLookups', (params: LookupParams, from, to, context) => {
  const reports: PartitionMatches[] = [];
  context.forEachBatch(params.left, from, to, (batch) => reports.push(matchPartition(params, batch, context)[2]));
  return reports;
});

const rightOnly = defineMap('rightOnly', (batch, spec: JoinSpec) => {
  const { heap, count } = batch;
  const absent = Cells.absent(heap, count);
  const right = batch.only([
    absent,
    ...spec.rightColumns.map((column) => batch.cells(column)),
    batch.allExtraCells() ?? absent,
  ]);
  return besideRight(
    Batch.empty(heap, spec.leftWidth, count),
    right,
    spec,
    heap.ints(count).fill(NO_ROW),
    rowRange(heap, 0, count),
  );
});

function totalsOf(reports: readonly PartitionMatches[], rightRows: number): { counts: JoinCounts; unused: RowSet } {
  const used = emptyRowSet(rightRows);
  for (const { usedRows } of reports) for (let i = 0; i < usedRows.length; i++) addRow(used, usedRows[i]);
  let rightUnmatched = rightRows;
  for (let row = 0; row < rightRows; row++) rightUnmatched -= hasRow(used, row);
  return {
    counts: { ...addedCounts<JoinCounts>(noJoinCounts(), reports), rightUnmatched },
    unused: used.map((bits) => ~bits),
  };
}

function unmatchedIn(reports: readonly PartitionMatches[]): number[] {
  return reports.map(({ leftUnmatched }) => leftUnmatched);
}

/** `stored` holds the rows of `right`. If unmatched ones are kept, they must be in their own order. */
export function* lookupJoin(
  run: Execution,
  left: Stage,
  right: Stage,
  stored: { range: BucketRange; holdings: Holdings },
  spec: JoinSpec,
  check: JoinCheck,
): Work<Joined> {
  const params = { id: ++lastJoinId, left: left.plan, right: stored.range, spec };
  const bytesPerRow = stored.range.bytes / (right.rowCount || 1);
  const stageOf = (slices: LookupParams['slices'], bytes: number): Stage => {
    const stage = new Stage(
      lookUp({ ...params, slices }, { partitions: slices?.length ?? left.plan.partitions, bytes }),
      [left],
      [right],
    );
    stage.holdings = stored.holdings;
    return stage;
  };

  if (run.guesses && left.plan.bytes >= run.executor.largeBytes && !keepsUnmatched(spec, 'right')) {
    const stage = stageOf(undefined, left.plan.bytes * (addsColumns(spec) ? 2 : 1));
    let counts = noJoinCounts();
    const watcher = new Reports<PartitionMatches>(stage, (reports) =>
      check((counts = totalsOf(reports, right.rowCount!).counts), unmatchedIn(reports)),
    );
    run.relyOn([watcher], () => true);
    return { stage, needs: [watcher], counts: () => counts };
  }

  const reports = (yield* run.runPass(countLookups, params, {
    reads: [left],
    sources: [right],
    activity: 'Matching keys',
  })).results.flat();
  const { counts, unused } = totalsOf(reports, right.rowCount!);
  check(counts, unmatchedIn(reports));
  const slices = reports.flatMap(({ total, mostInBatch }, partition) => {
    const count = Math.max(1, Math.ceil(total / mostInBatch));
    return Array.from({ length: count }, (_, i): [number, number, number] => [
      partition,
      Math.floor((i * total) / count),
      Math.floor(((i + 1) * total) / count),
    ]);
  });
  const matched = stageOf(
    slices,
    left.plan.bytes * Math.max(1, counts.pairs / (left.rowCount || 1)) + counts.pairs * bytesPerRow,
  );
  matched.rowCounts = slices.map(([, from, to]) => to - from);
  const hasRightOnly = keepsUnmatched(spec, 'right') && counts.rightUnmatched > 0;
  return {
    stage: hasRightOnly ? stackStages([matched, rightOnly(rowsInSet(right, unused), spec)]) : matched,
    needs: [],
    counts: () => counts,
  };
}
