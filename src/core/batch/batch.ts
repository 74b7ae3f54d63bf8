import { addEntry, entryCells, joinLists } from './cellLists';
import { Cells, rowRange, stackCells, textOfRange } from './cells';
import { DeferredCells } from './deferredCells';
import type { Heap } from './heap';
import { firstAbove, gatherDoubles } from './lists.loops';
import { PLAIN } from './origins';
import { Records } from './records';

/** A column is a field of the rows' own records, which costs nothing until it is read, or else cells from elsewhere. */
export type BatchColumn = number | Cells | DeferredCells;

export interface BatchParts {
  readonly columns: readonly BatchColumn[];
  /** They give a row its line end, and the extra cells of a long row. */
  readonly records?: Records;
  /** For each row, a list of the extra cells that records from other files brought along. */
  readonly extraCells?: Cells;
  /** The blank lines and comments between each row and the one before it. */
  readonly linesAbove?: Cells;
  /** A number that travels with each row, such as where it stood before it was moved. */
  readonly positions?: Float64Array;
}

/** Some rows of a table, about a megabyte of them. It is immutable, and valid until its heap is released. */
export class Batch implements BatchParts {
  readonly columns: readonly BatchColumn[];
  readonly records: Records | undefined;
  readonly extraCells: Cells | undefined;
  readonly linesAbove: Cells | undefined;
  readonly positions: Float64Array | undefined;

  constructor(
    readonly heap: Heap,
    readonly count: number,
    parts: BatchParts,
    /** The fields of `records` that have been read so far. */
    private readonly fields: Cells[] = [],
  ) {
    this.columns = parts.columns;
    this.records = parts.records;
    this.extraCells = parts.extraCells;
    this.linesAbove = parts.linesAbove;
    this.positions = parts.positions;
  }

  static empty(heap: Heap, width: number, count = 0): Batch {
    return new Batch(heap, count, { columns: new Array<Cells>(width).fill(Cells.absent(heap, count)) });
  }

  cells(index: number): Cells {
    const column = this.columns[index];
    if (typeof column === 'number') return (this.fields[column] ??= this.records!.cells(column));
    return column instanceof DeferredCells ? column.cells : column;
  }

  with(changes: Partial<BatchParts>): Batch {
    return new Batch(this.heap, this.count, { ...this, ...changes }, 'records' in changes ? [] : this.fields);
  }

  withColumn(index: number, column: Cells): Batch {
    return column === this.cells(index) ? this : this.with({ columns: this.columns.with(index, column) });
  }

  /** Just these cells for the same rows, without their records and what else travels with them. */
  only(columns: readonly Cells[], positions?: Float64Array): Batch {
    return new Batch(this.heap, this.count, { columns, positions });
  }

  /** These rows in this order. A row may come twice, and NO_ROW gives an empty one. */
  select(rows: Int32Array): Batch {
    const { heap, positions } = this;
    const selected = positions && heap.doubles(rows.length);
    if (selected) gatherDoubles(heap, positions, rows, rows.length, selected);
    // The caller may use its list for something else before a deferred column is made.
    const kept = this.columns.some((column) => column instanceof DeferredCells) ? heap.intsOf(rows) : rows;
    return new Batch(heap, rows.length, {
      columns: this.columns.map((column) => (typeof column === 'number' ? column : column.select(kept))),
      records: this.records?.select(rows),
      extraCells: this.extraCells?.select(rows),
      linesAbove: this.linesAbove?.select(rows),
      positions: selected,
    });
  }

  slice(from: number, to: number): Batch {
    return from === 0 && to >= this.count
      ? this
      : this.select(rowRange(this.heap, from, Math.max(from, Math.min(to, this.count))));
  }

  text(row: number, index: number): string {
    const column = this.columns[index];
    return typeof column === 'number' ? this.fieldText(row, column) : this.cells(index).text(row);
  }

