import * as v from 'valibot';
import { described } from '../format/options';
import { orderBy } from '../order/radix';
import { sortKeys } from '../order/sortKeys';
import { findColumn } from '../table/findColumn';
import { atLeastOne, columnSchema, defineStep, op } from './step';

export const sort = defineStep({
  schema: v.strictObject({
    op: op('sort', 'Sort the rows. Ties keep their order, and empty cells come last.'),
    by: atLeastOne(
      v.strictObject({
        column: columnSchema,
        order: v.optional(v.picklist(['asc', 'desc'])),
        as: v.optional(described(v.picklist(['number', 'date', 'text']), "Overrides the column's detected type.")),
        locale: v.optional(described(v.string(), 'The language whose alphabet orders text, such as "cs".')),
      }),
    ),
  }),

  describe: ({ by }, nameOf) =>
    `Sort by ${by.map(({ column, order }) => nameOf(column) + (order === 'desc' ? ' descending' : '')).join(', then ')}`,

  run(table, { by }, context) {
    const columns = by.map(({ column }) => table.columns[findColumn(table, column)]);
    const keys = by.flatMap((ordering, i) => {
      context.progress('Sorting', i / (by.length + 1));
      return sortKeys(columns[i], ordering, context);
    });
    context.progress('Sorting', by.length / (by.length + 1));
    return table.selectRows(orderBy(keys, table.rowCount));
  },
});
