import * as v from 'valibot';
import { groupRows, rowsByCode } from '../match/keys';
import { comparedColumns, duplicateKeys } from './dedupe';
import { defineStep, namesOf, op } from './step';

export const duplicates = defineStep({
  schema: v.strictObject({
    op: op('duplicates', 'Keep only the rows that have an equal, each set together.'),
    columns: comparedColumns,
  }),

  describe: ({ columns }, nameOf) => `Only duplicates${columns ? ` of ${namesOf(columns, nameOf)}` : ''}`,

  run(table, { columns }, context) {
    const { groupOf, firstRows } = groupRows(duplicateKeys(table, columns, context));
    const { starts, rows } = rowsByCode({ codes: groupOf, size: firstRows.length });
    return table.selectRows(rows.filter((row) => starts[groupOf[row] + 1] - starts[groupOf[row]] > 1));
  },
});
