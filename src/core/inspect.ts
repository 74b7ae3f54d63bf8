import { columnType, likelyType } from './decode/values';
import type { Dialect } from './format/dialect';
import type { Problem } from './format/read/problems';
import type { Reading } from './format/read/readSheet';
import type { Notice } from './job';
import { Table } from './table/table';
import type { ColumnType } from './values/kinds';

/** How a file was read, as plain data. */
export interface Inspection extends Omit<Dialect, 'escapesOnlyMarks' | 'strict'> {
  encoding: string;
  bom: boolean;
  header: boolean;
  skipLines: number;
  comment?: string;
  rows: number;
  columns: Array<{ name: string; type: ColumnType }>;
  problems: Problem[];
  problemCount: number;
  notices: Notice[];
}

/** `types` from a sample are quick at any size; exact ones read every cell. */
export function inspect({ sheet, skipLines, problems, notices }: Reading, types: 'exact' | 'sampled'): Inspection {
  const table = Table.of(sheet);
  const { dialect, codec, hasBom, comment } = sheet.format;
  const { delimiter, quote, escape, doubleQuote, skipInitialSpace, lineEnd, quoting } = dialect;
  return {
    encoding: codec.name,
    bom: hasBom,
    ...{ delimiter, quote, escape, doubleQuote, skipInitialSpace, lineEnd, quoting },
    header: table.hasHeader,
    skipLines,
    comment,
    rows: table.rowCount,
    columns: table.columns.map((column, index) => ({
      name: table.nameOf(index),
      type: types === 'exact' ? columnType(column) : likelyType(column),
    })),
    problems: problems.listed,
    problemCount: problems.total,
    notices,
  };
}
