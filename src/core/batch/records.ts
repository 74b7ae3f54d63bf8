import { Cells, gather, originAt, selectOrigins, stackInts, stackOrigins, type OriginList } from './cells';
import type { Heap } from './heap';
import { ABSENT, fieldOrigin, STRAY_BIT, type FileSyntax } from './origins';
import { fillWhereFields, findFields } from './records.loops';

/**
 * The records of a file that the rows of a batch stand for. Writing copies them, which keeps their bytes.
 *
 * A record's index is a run of `heap.words`: the place of the delimiter that would lie before its first cell, and then
 * the end of each cell. Only the differences count, so an index stays valid when its record moves. A record with a
 * stray quote has one more word for each cell, which is 1 where the quote is.
 */
export class Records {
  constructor(
    readonly heap: Heap,
    readonly starts: Int32Array,
    /** After the line end. */
    readonly ends: Int32Array,
    /** Where each index starts in `heap.words`. */
    readonly indexes: Int32Array,
    /** It is 0 for a row that has no record, or has kept only the line end of one. */
    readonly cellCounts: Int32Array,
    /** That of each record's file. */
    readonly origins: OriginList,
  ) {}

  static absent(heap: Heap, count: number): Records {
    const zeros = heap.ints(count).fill(0);
    return new Records(heap, zeros, zeros, zeros, zeros, ABSENT);
  }

  static stack(parts: readonly Records[]): Records {
    const { heap } = parts[0];
    const [starts, ends, indexes, cellCounts] = (['starts', 'ends', 'indexes', 'cellCounts'] as const).map((list) =>
      stackInts(
        heap,
        parts.map((part) => part[list]),
      ),
    );
    return new Records(heap, starts, ends, indexes, cellCounts, stackOrigins(heap, parts));
  }

  select(rows: Int32Array): Records {
    const { heap } = this;
    const [starts, ends, indexes, cellCounts] = [this.starts, this.ends, this.indexes, this.cellCounts].map((list) =>
      gather(heap, list, rows),
    );
    return new Records(heap, starts, ends, indexes, cellCounts, selectOrigins(heap, this.origins, rows));
  }

  /** Just their line ends, for rows that no longer need the rest. */
  lineEndsOnly(): Records {
    const { heap, ends, origins } = this;
    const zeros = heap.ints(ends.length).fill(0);
    const starts = heap.ints(ends.length);
    for (let row = 0; row < ends.length; row++) starts[row] = this.contentEnd(row);
    return new Records(heap, starts, ends, zeros, zeros, origins);
  }

  fileAt(row: number): FileSyntax | undefined {
    return this.heap.origins.styleOf(originAt(this.origins, row)).file;
  }

  hasStray(row: number): boolean {
    return (originAt(this.origins, row) & STRAY_BIT) !== 0;
  }

  /** The record must have this field. */
  cellStart(row: number, field: number): number {
    const { words } = this.heap;
    return this.starts[row] + words[this.indexes[row] + field] - words[this.indexes[row]];
  }

  cellEnd(row: number, field: number): number {
    return this.cellStart(row, field + 1) - this.fileAt(row)!.delimiterLength;
  }

  /** Where the last cell ends, which is before the line end. */
  contentEnd(row: number): number {
    return this.cellCounts[row] === 0 ? this.starts[row] : this.cellEnd(row, this.cellCounts[row] - 1);
  }

  cellOrigin(row: number, field: number): number {
    const count = this.cellCounts[row];
    if (field >= count) return ABSENT;
    const { origin, width } = this.fileAt(row)!;
    const stray = this.hasStray(row) ? this.heap.words[this.indexes[row] + count + 1 + field] : 0;
    return fieldOrigin(origin, Math.min(field, width)) + stray;
  }

  /** The cells of one field. With `last`, the fields up to that one as one range, where a record has them all. */
  cells(field: number, last = field): Cells {
    const { heap, origins } = this;
    const count = this.starts.length;
    const starts = heap.ints(count);
    const ends = heap.ints(count);
    const file = typeof origins === 'number' && (origins & STRAY_BIT) === 0 ? this.fileAt(0) : undefined;
    const lacking = findFields(
      heap,
      this.starts,
      this.indexes,
      this.cellCounts,
      count,
      field,
      last,
      file?.delimiterLength ?? 1,
      starts,
      ends,
    );
    if (file && lacking === 0) return new Cells(heap, starts, ends, fieldOrigin(file.origin, field));

    const cellOrigins = heap.ints(count);
    if (file) fillWhereFields(heap, this.cellCounts, count, last, fieldOrigin(file.origin, field), cellOrigins);
    for (let row = 0, known = -1, shift = 0; !file && row < count; row++) {
      const origin = originAt(origins, row);
      if (last >= this.cellCounts[row]) {
        cellOrigins[row] = ABSENT;
        continue;
      }
      if (origin !== known) shift = this.fileAt(row)!.delimiterLength - 1;
      known = origin;
      ends[row] -= shift;
      cellOrigins[row] = (origin & STRAY_BIT) === 0 ? fieldOrigin(origin, field) : this.cellOrigin(row, field);
    }
    return new Cells(heap, starts, ends, cellOrigins);
  }
}
