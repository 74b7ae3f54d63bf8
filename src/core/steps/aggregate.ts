// What the steps that summarize share.
import type { Key } from '../batch/keys';
import { NO_ROW, rowRange } from '../batch/cells';
import { runningTotals } from '../arrays';
import { RowsmithError } from '../errors';
import type { Execution } from '../execute/execution';
import type { Work } from '../execute/work';
import { oneRowOfEach } from '../operators/equalRows';
import type { Aggregation } from '../operators/group/accumulator';
import type { AggregateFunction } from '../operators/group/aggregates';
import { groupRows } from '../operators/group/groupRows';
import { defineMap } from '../operators/mapRows';
import { hasRow, type RowSet } from '../operators/rowSet';
import { decimalMarkFor, keyOf, spellingsOf, typesOf } from '../table/columnTypes';
import { madeColumn, renamed, type Column, type NewColumn, type Table } from '../table/table';
import { nonValueNotices } from './nonValues';

export interface Aggregate {
  fn: AggregateFunction;
  column: number | undefined;
  name: string;
}

/** Adds a column that has another's cells in the rows of a set, and no others. */
const addMasked = defineMap(
  'addMasked',
  (batch, { column, set, firstRows }: { column: number; set: RowSet; firstRows: number[] }, { partition }) => {
    const rows = rowRange(batch.heap, 0, batch.count);
    for (let row = 0; row < rows.length; row++) if (hasRow(set, firstRows[partition] + row) === 0) rows[row] = NO_ROW;
    return batch.with({ columns: [...batch.columns, batch.cells(column).select(rows)] });
  },
);

/** One row for each group: its cells in the columns `by`, and then the aggregates. Empty cells count only as first or last. */
export function* summarize(
  run: Execution,
  table: Table,
  by: readonly number[],
  aggregates: readonly Aggregate[],
): Work<Table> {
  const key = yield* keyOf(run, table, by);
  const aggregations: Aggregation[] = [];
  const results: Array<Column | NewColumn> = [];
  let { stage } = table;
  let width = table.columns.length;
  for (const { fn, column, name } of aggregates) {
    if (column === undefined && fn !== 'count')
      throw new RowsmithError('INVALID_RECIPE', `The aggregate "${fn}" needs a column.`);
    if (fn === 'count' || fn === 'distinct' || column === undefined) {
      const made = madeColumn(name, [], '.');
      if (fn === 'distinct') {
        // The distinct cells of a group are the filled ones among the first of each value.
        const pairs: Key = { columns: [...key.columns, ...(yield* keyOf(run, table, [column!])).columns] };
        const { set } = yield* oneRowOfEach(run, stage, pairs, 'first');
        stage = addMasked(
          stage,
          { column: column!, set, firstRows: runningTotals(stage.rowCounts!) },
          { keepsRows: true },
        );
      }
      aggregations.push({ fn: 'count', column: fn === 'distinct' ? width++ : column, origin: made.origin });
      results.push(made);
      continue;
    }
    const source = table.columns[column];
    if (fn === 'first' || fn === 'last' || fn === 'min' || fn === 'max') {
      aggregations.push(
        fn === 'first' || fn === 'last' ? { fn, column } : { fn, column, type: (yield* typesOf(run, [source]))[0] },
      );
      results.push(renamed(source, name));
      continue;
    }
    yield* spellingsOf(run, [source]);
    const mark = decimalMarkFor(run, table, [source]);
    const made = madeColumn(name, [], mark);
    aggregations.push({ fn, column, origin: made.origin, mark });
    results.push(made);
  }

  const grouped = yield* groupRows(run, stage, { key, aggregations, isNeverEmpty: by.length === 0 });
  aggregates.forEach(({ column = 0 }, i) =>
    nonValueNotices(grouped.leftOut[i], table.nameOf(column), 'number', 'got left out').forEach((notice) =>
      run.notice(notice),
    ),
  );
  return table
    .withStage(grouped.stage, [...by.map((index) => renamed(table.columns[index], table.nameOf(index))), ...results])
    .reshaped();
}
