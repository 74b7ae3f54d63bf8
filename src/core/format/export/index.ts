import type { Job } from '../../job';
import type { Table } from '../../table/table';
import { encodeUtf8 } from '../encoding/utf8';
import type { WriteOptions } from '../options';
import { noteLeftOutLines } from '../write/asides';
import { targetFor } from '../write/target';
import { writeCsv, type Chunks } from '../write/writeCsv';
import { delimitedOptions, type OutputFormat } from './formats';
import { arrayLines, jsonLines, rowLines } from './json';
import { markdownLines } from './markdown';
import { workbook } from './xlsx';

/** The one way from a table to bytes. Formats that are not CSV take only `header` from `write`. */
export async function render(
  table: Table,
  to: OutputFormat,
  write: WriteOptions | undefined,
  job: Job,
): Promise<Chunks> {
  if (to === 'csv' || to === 'tsv')
    return writeCsv(table, await targetFor(table.base.format, delimitedOptions(to, write)), job);
  noteLeftOutLines(table, false, job);
  const withHeader = table.hasHeader && write?.header !== false;
  if (to === 'xlsx') return [await workbook(table, withHeader, job)];
  const lines = {
    rows: () => arrayLines(rowLines(table, withHeader)),
    json: () => arrayLines(jsonLines(table, job)),
    jsonl: () => jsonLines(table, job),
    markdown: () => markdownLines(table),
  }[to]();
  return inChunks(lines, table.rowCount, job);
}

function* inChunks(lines: Iterable<string>, expected: number, job: Job): Generator<Uint8Array> {
  let text = '';
  let count = 0;
  for (const line of lines) {
    text += `${line}\n`;
    count++;
    if (text.length < 2 ** 18) continue;
    job.progress('Writing', Math.min(1, count / expected));
    yield encodeUtf8(text);
    text = '';
  }
  yield encodeUtf8(text);
}
