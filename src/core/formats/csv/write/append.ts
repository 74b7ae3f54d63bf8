import { RowsmithError } from '../../../errors';
import type { Execution } from '../../../execute/execution';
import { runAsync } from '../../../execute/work';
import { pickColumns } from '../../../operators/columns';
import { pairByName } from '../../../table/columnNames';
import type { Table } from '../../../table/table';
import { counted, listed, quoted } from '../../../wording';
import type { Chunks } from '../../output';
import type { CsvSource } from '../read/csvSource';
import { targetFor } from './target';
import { writeCsv } from './writeCsv';

/** A table's rows in the format of an existing file, to follow its last line end. */
export async function* rowsToAppend(
  run: Execution,
  table: Table,
  existing: CsvSource,
  escapeFormulas?: boolean,
): Chunks {
  const target = await targetFor(existing.format, {
    header: false,
    bom: false,
    lineEnd: existing.format.dialect.lineEnd,
    escapeFormulas,
  });
  yield* writeCsv(run, table, { ...target, continues: true });
  await runAsync(run.finish());
}

/** Puts a table's columns in the order of the file that it is added to, or says why they do not fit. */
export function fitColumns(run: Execution, table: Table, existing: CsvSource): Table {
  const { names } = existing.table;
  if (!table.hasHeader || !existing.header) {
    if (table.columns.length === names.length) return table;
    throw new RowsmithError(
      'COLUMN_COUNT_MISMATCH',
      `The rows to add have ${counted(table.columns.length, 'column')}, but ${existing.name} has ${names.length}.`,
    );
  }
  const positions = pairByName(names, table.names);
  const homeless = table.names.filter((_, index) => !positions.includes(index));
  if (homeless.length > 0) {
    throw new RowsmithError(
      'COLUMN_COUNT_MISMATCH',
      `${existing.name} (${counted(names.length, 'column')}) has no ${listed(homeless.map(quoted), 'or')}, which the rows to add ` +
        `(${counted(table.columns.length, 'column')}) have. Concatenate the two instead, which adds columns.`,
    );
  }
  const missing = names.filter((_, i) => positions[i] < 0);
  if (missing.length > 0) run.notice({ message: `The added rows are empty in ${listed(missing.map(quoted))}.` });
  return pickColumns(table, positions);
}
