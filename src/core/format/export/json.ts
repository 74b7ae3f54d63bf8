import { likelyType } from '../../decode/values';
import { silentJob, type Job } from '../../job';
import { nameDispenser } from '../../table/combine';
import type { Table } from '../../table/table';
import { numberReader, wholeHeader, wholeRow } from './cells';

/** One JSON object for each row. Keys keep the columns' order, and a repeated name gets _2. */
export function* jsonLines(table: Table, job: Job = silentJob): Generator<string> {
  const names = wholeHeader(table);
  const freeName = nameDispenser(names);
  const keys = names.map((name, index) => JSON.stringify(names.indexOf(name) === index ? name : freeName(name)));
  const numberOf = numberReader(table, job);
  const isNumberColumn = table.columns.map((column) => likelyType(column) === 'number');
  for (let row = 0; row < table.rowCount; row++) {
    const members = wholeRow(table, row).map((text, column) => {
      const value =
        text === '' && isNumberColumn[column] ? 'null' : (numberOf(row, column, text) ?? JSON.stringify(text));
      return `${keys[column]}:${value}`;
    });
    yield `{${members.join(',')}}`;
  }
}

/** One JSON array of strings for each row, after the header if it is wanted. */
export function* rowLines(table: Table, withHeader: boolean): Generator<string> {
  if (withHeader) yield JSON.stringify(table.names);
  for (let row = 0; row < table.rowCount; row++) yield JSON.stringify(wholeRow(table, row));
}

/** The lines of an array of the given items. */
export function* arrayLines(items: Iterable<string>): Generator<string> {
  let previous: string | undefined;
  for (const item of items) {
    yield previous === undefined ? '[' : `  ${previous},`;
    previous = item;
  }
  yield previous === undefined ? '[]' : `  ${previous}\n]`;
}
