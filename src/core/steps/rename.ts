import * as v from 'valibot';
import { RowsmithError } from '../errors';
import { renamed } from '../table/table';
import { counted } from '../wording';
import { defineStep, namesOf, op } from './step';

export const rename = defineStep({
  schema: v.strictObject({
    op: op('rename', 'Set the whole header, adding one if there is none.'),
    names: v.array(v.string()),
  }),

  describe: ({ names }) => `Name the columns ${namesOf(names, String)}`,

  apply(_, table, { names }) {
    checkNameCount(names, table.columns.length);
    return table.with({ columns: table.columns.map((column, index) => renamed(column, names[index])) });
  },
});

export function checkNameCount(names: readonly string[], columns: number): void {
  if (names.length === columns) return;
  throw new RowsmithError(
    'NAME_COUNT_MISMATCH',
    `${counted(names.length, 'column name')} cannot name ${counted(columns, 'column')}; give one name for each.`,
  );
}
