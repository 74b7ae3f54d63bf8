import { doubleText, markFor } from '../core/calculate/numberColumn';
import { columnValues } from '../core/decode/values';
import type { Job } from '../core/job';
import { tableOfRows } from '../core/table/madeColumn';
import type { Table } from '../core/table/table';
import { EMPTY, NUMBER } from '../core/values/kinds';
import type { Value } from './types';

/** Codes such as 007, and integers that a double cannot hold, stay strings. */
export function valuesOf(table: Table, job: Job): Value[][] {
  const columns = table.columns.map((column) => columnValues(column, job));
  return Array.from({ length: table.rowCount }, (_, row) =>
    columns.map(({ kinds, values }, column) => {
      if (kinds[row] === EMPTY) return null;
      const isUnsafe = (): boolean =>
        Math.abs(values[row]) > Number.MAX_SAFE_INTEGER && !/\de/i.test(table.text(row, column));
      return kinds[row] === NUMBER && !isUnsafe() ? values[row] : table.text(row, column);
    }),
  );
}

/** A table of values, with its numbers spelt like those of `like`. */
export function tableOfValues(data: readonly Value[][], like?: Table): Table {
  const mark = like ? markFor(like) : '.';
  const textOf = (value: Value): string =>
    typeof value === 'number' ? doubleText(value).replace('.', mark) : (value ?? '');
  return tableOfRows(
    undefined,
    data.map((row) => row.map(textOf)),
  );
}
