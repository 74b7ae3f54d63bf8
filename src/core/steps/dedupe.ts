import * as v from 'valibot';
import { flagged } from '../arrays';
import { described } from '../format/options';
import type { Job } from '../job';
import { combineKeys, type Keys } from '../match/keys';
import { extrasKeys, rowKeys } from '../match/rowKeys';
import { findColumns, type ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { counted } from '../words';
import { columnsSchema, defineStep, namesOf, op } from './step';

export const comparedColumns = v.optional(
  described(columnsSchema, 'The columns to compare. The default is the whole row.'),
);

export const dedupe = defineStep({
  schema: v.strictObject({
    op: op('dedupe', 'Keep one of each set of equal rows.'),
    columns: comparedColumns,
    keep: v.optional(v.picklist(['first', 'last'])),
  }),

  describe: ({ columns }, nameOf) => `Remove duplicates${columns ? ` of ${namesOf(columns, nameOf)}` : ''}`,

  run(table, { columns, keep }, context) {
    const { codes, size } = duplicateKeys(table, columns, context);
    const isSeen = new Uint8Array(size);
    const isKept = new Uint8Array(codes.length);
    for (let i = 0; i < codes.length; i++) {
      const row = keep === 'last' ? codes.length - 1 - i : i;
      isKept[row] = 1 - isSeen[codes[row]];
      isSeen[codes[row]] = 1;
    }
    const rows = flagged(isKept);
    if (rows.length === table.rowCount) return table;
    context.notice({ message: `Removed ${counted(table.rowCount - rows.length, 'duplicate row')}.` });
    return table.selectRows(rows);
  },
});

export function duplicateKeys(table: Table, columns: ColumnRef[] | undefined, job: Job): Keys {
  const keys = rowKeys(table, findColumns(table, columns), job);
  return columns ? keys : combineKeys([keys, ...extrasKeys([table])], table.rowCount);
}
