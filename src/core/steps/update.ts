import * as v from 'valibot';
import { range, sum } from '../arrays';
import type { Batch } from '../batch/batch';
import { differingFlags, flaggedRows } from '../batch/cells';
import { type Key } from '../batch/keys';
import { PLAIN } from '../batch/origins';
import { comparableCells, filledFlags } from '../batch/texts';
import { RowsmithError } from '../errors';
import type { Execution } from '../execute/execution';
import { Reports } from '../execute/stage';
import type { Work } from '../execute/work';
import type { Test } from '../expression/tree';
import type { Notice } from '../notice';
import { oneRowOfEach, repeatedRows } from '../operators/equalRows';
import type { Aggregation } from '../operators/group/accumulator';
import { groupRows } from '../operators/group/groupRows';
import { joinStages } from '../operators/join/joinStages';
import { findPairs, pairedKeys } from '../operators/join/keyPairs';
import { rowsLacking, sideFlags, type JoinSpec } from '../operators/join/pairRows';
import { defineMap } from '../operators/mapRows';
import { flagged, rowsInSet } from '../operators/rowSet';
import { countedPlan, readRowsByNumber } from '../operators/rowsByNumber';
import { pairsSchema } from '../table/columnSchema';
import { keyOf } from '../table/columnTypes';
import { changedColumn, type Table } from '../table/table';
import { described } from '../text/options';
import { counted, listed, quoted } from '../wording';
import { keepPassing } from './filter';
import { ignoreCaseField } from './keyFields';
import { NearKeys } from './nearKeyNotices';
import { respellField, respeltBesideKeys } from './respell';
import { defineStep, fileNameOf, namesOf, op, sourceSchema } from './step';

const EXAMPLES = 3;

interface UpdateReport {
  changed: number;
  unmatched: number;
  examples: string[];
}

/** Takes the new values of a full join into the left columns, and drops all else that the right side brought. */
const takeValues = defineMap(
  'update',
  (joined, params: { leftWidth: number; keyCount: number; targets: number[]; takesBlanks: boolean }, { report }) => {
    const { leftWidth, keyCount, targets, takesBlanks } = params;
    const batch = flagged(joined, sideFlags(joined, 'left'));
    const isMatched = sideFlags(batch, 'right');
    let result = batch.with({ columns: batch.columns.slice(0, leftWidth) });
    let changed = 0;
    targets.forEach((target, i) => {
      const values = batch.cells(leftWidth + keyCount + i);
      const isOffered = takesBlanks ? isMatched : filledFlags(values);
      const flags = differingFlags(comparableCells(batch.cells(target)), comparableCells(values));
      for (let row = 0; row < flags.length; row++) flags[row] &= isOffered[row];
      const rows = flaggedRows(batch.heap, flags);
      result = result.withColumn(target, result.cells(target).patched(rows, values.select(rows)));
      changed += rows.length;
    });
    const unused = [...rowsLacking(joined, 'left')];
    const unmatched = sum(unused.map((row) => Number(joined.text(row, leftWidth + keyCount + targets.length))));
    report({
      changed,
      unmatched,
      examples: unused.slice(0, EXAMPLES).map((row) => keyText(joined, row, range(keyCount, leftWidth))),
    });
    return result;
  },
);

