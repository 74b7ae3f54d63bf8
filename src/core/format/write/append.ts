import { RowsmithError } from '../../errors';
import type { Job } from '../../job';
import { pairByName } from '../../steps/concat';
import { emptyColumn } from '../../table/combine';
import type { Sheet } from '../../table/sheet';
import { Table } from '../../table/table';
import { counted, listed, quoted } from '../../words';
import { targetFor } from './target';
import { writeCsv, type Chunks } from './writeCsv';

/** A table's rows in the format of an existing file, to follow its last line end. */
export async function rowsToAppend(table: Table, existing: Sheet, job: Job, escapeFormulas?: boolean): Promise<Chunks> {
  const target = await targetFor(existing.format, {
    header: false,
    bom: false,
    lineEnd: existing.format.dialect.lineEnd,
    escapeFormulas,
  });
  return writeCsv(table, { ...target, continues: true }, job);
}

/** Puts a table's columns in the order of the file that it is added to, or says why they do not fit. */
export function fitColumns(table: Table, existing: Sheet, job: Job): Table {
  const { names } = Table.of(existing);
  if (!table.hasHeader || !existing.header) {
    if (table.columns.length === names.length) return table;
    throw new RowsmithError(
      'COLUMN_COUNT_MISMATCH',
      `The rows to add have ${counted(table.columns.length, 'column')}, but ${existing.name} has ${names.length}.`,
    );
  }
  const positions = pairByName(names, table);
  const homeless = table.names.filter((_, index) => !positions.includes(index));
  if (homeless.length > 0) {
    throw new RowsmithError(
      'COLUMN_COUNT_MISMATCH',
      `${existing.name} (${counted(names.length, 'column')}) has no ${listed(homeless.map(quoted), 'or')}, which the rows to add ` +
        `(${counted(table.columns.length, 'column')}) have. Concatenate the two instead, which adds columns.`,
    );
  }
  const missing = names.filter((_, i) => positions[i] < 0);
  if (missing.length > 0) job.notice({ message: `The added rows are empty in ${listed(missing.map(quoted))}.` });
  return table.withColumns(positions.map((at) => table.columns[at] ?? emptyColumn(table)));
}
