import * as v from 'valibot';
import { flagged } from '../arrays';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import { conditionSchema, rowsWhere } from '../match/conditions';
import { patchCells, withFullHeader } from '../table/combine';
import { findColumns } from '../table/findColumn';
import { renamed, type Table } from '../table/table';
import { counted } from '../words';
import { checkNameCount } from './rename';
import { columnsSchema, defineStep, fileNameOf, namesOf, op, sourceSchema } from './step';

export const replace = defineStep({
  schema: v.strictObject({
    op: op('replace', "Overwrite cells with another file's, in order: its n-th row goes to the n-th row kept."),
    columns: columnsSchema,
    where: v.optional(v.array(conditionSchema)),
    with: sourceSchema,
    names: v.optional(described(v.array(v.string()), 'New names for the replaced columns.')),
  }),

  describe: (step, nameOf) => `Replace ${namesOf(step.columns, nameOf)} from ${fileNameOf(step.with)}`,

  run(table, step, context) {
    const positions = findColumns(table, step.columns);
    const rows = flagged(rowsWhere(table, step.where ?? [], 'all', context));
    const values = context.tableOf(step.with);
    checkFit(
      table,
      { rows: rows.length, columns: positions.length },
      { rows: values.rowCount, columns: values.columns.length },
    );
    const replaced = patchCells(table, rows, new Map(positions.map((position, i) => [position, values.columns[i]])));
    const { names } = step;
    if (!names) return replaced;
    checkNameCount(names, positions.length);
    const columns = replaced.columns.map((column, index) =>
      renamed(column, names[positions.lastIndexOf(index)] ?? column.name),
    );
    return withFullHeader(replaced.with({ columns }));
  },
});

interface Size {
  rows: number;
  columns: number;
}

/** New values have to fit the cells that they replace exactly. */
export function checkFit({ base }: Table, replaced: Size, given: Size): void {
  const mismatch = (unit: 'row' | 'column'): RowsmithError =>
    new RowsmithError(
      unit === 'row' ? 'ROW_COUNT_MISMATCH' : 'COLUMN_COUNT_MISMATCH',
      `${counted(replaced[`${unit}s`], unit)} of ${base.name} would be replaced, but the new values have ${counted(given[`${unit}s`], unit)}.`,
    );
  if (replaced.rows !== given.rows) throw mismatch('row');
  if (replaced.columns !== given.columns) throw mismatch('column');
}
