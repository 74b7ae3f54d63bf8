import { columnType, columnValues } from '../../decode/values';
import type { Job } from '../../job';
import type { Table } from '../../table/table';
import { NUMBER } from '../../values/kinds';
import { isLongNumber, plainNumber } from '../../values/numbers';

/** A row's cells, and then the extra ones of a long row. */
export function wholeRow(table: Table, row: number): string[] {
  return [...table.row(row), ...table.extras(row)];
}

/** The header, with a name for each place that a long row's extra cells take. */
export function wholeHeader(table: Table): string[] {
  const { names } = table;
  let width = names.length;
  for (let row = 0; row < table.rowCount; row++) width = Math.max(width, names.length + table.extras(row).length);
  return Array.from({ length: width }, (_, index) => names[index] ?? `Column ${index + 1}`);
}

/**
 * For formats that have numbers: a cell's plain digits if it can be one without loss, else undefined.
 * Codes, long ids, and amounts with a currency or percent sign stay text.
 */
export function numberReader(
  table: Table,
  job: Job,
): (row: number, column: number, text: string) => string | undefined {
  const columns = table.columns.map((column) =>
    columnType(column) === 'number' ? columnValues(column, job) : undefined,
  );
  return (row, column, text) => {
    const values = columns[column];
    if (values?.kinds[row] !== NUMBER || /[^-−\d.,'’\seE]/.test(text.replace(/e\+/i, 'e'))) return undefined;
    const plain = plainNumber(text.trim(), values.spelling.decimal);
    // Several files may differ in spelling; the value as read is the check.
    return plain && !isLongNumber(plain) && Number(plain) === values.values[row]
      ? plain.replace(/^(-?)0+(?=\d)/, '$1')
      : undefined;
  };
}
