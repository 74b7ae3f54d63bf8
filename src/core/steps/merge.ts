import * as v from 'valibot';
import { range } from '../arrays';
import { placeBeside } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import type { Table } from '../table/table';
import { counted } from '../words';
import { defineStep, fileNameOf, op, sourceSchema } from './step';

export const merge = defineStep({
  schema: v.strictObject({
    op: op('merge', "Put another file's columns to the right, row by row."),
    with: sourceSchema,
  }),

  describe: (step) => `Merge side by side with ${fileNameOf(step.with)}`,

  run(table, step, context) {
    const other = context.tableOf(step.with);
    const length = Math.max(table.rowCount, other.rowCount);
    const padded = (short: Table): Table => {
      if (short.rowCount === length) return short;
      const added = counted(length - short.rowCount, 'empty row');
      context.notice({ message: `${short.base.name} is shorter, so it was padded with ${added}.` });
      return short.selectRows(range(length).fill(NO_ROW, short.rowCount));
    };
    return placeBeside(padded(table), padded(other));
  },
});