export const update = defineStep({
  schema: v.strictObject({
    op: op('update', 'Overwrite cells with those of the row in another file that has the same key.'),
    with: sourceSchema,
    on: pairsSchema,
    columns: pairsSchema,
    ignoreCase: ignoreCaseField,
    respell: respellField,
    blanks: v.optional(
      described(v.picklist(['keep', 'overwrite']), 'Whether a blank new value keeps the old one, as is the default.'),
    ),
  }),

  describe: (step, nameOf) =>
    `Update ${namesOf(
      step.columns.map(({ left }) => left),
      nameOf,
    )} from ${fileNameOf(step.with)}`,

  *apply(run, left, step, [right]) {
    const on = findPairs(left, right, step.on);
    const { ignoreCase } = step;
    const [leftKey, rightKey] = (yield* pairedKeys(run, left, right, on)).map((key) => ({ ...key, ignoreCase }));
    const pairs = findPairs(left, right, step.columns);
    const takesBlanks = step.blanks === 'overwrite';
    const targets = pairs.map(([l]) => l);
    const {
      other,
      columns: sources,
      tell,
    } = yield* respeltBesideKeys(
      run,
      left,
      right,
      pairs.map(([, r]) => r),
      targets,
      step.respell,
    );

    // The right table becomes one row for each key: the key, each new value, and how many rows had that key.
    const aggregations: Aggregation[] = [
      ...sources.map((column): Aggregation => ({ fn: takesBlanks ? 'first' : 'firstFilled', column })),
      { fn: 'count', origin: PLAIN },
    ];
    const { stage: byKey } = yield* groupRows(run, other.stage, { key: rightKey, aggregations }, 'Matching keys');
    if ((yield* run.rowCount(byKey)) < right.stage.rowCount!) {
      for (const [, column] of pairs)
        yield* refuseConflicts(run, { left, right, leftKey, rightKey }, column, takesBlanks);
    }

    const leftWidth = left.columns.length;
    const groupKey = { ...rightKey, columns: rightKey.columns.map((part, column) => ({ ...part, column })) };
    const rightColumns = [...range(on.length + aggregations.length)];
    const nearKeys = new NearKeys(run, 'update', [left, right], [leftKey, rightKey]);
    const spec: JoinSpec = { leftKey, rightKey: groupKey, leftWidth, rightColumns, keep: 'full', marksSides: true };
    const joined = yield* joinStages(run, left.stage, byKey, spec, (...found) => nearKeys.look(...found));
    const stage = takeValues(joined.stage, {
      leftWidth,
      keyCount: on.length,
      targets,
      takesBlanks,
    });
    stage.sameRowsAs = left.stage;
    const watcher = new Reports<UpdateReport>(stage);
    run.noticeWhenDone([watcher], () => [...updateNotices(watcher.reports, right.base.name), ...nearKeys.notices]);
    const columns = left.columns.map((column, index) => {
      const givers = sources.filter((_, i) => targets[i] === index).map((source) => other.columns[source]);
      return givers.length > 0 ? changedColumn(column, givers) : column;
    });
    return tell(left.withStage(stage, columns, [right]));
  },
});

function keyText(batch: Batch, row: number, columns: Iterable<number>): string {
  return Array.from(columns, (column) => quoted(batch.text(row, column).trim())).join(' + ');
}

function updateNotices(reports: readonly UpdateReport[], name: string): Notice[] {
  const unmatched = sum(reports.map((report) => report.unmatched));
  const examples = reports.flatMap((report) => report.examples).slice(0, EXAMPLES);
  const notices = [{ message: `Changed ${counted(sum(reports.map(({ changed }) => changed)), 'cell')}.` }];
  if (unmatched > 0)
    notices.push({
      message: `${counted(unmatched, 'row')} of ${name} matched no key${unmatched > EXAMPLES ? ', such as' : ':'} ${listed(examples)}.`,
    });
  return notices;
}

/** Throws if a key that the left table has is given two different values in one column. */
function* refuseConflicts(
  run: Execution,
  { left, right, leftKey, rightKey }: { left: Table; right: Table; leftKey: Key; rightKey: Key },
  column: number,
  takesBlanks: boolean,
): Work<void> {
  const width = right.columns.length;
  const isFilled: Test = {
    kind: 'not',
    test: { kind: 'text', column, relation: 'in', texts: [''], ignoreCase: false },
  };
  const { stage: offered } = takesBlanks ? right : keepPassing(right, isFilled);
  const [value] = (yield* keyOf(run, right, [column])).columns;
  const withValue: Key = { ...rightKey, columns: [...rightKey.columns, { ...value, keepsCase: true }] };
  const { set } = yield* oneRowOfEach(run, offered, withValue, 'first');
  const rivals = yield* repeatedRows(run, rowsInSet(offered, set), width, rightKey);
  if (rivals.plan.bytes === 0) return;
  const { stage } = yield* joinStages(run, rivals, left.stage, {
    leftKey: rightKey,
    rightKey: leftKey,
    leftWidth: width,
    rightColumns: [],
    keep: 'matched',
  });
  if (sum(yield* run.rowCounts(stage)) === 0) return;
  const message = run.readHere([stage], (context) => {
    const batch = readRowsByNumber(context, countedPlan(stage, width), Int32Array.of(0, 1));
    const key = keyText(
      batch,
      0,
      rightKey.columns.map((part) => part.column),
    );
    const values = `${quoted(batch.text(0, column))} and ${quoted(batch.text(1, column))}`;
    return `The key ${key} has two different values for ${quoted(right.nameOf(column))} in ${right.base.name}: ${values}. Remove one of them.`;
  });
  throw new RowsmithError('CONFLICTING_KEY', message);
}
