import type { CsvSource } from '../formats/csv/read/csvSource';
import type { Problem } from '../formats/csv/read/problems';
import type { Notice } from '../notice';
import type { Dialect } from '../text/dialect';
import type { ColumnType } from '../values/kinds';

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

/** The file must have been read through. `types` are those of its columns, from every cell or from a sample. */
export function inspect(
  { table, format, detected, problems, notices }: CsvSource,
  types: readonly ColumnType[],
): Inspection {
  const { dialect, codec, hasBom, comment } = format;
  const { delimiter, quote, escape, doubleQuote, skipInitialSpace, lineEnd, quoting } = dialect;
  return {
    encoding: codec.name,
    bom: hasBom,
    ...{ delimiter, quote, escape, doubleQuote, skipInitialSpace, lineEnd, quoting },
    header: table.hasHeader,
    skipLines: detected.layout.skipLines,
    comment,
    rows: table.stage.rowCount!,
    columns: table.names.map((name, index) => ({ name, type: types[index] })),
    problems: problems.listed,
    problemCount: problems.total,
    notices,
  };
}
