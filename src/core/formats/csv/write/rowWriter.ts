import type { Batch, BatchColumn } from '../../../batch/batch';
import { entryCells } from '../../../batch/cellLists';
import { Cells, originAt, originsOfRows } from '../../../batch/cells';
import { endOfAdjacent } from '../../../batch/cells.loops';
import { joinCells, type Part } from '../../../batch/joinCells';
import { nextWithByte } from '../../../batch/lists.loops';
import { ABSENT, fieldOrigin, STRAY_BIT, type FileSyntax } from '../../../batch/origins';
import { Records } from '../../../batch/records';
import { grouped, quoted } from '../../../wording';
import type { Output } from '../../output';
import type { CellWriter } from './cellWriter';
import { findLineEnds } from './rowWriter.loops';
import { canCopy, encoded, writtenCell, type Target } from './target';

/** How to write the rows of one table, as data that can go to another thread. */
export interface RowStyle {
  target: Target;
  names: string[];
  /** For each column, whether its file puts quotes around all its cells. */
  quotedColumns: boolean[];
  /** The origin of the file whose records keep their own line ends. */
  base: number | undefined;
  /** The columns are the file's, so a short row stays short and a long one keeps even its empty extra cells. */
  keepsShape: boolean;
}

/** Writes the rows of one batch, copying as much as it can in as few pieces as it can. */
export class RowWriter {
  /** The length of the line end that was written last. */
  lastLineEnd = 0;
  /** The rows that are written as blank lines. Such a line is an empty cell only between other rows. */
  readonly blankRows = new Set<number>();
  private readonly records: Records;
  private readonly delimiter: Cells;
  private readonly lineEnds: Cells;
  private readonly contentEnds: Int32Array;
  private keepsAllLineEnds = true;
  /** Whether every record can be copied, and whether the columns are just its fields. */
  private readonly copies: boolean;
  private readonly isWhole: boolean;
  /** For each row, 1 if it needs more thought than putting delimiters between its pieces. */
  private readonly isOdd: Uint8Array;
  /** Every row as it is written unless it is odd. */
  private joined: Part | undefined;
  private readonly writtenColumns: Cells[] = [];

  /** `firstRow` is the number of the batch's first row in the table, for errors. */
  constructor(
    private readonly batch: Batch,
    private readonly style: RowStyle,
    private readonly cellWriter: CellWriter,
    private readonly output: Output,
    private readonly firstRow: number,
  ) {
    const { heap, count, columns } = batch;
    const { target } = style;
    const records = (this.records = batch.records ?? Records.absent(heap, count));
    const files = new Set<FileSyntax | undefined>();
    const runs: number[] = [];
    new Cells(heap, records.starts, records.ends, records.origins).forEachRun(({ file }, _, to) => {
      const keepsLineEnds = file !== undefined && file.origin === style.base && !target.rewritesLineEnds;
      files.add(file);
      runs.push(to, file?.width ?? 0, file?.delimiterLength ?? 0, Number(keepsLineEnds));
    });
    this.copies = [...files].every((file) => file !== undefined && canCopy(file, target));
    this.isWhole =
      this.copies &&
      !batch.extraCells &&
      columns.every((column, i) => column === i) &&
      [...files].every((file) => file!.width === columns.length);
    this.delimiter = this.inHeap(encoded(target.dialect.delimiter, target, () => 'The delimiter'));
    this.isOdd = heap.flags(count);
    this.lineEnds = Cells.blank(heap, count);
    this.contentEnds = heap.ints(count);
    this.lookAtRecords(
      this.inHeap(encoded(target.dialect.lineEnd, target, () => 'The line end')),
      Int32Array.from(runs),
    );
  }

  write(from: number, to: number): void {
    const { lineEnds, isOdd, batch } = this;
    for (let row = from; row < to;) {
      const end = isOdd[row] === 1 ? row : nextWithByte(batch.heap, isOdd, 1, row, to);
      if (end === row) this.writeOdd(row++);
      else this.copyJoined(row, (row = end));
    }
    if (to > from) this.lastLineEnd = lineEnds.ends[to - 1] - lineEnds.starts[to - 1];
  }

  private inHeap(bytes: Uint8Array): Cells {
    const { heap } = this.batch;
    const cell = Cells.blank(heap, 1);
    cell.starts[0] = heap.add(bytes);
    cell.ends[0] = heap.top;
    return cell;
  }

  /** Finds each row's line end, and the rows that are odd. */
  private lookAtRecords(usual: Cells, runs: Int32Array): void {
    const { isOdd, isWhole, lineEnds } = this;
    const { heap, starts, ends, indexes, cellCounts, origins } = this.records;
    const { count } = this.batch;
    this.keepsAllLineEnds =
      findLineEnds(
        heap,
        starts,
        ends,
        indexes,
        cellCounts,
        originsOfRows(heap, origins, count),
        runs,
        count,
        Number(isWhole),
        usual.starts[0],
        usual.ends[0],
        this.contentEnds,
        lineEnds.starts,
        lineEnds.ends,
        isOdd,
      ) === 1;
    const { extraCells } = this.batch;
    for (let row = 0; extraCells && row < isOdd.length; row++)
      if (extraCells.ends[row] > extraCells.starts[row]) isOdd[row] = 1;
    if (isWhole || this.batch.columns.length > 1) return;
    const only = this.batch.columns.length === 1 ? this.column(0) : Cells.absent(this.batch.heap, isOdd.length);
    for (let row = 0; row < isOdd.length; row++) if (only.starts[row] === only.ends[row]) isOdd[row] = 1;
  }

