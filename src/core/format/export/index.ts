import type { Job } from '../../job';
import type { Table } from '../../table/table';
import { encodeUtf8 } from '../encoding/utf8';
import type { WriteOptions } from '../options';
import { noteLeftOutLines } from '../write/asides';
import { targetFor } from '../write/target';
import { writeCsv, type Chunks } from '../write/writeCsv';
import { delimitedOptions, isDelimited, type OutputFormat } from './formats';

/** The one way from a table to bytes. */
export async function render(
  table: Table,
  to: OutputFormat,
  write: WriteOptions | undefined,
  job: Job,
): Promise<Chunks> {
  if (isDelimited(to)) {
    return writeCsv(table, await targetFor(table.base.format, delimitedOptions(to, write)), job);
  }
  noteLeftOutLines(table, false, job);
  const rows = Array.from({ length: table.rowCount }, (_, row) => [...table.row(row), ...table.extras(row)]);
  return [encodeUtf8(JSON.stringify(table.hasHeader && write?.header !== false ? [table.names, ...rows] : rows))];
}
