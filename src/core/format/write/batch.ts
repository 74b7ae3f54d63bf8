import { Prefetcher } from '../../prefetch';
import { NO_ROW, type RowMap } from '../../table/rowMap';
import type { Block } from '../scan/block';

export const BATCH_ROWS = 256;
/** Rows that lie this close together on average are fetched ahead by the processor itself. */
const NEAR = 16;
/** Fewer bytes than this stay in the processor's cache. */
const CACHED_BYTES = 2 ** 21;
const CACHE_LINE = 64;
const LINES_FETCHED = 3;
/** Each block's arrays in the prefetcher. */
const [STARTS, CELL_ENDS, BYTES, ARRAYS] = [0, 1, 2, 3];

/** Where the records of some consecutive rows are. After a sort each lies somewhere else in memory. */
export class Batch {
  /** The index in the map's sheets, or NO_ROW. */
  readonly sheets = new Int32Array(BATCH_ROWS);
  readonly blocks: Block[] = [];
  readonly starts = new Int32Array(BATCH_ROWS);
  readonly ends = new Int32Array(BATCH_ROWS);
  readonly firstCells = new Int32Array(BATCH_ROWS);
  readonly cellCounts = new Int32Array(BATCH_ROWS);
  private readonly records = new Int32Array(BATCH_ROWS);
  /** The rows that have a record. */
  private readonly present = new Int32Array(BATCH_ROWS);
  /** Each row's block, counted through all the map's sheets. */
  private readonly blockNumbers = new Int32Array(BATCH_ROWS);
  private readonly firstBlocks = [0];
  private prefetcher: Prefetcher | undefined;
  private readonly isLarge: boolean;

  /** Every row has a record of the sheet's width, without stray quotes. */
  isRegular = false;

  constructor(readonly map: RowMap) {
    map.sheets.forEach(({ blocks }, i) => this.firstBlocks.push(this.firstBlocks[i] + blocks.length));
    this.isLarge = map.sheets.some(({ byteLength }) => byteLength > CACHED_BYTES);
  }

  load(firstRow: number, count: number): void {
    if (!this.loadConsecutive(firstRow, count)) this.loadScattered(firstRow, count);
  }

  /** For rows that follow each other in one regular block. */
  private loadConsecutive(firstRow: number, count: number): boolean {
    const { map, blocks, starts, ends, firstCells } = this;
    if (map.ids) return false;
    const sheetIndex = map.sheetOf(firstRow);
    const sheet = map.sheets[sheetIndex];
    const [block, first] = sheet.locate(firstRow - map.firstIds[sheetIndex]);
    const { width, cellEnds, starts: recordStarts } = block;
    if (width !== sheet.width || block.strays.size > 0 || first + count > recordStarts.length) return false;
    this.sheets.fill(sheetIndex);
    this.cellCounts.fill(width);
    for (let i = 0, cell = block.firstCells[first]; i < count; i++, cell += width) {
      blocks[i] = block;
      firstCells[i] = cell;
      ends[i] = (starts[i] = recordStarts[first + i]) + cellEnds[cell + width - 1];
    }
    this.isRegular = true;
    return true;
  }

  private loadScattered(firstRow: number, count: number): void {
    const { blocks, records, starts, ends, firstCells, cellCounts, present } = this;
    const found = this.findRecords(firstRow, count);
    const isScattered = this.isLarge && this.isScattered(firstRow, count);
    if (isScattered) this.prefetchIndex(found);
    for (let n = 0; n < found; n++) {
      const i = present[n];
      const block = blocks[i];
      ends[i] = (starts[i] = block.starts[records[i]]) + block.cellEnds[firstCells[i] + cellCounts[i] - 1];
    }
    if (isScattered) this.prefetchBytes(found);
  }

  private isScattered(firstRow: number, count: number): boolean {
    const { map } = this;
    return Math.abs(map.idOf(firstRow + count - 1) - map.idOf(firstRow)) > NEAR * count;
  }

  private prefetchIndex(found: number): void {
    const { map, present, blockNumbers, records, firstCells, cellCounts, blocks } = this;
    const prefetcher = (this.prefetcher ??= new Prefetcher(
      map.sheets.flatMap(({ blocks }) => blocks.flatMap(({ starts, cellEnds, bytes }) => [starts, cellEnds, bytes])),
      LINES_FETCHED * BATCH_ROWS,
    ));
    for (let n = 0; n < found; n++) {
      const i = present[n];
      const first = ARRAYS * blockNumbers[i];
      const size = blocks[i].cellEnds.BYTES_PER_ELEMENT;
      prefetcher.want(first + STARTS, 4 * records[i]);
      prefetcher.want(first + CELL_ENDS, size * (firstCells[i] + cellCounts[i] - 1));
    }
    prefetcher.fetch();
  }

  private prefetchBytes(found: number): void {
    const { present, blockNumbers, starts, ends } = this;
    const prefetcher = this.prefetcher!;
    for (let n = 0; n < found; n++) {
      const i = present[n];
      const bytes = ARRAYS * blockNumbers[i] + BYTES;
      prefetcher.want(bytes, starts[i]);
      if (ends[i] - starts[i] > CACHE_LINE) prefetcher.want(bytes, (starts[i] + ends[i]) >>> 1);
      prefetcher.want(bytes, ends[i]);
    }
    prefetcher.fetch();
  }

  /** Does all that needs no distant memory. Returns how many of the rows have a record. */
  private findRecords(firstRow: number, count: number): number {
    const { map, sheets, blocks, blockNumbers, firstBlocks, records, firstCells, cellCounts, present } = this;
    let found = 0;
    let isRegular = true;
    for (let i = 0; i < count; i++) {
      const id = map.idOf(firstRow + i);
      if (id === NO_ROW) {
        sheets[i] = NO_ROW;
        cellCounts[i] = 0;
        continue;
      }
      present[found++] = i;
      const sheet = map.sheets[(sheets[i] = map.sheetOf(id))];
      const index = sheet.blockOf(id - map.firstIds[sheets[i]]);
      const block = (blocks[i] = sheet.blocks[index]);
      blockNumbers[i] = firstBlocks[sheets[i]] + index;
      const record = (records[i] = id - map.firstIds[sheets[i]] - sheet.firstRecords[index]);
      const { width } = block;
      firstCells[i] = width > 0 ? block.firstCells[0] + record * width : block.firstCells[record];
      cellCounts[i] = width > 0 ? width : block.firstCells[record + 1] - firstCells[i];
      isRegular &&= sheet.isRegular;
    }
    this.isRegular = isRegular && found === count;
    return found;
  }

  cellStart(i: number, field: number, delimiterLength: number): number {
    return field === 0 ? this.starts[i] : this.cellEnd(i, field - 1) + delimiterLength;
  }

  cellEnd(i: number, field: number): number {
    return this.starts[i] + this.blocks[i].cellEnds[this.firstCells[i] + field];
  }

  hasStray(i: number): boolean {
    const { strays } = this.blocks[i];
    if (strays.size === 0) return false;
    const { delimiterLength } = this.map.sheets[this.sheets[i]];
    for (let field = 0; field < this.cellCounts[i]; field++) {
      if (strays.has(this.cellStart(i, field, delimiterLength))) return true;
    }
    return false;
  }
}
