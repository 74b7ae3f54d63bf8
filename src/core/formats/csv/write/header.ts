import { joinBytes } from '../../../arrays';
import { Cells } from '../../../batch/cells';
import { fieldOrigin } from '../../../batch/origins';
import type { Execution } from '../../../execute/execution';
import type { Column, Table } from '../../../table/table';
import { isQuoted } from '../../../text/quoting';
import { quoted } from '../../../wording';
import { CsvSource } from '../read/csvSource';
import { CellWriter } from './cellWriter';
import { emptyCell } from './rowWriter';
import { canCopy, encoded, writtenCell, type Target } from './target';

/** The header and its line end. Names that are unchanged keep their bytes. */
export function writtenHeader(
  run: Execution,
  table: Table,
  target: Target,
): { cells: Uint8Array; lineEnd: Uint8Array } {
  const base = table.base instanceof CsvSource && table.base.header ? table.base : undefined;
  const { contentEnd = 0, end = 0 } = base?.header ?? {};
  const keepsLineEnd = base && end > contentEnd && !target.rewritesLineEnds;
  const lineEnd = keepsLineEnd
    ? base.read(contentEnd, end)
    : encoded(target.dialect.lineEnd, target, () => 'The line end');
  const { columns } = table;
  const isUntouched =
    columns.length === base?.layout.syntax.width &&
    columns.every(({ heading }, i) => heading?.file === base && heading.field === i);
  if (isUntouched && canCopy(base.layout.syntax, target)) return { cells: base.headerBytes, lineEnd };

  const hasQuotes = base !== undefined && !target.requotes && areAllQuoted(base);
  const delimiter = encoded(target.dialect.delimiter, target, () => 'The delimiter');
  const cellWriter = new CellWriter(target);
  const cells = run.readHere([table.stage], ({ heap }) => {
    const written = ({ name = '', heading }: Column): Uint8Array => {
      const where = (): string => `The column name ${quoted(name)}`;
      if (!(heading?.file instanceof CsvSource)) return encoded(writtenCell(name, target, hasQuotes), target, where);
      const { file, field } = heading;
      const origin = fieldOrigin(file.layout.syntax.origin, field) + Number(file.header!.cells[field].isStray);
      const cell = new Cells(heap, Int32Array.of(heap.add(headerCell(file, field))), Int32Array.of(heap.top), origin);
      const { starts, ends } = cellWriter.written(cell, false, where);
      return heap.bytes.slice(starts[0], ends[0]);
    };
    return joinBytes(columns.flatMap((column) => [delimiter, written(column)]).slice(1));
  });
  return { cells: cells.length > 0 ? cells : emptyCell(target), lineEnd };
}

function headerCell({ header, headerBytes }: CsvSource, field: number): Uint8Array {
  const { start, cells } = header!;
  return headerBytes.subarray(cells[field].start - start, cells[field].end - start);
}

function areAllQuoted(source: CsvSource): boolean {
  const { codec, dialect } = source.format;
  return source.header!.cells.every((_, field) => isQuoted(codec.decode(headerCell(source, field)), dialect));
}
