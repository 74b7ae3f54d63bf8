import * as v from 'valibot';
import { aggregate, aggregateFunctions } from '../calculate/aggregates';
import { described } from '../format/options';
import { checkSize } from '../limits';
import { combineKeys, groupRows } from '../match/keys';
import { rowKeys } from '../match/rowKeys';
import { nameDispenser, selectCells, stackColumns } from '../table/combine';
import { findColumn, findColumns } from '../table/findColumn';
import { madeColumn, madeTable } from '../table/madeColumn';
import { quoted } from '../words';
import { groupLabels } from './group';
import { columnSchema, defineStep, op } from './step';

/** A column with more distinct values than this was surely not meant to become the header. */
const MOST_COLUMNS = 16_000;

export const pivot = defineStep({
  schema: v.strictObject({
    op: op('pivot', 'Make a column of each distinct value in one column.'),
    rows: described(v.array(columnSchema), 'The columns that say which row a value goes to.'),
    column: described(columnSchema, 'The column whose values become column names.'),
    value: v.optional(described(columnSchema, 'The column that fills the cells. Only count does without.')),
    fn: described(v.picklist(aggregateFunctions), 'How the values for one cell are combined.'),
  }),

  describe: ({ column }, nameOf) => `Pivot ${nameOf(column)} into columns`,

  run(table, step, context) {
    const positions = findColumns(table, step.rows);
    const across = findColumn(table, step.column);
    const rowsKeys = rowKeys(table, positions, context);
    const columnsKeys = rowKeys(table, [across], context);
    const rows = groupRows(rowsKeys);
    const columns = groupRows(columnsKeys);
    const [height, width] = [rows.firstRows.length, columns.firstRows.length];
    checkSize(`A pivot on ${quoted(table.nameOf(across))}`, width, 'columns', MOST_COLUMNS);
    checkSize(`A pivot on ${quoted(table.nameOf(across))}`, height * width, 'cells');

    const cells = groupRows(combineKeys([rowsKeys, columnsKeys], table.rowCount));
    const results = aggregate(
      table,
      cells,
      step.fn,
      step.value === undefined ? undefined : findColumn(table, step.value),
      step.fn,
      context,
    );
    const whereNone = madeColumn(undefined, 1, () => (step.fn === 'count' || step.fn === 'distinct' ? '0' : ''));
    const picks = new Int32Array(height * width).fill(cells.firstRows.length);
    cells.firstRows.forEach((row, cell) => (picks[columns.groupOf[row] * height + rows.groupOf[row]] = cell));

    const labels = groupLabels(table, positions, rows);
    const freeName = nameDispenser(labels.map(({ name }) => name ?? ''));
    const pool = stackColumns([results, whereNone]);
    const spread = Array.from(columns.firstRows, (row, i) => ({
      ...selectCells(pool, picks.subarray(i * height, (i + 1) * height)),
      name: freeName(table.text(row, across).trim() || '(empty)'),
      heading: undefined,
    }));
    return madeTable(table, [...labels, ...spread]);
  },
});
