// Rows as bytes that can be stored and moved: to a scratch file, another thread or a cache.
//
// A packed row is a run of 32-bit words, and then bytes up to a whole word:
//   its length in bytes; its position, as a double; its record's origin, cell count and length;
//   the start, end and origin of each cell that is no field of the record; the record's index; the record; those cells.
import { Batch } from './batch';
import { Cells, originsOfRows, shortenedOrigins } from './cells';
import type { Heap } from './heap';
import { addToEach } from './lists.loops';
import {
  addCellSizes,
  addRecordSizes,
  countPackedRows,
  gatherPackedRows,
  listPackedRows,
  measureBuckets,
  measurePackedRows,
  packCells,
  packPositions,
  packRecords,
  placeRows,
  unpackIndexes,
  unpackPositions,
  unpackRanges,
} from './packedRows.loops';
import { Records } from './records';

/** What the rows of one batch hold. It is JSON, so that equal layouts are equal strings. */
export type RowLayout = string;

interface LayoutParts {
  /** For each column its field, or -1. */
  fields: number[];
  has: Record<'records' | 'extraCells' | 'linesAbove' | 'positions', boolean>;
}

export interface Packed {
  layout: RowLayout;
  start: number;
  /** For each bucket, where its rows end, counted from `start`. */
  bucketEnds: Int32Array;
}

/** Where a row's record and first cell are described, and where that head ends. All count words. */
function headOf({ has }: LayoutParts, cellCount: number): { record: number; cells: number; end: number } {
  const record = has.positions ? 3 : 1;
  const cells = record + (has.records ? 3 : 0);
  return { record, cells, end: cells + 3 * cellCount };
}

/** Packs a batch into its heap. The rows are grouped by `buckets`, and keep their order within each. */
export function packRows(batch: Batch, buckets = batch.heap.ints(batch.count).fill(0), bucketCount = 1): Packed {
  const { heap, count, records, positions, extraCells, linesAbove } = batch;
  const parts: LayoutParts = {
    fields: batch.columns.map((column) => (typeof column === 'number' ? column : -1)),
    has: { records: !!records, extraCells: !!extraCells, linesAbove: !!linesAbove, positions: !!positions },
  };
  const columns = batch.columns.map((column, index) => (typeof column === 'number' ? undefined : batch.cells(index)));
  const loose = [...columns, extraCells, linesAbove].filter((cells) => cells !== undefined);
  const head = headOf(parts, loose.length);
  const { starts, ends, indexes, cellCounts, origins } = records ?? Records.absent(heap, count);
  const ownOrigins = originsOfRows(heap, origins, count);

  const sizes = heap.ints(count).fill(4 * head.end);
  if (records) addRecordSizes(heap, starts, ends, cellCounts, ownOrigins, count, sizes);
  for (const cells of loose) addCellSizes(heap, cells.starts, cells.ends, starts, ends, count, sizes);
  const bucketEnds = new Int32Array(bucketCount);
  const start = heap.take(measureBuckets(heap, sizes, buckets, count, bucketEnds, bucketCount));
  const places = heap.ints(count);
  placeRows(heap, sizes, buckets, count, start, bucketEnds, places);

  const filled = sizes.fill(4 * head.end);
  const shifts = heap.ints(count).fill(4 * head.end);
  if (positions) packPositions(heap, positions, places, count);
  if (records)
    packRecords(heap, starts, ends, indexes, cellCounts, ownOrigins, count, places, head.record, filled, shifts);
  const mark = heap.mark();
  loose.forEach((cells, i) => {
    const cellOrigins = originsOfRows(heap, cells.origins, count);
    packCells(
      heap,
      cells.starts,
      cells.ends,
      cellOrigins,
      starts,
      ends,
      count,
      places,
      head.cells + 3 * i,
      filled,
      shifts,
    );
    heap.release(mark);
  });
  return { layout: JSON.stringify(parts), start, bucketEnds };
}

/** Where each packed row between two offsets of a heap starts. */
export function rowPlaces(heap: Heap, start: number, end: number): Int32Array {
  const places = heap.ints(countPackedRows(heap, start, end));
  listPackedRows(heap, start, places.length, places);
  return places;
}

/** The batch of the packed rows that start at `places`. No bytes are copied. */
export function unpackRows(heap: Heap, layout: RowLayout, places: Int32Array): Batch {
  const parts = JSON.parse(layout) as LayoutParts;
  const { fields, has } = parts;
  const head = headOf(
    parts,
    fields.filter((field) => field < 0).length + Number(has.extraCells) + Number(has.linesAbove),
  );
  let next = head.cells;
  const nextCells = (): Cells => unpackCells(heap, places, (next += 3) - 3);
  const positions = has.positions ? heap.doubles(places.length) : undefined;
  if (positions) unpackPositions(heap, places, places.length, positions);
  return new Batch(heap, places.length, {
    columns: fields.map((field) => (field < 0 ? nextCells() : field)),
    extraCells: has.extraCells ? nextCells() : undefined,
    linesAbove: has.linesAbove ? nextCells() : undefined,
    records: has.records ? unpackRecords(heap, places, head.record, head.end) : undefined,
    positions,
  });
}

function unpackCells(heap: Heap, places: Int32Array, headWord: number): Cells {
  const [starts, ends, origins] = [0, 1, 2].map(() => heap.ints(places.length));
  unpackRanges(heap, places, places.length, headWord, starts, ends, origins);
  return new Cells(heap, starts, ends, shortenedOrigins(heap, origins));
}

function unpackRecords(heap: Heap, places: Int32Array, headWord: number, indexWord: number): Records {
  const [starts, ends, indexes, cellCounts, origins] = [0, 1, 2, 3, 4].map(() => heap.ints(places.length));
  unpackIndexes(heap, places, places.length, headWord, indexWord, starts, ends, indexes, cellCounts, origins);
  return new Records(heap, starts, ends, indexes, cellCounts, shortenedOrigins(heap, origins));
}

/** Copies the packed rows at `places` of one heap into another, and returns where they start there. */
export function copyPackedRows(from: Heap, places: Int32Array, to: Heap): Int32Array {
  const mark = from.mark();
  const { length: count } = places;
  const own = from.intsOf(places);
  const sizes = from.ints(count);
  const start = from.take(measurePackedRows(from, own, count, sizes));
  gatherPackedRows(from, own, sizes, count, start);
  const copies = to.intsOf(own);
  addToEach(to, copies, count, to.add(from.bytes.subarray(start, from.top)) - start, copies);
  from.release(mark);
  return copies;
}

/** Rows in bytes of their own, which outlive the heap that they were read in. */
export interface SavedRows {
  layout: RowLayout;
  bytes: Uint8Array;
}

export function saveRows(batch: Batch): SavedRows {
  const { layout, start, bucketEnds } = packRows(batch);
  return { layout, bytes: batch.heap.bytes.slice(start, start + bucketEnds[0]) };
}

export function loadRows(heap: Heap, { layout, bytes }: SavedRows): Batch {
  const start = heap.add(bytes);
  return unpackRows(heap, layout, rowPlaces(heap, start, start + bytes.length));
}
