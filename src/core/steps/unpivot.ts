import * as v from 'valibot';
import { flagged, range } from '../arrays';
import { columnTexts } from '../decode/texts';
import { described } from '../format/options';
import { checkSize } from '../limits';
import { nameDispenser, selectCells, stackColumns } from '../table/combine';
import { findColumns } from '../table/findColumn';
import { pickedColumn } from '../table/madeColumn';
import { renamed } from '../table/table';
import { counted } from '../words';
import { columnsSchema, defineStep, namesOf, op } from './step';

export const unpivot = defineStep({
  schema: v.strictObject({
    op: op('unpivot', "Turn columns into rows that hold a column's name and its value."),
    columns: columnsSchema,
    nameColumn: v.optional(described(v.string(), 'The default is "name".')),
    valueColumn: v.optional(described(v.string(), 'The default is "value".')),
    dropEmpty: v.optional(described(v.boolean(), 'Make no row for an empty cell.')),
  }),

  describe: ({ columns }, nameOf) => `Unpivot ${namesOf(columns, nameOf)}`,

  run(table, { columns, nameColumn = 'name', valueColumn = 'value', dropEmpty }, context) {
    const positions = findColumns(table, columns);
    const count = positions.length;
    checkSize('The result', table.rowCount * count, 'rows');
    const cells = range(table.rowCount * count);
    const stacked = stackColumns(positions.map((index) => table.columns[index]));
    const values = selectCells(
      stacked,
      cells.map((cell) => (cell % count) * table.rowCount + Math.floor(cell / count)),
    );
    const names = pickedColumn(
      undefined,
      positions.map((index) => table.nameOf(index)),
      cells.map((cell) => cell % count),
    );

    const repeated = table.selectRows(cells.map((cell) => Math.floor(cell / count)));
    const kept = repeated.columns
      .map((column, index) => renamed(column, table.nameOf(index)))
      .filter((_, index) => !positions.includes(index));
    const freeName = nameDispenser(kept.map(({ name }) => name ?? ''));
    const result = repeated.withColumns([
      ...kept,
      renamed(names, freeName(nameColumn)),
      renamed(values, freeName(valueColumn)),
    ]);
    if (!dropEmpty) return result;
    const filled = flagged(Uint8Array.from(columnTexts(values).codes, (code) => Number(code !== 0)));
    if (filled.length < cells.length)
      context.notice({ message: `Left out ${counted(cells.length - filled.length, 'empty cell')}.` });
    return result.selectRows(filled);
  },
});
