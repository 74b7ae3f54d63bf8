import { NO_ROW, type RowMap } from '../../table/rowMap';
import type { Block } from '../scan/block';

export const BATCH_ROWS = 256;

/**
 * Where the records of some consecutive rows are. After a sort each lies somewhere else in memory;
 * looking many up in short loops lets the processor wait for all of them at once.
 */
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
  /** Keeps the compiler from dropping the reads that bring the bytes into the cache. */
  touched = 0;

  /** Every row has a record of the sheet's width, without stray quotes. */
  isRegular = false;

  constructor(readonly map: RowMap) {}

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
    for (let n = 0; n < found; n++) {
      const i = present[n];
      const block = blocks[i];
      starts[i] = block.starts[records[i]];
      ends[i] = block.cellEnds[firstCells[i] + cellCounts[i] - 1];
    }
    for (let n = 0; n < found; n++) ends[present[n]] += starts[present[n]];
    let touched = 0;
    for (let n = 0; n < found; n++) {
      const i = present[n];
      const { bytes } = blocks[i];
      touched ^= bytes[starts[i]] ^ bytes[(starts[i] + ends[i]) >>> 1] ^ bytes[ends[i] - 1];
    }
    this.touched = touched;
  }

  /** Does all that needs no distant memory. Returns how many of the rows have a record. */
  private findRecords(firstRow: number, count: number): number {
    const { map, sheets, blocks, records, firstCells, cellCounts, present } = this;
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