  /** The texts that a long row has past the last column, if any of them holds something. */
  extraTexts(row: number): string[] {
    const { records, extraCells } = this;
    const width = records?.fileAt(row)?.width ?? 0;
    const own = Array.from({ length: (records?.cellCounts[row] ?? 0) - width }, (_, i) =>
      this.fieldText(row, width + i),
    );
    const entries =
      extraCells && extraCells.ends[row] > extraCells.starts[row] ? entryCells(extraCells, row) : undefined;
    const others = Array.from(entries?.starts ?? [], (_, i) => entries!.text(i));
    return [own, others].flatMap((texts) => (texts.some((text) => text !== '') ? texts : []));
  }

  /** For each row, a list of all its extra cells. Undefined if no row has any that holds something. */
  allExtraCells(): Cells | undefined {
    const { heap, records, count } = this;
    let lists: Cells | undefined;
    const sharedWidth = typeof records?.origins === 'number' ? records.fileAt(0)?.width : undefined;
    const first = sharedWidth === undefined ? 0 : firstAbove(heap, records!.cellCounts, count, sharedWidth);
    for (let row = first; records && row < count; row++) {
      const cellCount = records.cellCounts[row];
      const width = sharedWidth ?? records.fileAt(row)?.width ?? 0;
      if (cellCount <= width || !this.hasFilledExtras(row)) continue;
      lists ??= new Cells(heap, heap.ints(count).fill(0), heap.ints(count).fill(0), PLAIN);
      lists.starts[row] = heap.top;
      for (let field = width; field < cellCount; field++)
        addEntry(heap, 0, records.cellOrigin(row, field), records.cellStart(row, field), records.cellEnd(row, field));
      lists.ends[row] = heap.top;
    }
    return joinLists(lists, this.extraCells);
  }

  /** Whether a row's record has more than bare delimiters past its file's last column. */
  hasFilledExtras(row: number): boolean {
    const records = this.records!;
    const { width, delimiterLength } = records.fileAt(row)!;
    const extra = records.cellCounts[row] - width;
    return extra > 0 && records.contentEnd(row) - records.cellEnd(row, width - 1) > extra * delimiterLength;
  }

  private fieldText(row: number, field: number): string {
    const { heap } = this;
    const records = this.records!;
    if (field >= records.cellCounts[row]) return '';
    const style = heap.origins.styleOf(records.cellOrigin(row, field));
    return textOfRange(heap, records.cellStart(row, field), records.cellEnd(row, field), style);
  }
}

/** Batches of one width, each below the one before. */
export function stackBatches(parts: readonly Batch[]): Batch {
  if (parts.length === 1) return parts[0];
  const [first] = parts;
  const { heap } = first;
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const stacked = (name: 'extraCells' | 'linesAbove'): Cells | undefined =>
    parts.some((part) => part[name])
      ? stackCells(parts.map((part) => part[name] ?? Cells.absent(heap, part.count)))
      : undefined;
  const positions = parts.some((part) => part.positions) ? heap.doubles(count) : undefined;
  parts.reduce((at, part) => (positions?.set(part.positions ?? [], at), at + part.count), 0);
  return new Batch(heap, count, {
    columns: first.columns.map((column, index) =>
      typeof column === 'number' && parts.every((part) => part.columns[index] === column)
        ? column
        : stackCells(parts.map((part) => part.cells(index))),
    ),
    records: parts.some((part) => part.records)
      ? Records.stack(parts.map((part) => part.records ?? Records.absent(heap, part.count)))
      : undefined,
    extraCells: stacked('extraCells'),
    linesAbove: stacked('linesAbove'),
    positions,
  });
}

/** Two batches of one length, side by side. The rows stand for the left one's records. */
export function placeBeside(left: Batch, right: Batch): Batch {
  return left.with({
    columns: [...left.columns, ...right.columns.map((_, index) => right.cells(index))],
    extraCells: joinLists(left.extraCells, right.allExtraCells()),
  });
}