  private column(index: number): Cells {
    return (this.writtenColumns[index] ??= this.cellWriter.written(
      this.batch.cells(index),
      this.style.quotedColumns[index],
      (row) => this.describe(row, index),
    ));
  }

  private describe(row: number, column: number): string {
    return `Row ${grouped(this.firstRow + row + 1)}, column ${quoted(this.style.names[column] ?? '')}`;
  }

  /** Columns that are neighbours in the result and in their records are one piece. */
  private findPieces(): Cells[] {
    const { columns } = this.batch;
    const pieces: Cells[] = [];
    for (let index = 0; index < columns.length; index++) {
      const first = columns[index];
      if (typeof first !== 'number' || !this.copies) {
        pieces.push(this.column(index));
        continue;
      }
      let last = first;
      for (; columns[index + 1] === last + 1; index++) last++;
      pieces.push(this.records.cells(first, last));
    }
    return pieces;
  }

  private copyJoined(from: number, to: number): void {
    const { starts, ends } = (this.joined ??= this.joinRows());
    this.output.copy(this.batch.heap, starts[from], ends[to - 1]);
  }

  private joinRows(): Part {
    const { records, lineEnds, batch } = this;
    if (this.isWhole && this.keepsAllLineEnds)
      return endOfAdjacent(batch.heap, records.starts, records.ends, batch.count) === batch.count
        ? records
        : joinCells(batch.heap, batch.count, [records]);
    const pieces = this.isWhole
      ? [{ starts: records.starts, ends: this.contentEnds }]
      : this.findPieces().flatMap((piece, i) => (i === 0 ? [piece] : [this.delimiter, piece]));
    return joinCells(batch.heap, batch.count, [...pieces, lineEnds]);
  }

  private writeOdd(row: number): void {
    const { batch, output, records, style } = this;
    const rowStart = output.length;
    if (this.isUntouched(row)) {
      output.copy(batch.heap, records.starts[row], records.contentEnd(row));
      if (output.length === rowStart) this.blankRows.add(row);
    } else {
      const width = this.filledWidth(row);
      for (let index = 0; index < width; index++) this.add(this.column(index), row, index > 0);
      for (const extras of this.extrasOf(row)) {
        const written = this.cellWriter.written(extras, false, () => this.describe(row, batch.columns.length - 1));
        for (let i = 0; i < written.count; i++) this.add(written, i, true);
      }
      if (output.length === rowStart) output.add(emptyCell(style.target));
    }
    this.add(this.lineEnds, row, false);
  }

  private add({ heap, starts, ends }: Cells, row: number, followsCell: boolean): void {
    if (followsCell) this.add(this.delimiter, 0, false);
    this.output.copy(heap, starts[row], ends[row]);
  }

  /** A long row's extra cells go last, under no name. Empty ones stay only while the columns do. */
  private extrasOf(row: number): Cells[] {
    const { batch, records } = this;
    const { extraCells, heap } = batch;
    const width = records.fileAt(row)?.width ?? 0;
    const count = records.cellCounts[row] - width;
    const found: Cells[] = [];
    if (count > 0 && (this.style.keepsShape || batch.hasFilledExtras(row))) {
      const list = (of: 'cellStart' | 'cellEnd' | 'cellOrigin'): Int32Array =>
        heap.ints(count).map((_, i) => records[of](row, width + i));
      found.push(new Cells(heap, list('cellStart'), list('cellEnd'), list('cellOrigin')));
    }
    if (extraCells && extraCells.ends[row] > extraCells.starts[row]) found.push(entryCells(extraCells, row));
    return found;
  }

  /** Whether every column shows the record's own cell, in its own place. */
  private isUntouched(row: number): boolean {
    const { batch, records } = this;
    const { extraCells, columns } = batch;
    const file = records.fileAt(row);
    const count = records.cellCounts[row];
    if (
      !file ||
      count === 0 ||
      columns.length !== file.width ||
      (extraCells && extraCells.ends[row] > extraCells.starts[row])
    )
      return false;
    const isOwn = (column: BatchColumn, field: number): boolean => {
      if (typeof column === 'number') return column === field;
      const cells = batch.cells(field);
      const origin = originAt(cells.origins, row) & ~STRAY_BIT;
      return field >= count
        ? origin === ABSENT
        : origin === fieldOrigin(file.origin, field) && cells.starts[row] === records.cellStart(row, field);
    };
    return columns.every(isOwn) && (this.copies || canCopy(file, this.style.target));
  }

  /** A short row stays short: it ends with the last column that has a cell. */
  private filledWidth(row: number): number {
    const { batch, records } = this;
    const count = records.cellCounts[row];
    if (!this.style.keepsShape || count === 0 || count >= records.fileAt(row)!.width) return batch.columns.length;
    return Math.max(
      1,
      1 +
        batch.columns.findLastIndex((column, index) =>
          typeof column === 'number' ? column < count : originAt(batch.cells(index).origins, row) !== ABSENT,
        ),
    );
  }
}

/** What a row of one empty cell is written as, where a blank line would not be read as one. */
export function emptyCell(target: Target): Uint8Array {
  return encoded(writtenCell('', target, true), target, () => 'A quote');
}
