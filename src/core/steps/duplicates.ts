import * as v from 'valibot';
import { repeatedRows } from '../operators/equalRows';
import { comparedColumns, duplicateKey } from './dedupe';
import { defineStep, namesOf, op } from './step';

export const duplicates = defineStep({
  schema: v.strictObject({
    op: op('duplicates', 'Keep only the rows that have an equal, each set together.'),
    columns: comparedColumns,
  }),

  describe: ({ columns }, nameOf) => `Only duplicates${columns ? ` of ${namesOf(columns, nameOf)}` : ''}`,

  *apply(run, table, { columns }) {
    const key = yield* duplicateKey(run, table, columns);
    return table.withStage(yield* repeatedRows(run, table.stage, table.columns.length, key)).rearranged();
  },
});
