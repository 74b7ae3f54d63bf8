import * as v from 'valibot';
import { aggregate, aggregateFunctions, aggregateName } from '../calculate/aggregates';
import { addsUp, GroupInParts } from '../calculate/groupInParts';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import { groupRows, type Groups } from '../match/keys';
import { rowKeys } from '../match/rowKeys';
import { findColumn, findColumns } from '../table/findColumn';
import { madeTable } from '../table/madeColumn';
import { NO_ROW } from '../table/rowMap';
import { renamed, type Column, type Table } from '../table/table';
import { columnSchema, defineStep, namesOf, op } from './step';

export const group = defineStep({
  schema: v.strictObject({
    op: op('group', 'One row for each distinct combination of some columns, with counts, sums and the like.'),
    by: described(v.array(columnSchema), 'With none, the whole table is one group.'),
    aggregates: v.array(
      v.strictObject({
        fn: v.picklist(aggregateFunctions),
        column: v.optional(columnSchema),
        as: v.optional(described(v.string(), "The result column's name.")),
      }),
    ),
  }),

  describe: ({ by }, nameOf) => (by.length > 0 ? `Summarize by ${namesOf(by, nameOf)}` : 'Summarize all rows'),

  run(table, { by, aggregates }, context) {
    if (by.length + aggregates.length === 0)
      throw new RowsmithError('INVALID_RECIPE', 'A group step needs a column in "by" or an aggregate.');
    const positions = findColumns(table, by);
    const groups = groupRows(rowKeys(table, positions, context));
    // The whole of an empty table is still one group, with a count of 0.
    const all = by.length === 0 && table.rowCount === 0 ? { ...groups, firstRows: Int32Array.of(NO_ROW) } : groups;
    const results = aggregates.map(({ fn, column, as }) => {
      const index = column === undefined ? undefined : findColumn(table, column);
      return aggregate(
        table,
        all,
        fn,
        index,
        as ?? aggregateName(fn, index === undefined ? undefined : table.nameOf(index)),
        context,
      );
    });
    return madeTable(table, [...groupLabels(table, positions, all), ...results]);
  },

  inParts: ({ by, aggregates }) =>
    aggregates.length > 0 && aggregates.every(addsUp) ? new GroupInParts(by, aggregates) : undefined,
});

/** The grouping columns, with each group's cells as they are on its first row. */
export function groupLabels(table: Table, positions: readonly number[], { firstRows }: Groups): Column[] {
  const { columns } = table.selectRows(firstRows);
  return positions.map((index) => renamed(columns[index], table.nameOf(index)));
}
