import * as v from 'valibot';
import { checkSize } from '../limits';
import { findColumns } from '../table/findColumn';
import { columnsSchema, defineStep, namesOf, op } from './step';

export const columns = defineStep({
  schema: v.strictObject({
    op: op('columns', 'Pick, reorder or repeat columns.'),
    columns: columnsSchema,
  }),

  describe: (step, nameOf) => `Columns ${namesOf(step.columns, nameOf)}`,

  run(table, step) {
    checkSize('The result', step.columns.length, 'columns');
    return table.withColumns(findColumns(table, step.columns).map((index) => table.columns[index]));
  },

  inParts: true,
});
