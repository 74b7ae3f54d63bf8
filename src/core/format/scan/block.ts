import { withRoom } from '../../arrays';
import { Slabs, type Memory } from './memory';

/** Spare bytes after a block's content, so that loops may read it in whole words. */
export const SLACK = 16;

/** A run of whole records: their bytes as in the file, and where their cells are. */
export interface Block {
  readonly bytes: Uint8Array;
  /** The same bytes, and SLACK more. */
  readonly view: DataView;
  /** Where each record starts. Blank lines and comments lie between records and have no entry. */
  readonly starts: Uint32Array;
  /** Each record's first index in `cellEnds`, and one more for the end of the last record. */
  readonly firstCells: Uint32Array;
  /** Where each cell ends, from the start of its record. */
  readonly cellEnds: Uint16Array | Uint32Array;
  /** The cell count that all records share, or 0 if they differ. */
  readonly width: number;
  /** Where each cell with a stray quote starts. */
  readonly strays: ReadonlySet<number>;
}

export function cellCount(block: Block, record: number): number {
  return block.firstCells[record + 1] - block.firstCells[record];
}

/** Where the record's last cell ends, which is before its line end. */
export function recordEnd(block: Block, record: number): number {
  return block.starts[record] + block.cellEnds[block.firstCells[record + 1] - 1];
}

export function cellEnd(block: Block, record: number, field: number): number {
  return block.starts[record] + block.cellEnds[block.firstCells[record] + field];
}

export function cellStart(block: Block, record: number, field: number, delimiterLength: number): number {
  return field === 0 ? block.starts[record] : cellEnd(block, record, field - 1) + delimiterLength;
}

/** The same bytes, with only the records from `from` up to `to`. */
export function withRecords(block: Block, from: number, to: number): Block {
  const { bytes, view, starts, firstCells, cellEnds, width, strays } = block;
  // Spelt out, because a spread would give blocks several hidden classes and slow every loop over them.
  return {
    bytes,
    view,
    starts: starts.subarray(from, to),
    firstCells: firstCells.subarray(from, to + 1),
    cellEnds,
    width,
    strays,
  };
}

/** Collects the records of one block after another. */
export class BlockBuilder {
  private starts = new Uint32Array(256);
  private firstCells = new Uint32Array(256);
  private cellEnds = new Uint32Array(256);
  private steps = new Uint32Array();
  private records = 0;
  private cells = 0;
  private width = 0;
  private strays = new Set<number>();

  constructor(private readonly memory: Memory = new Slabs()) {}

  add(start: number, ends: readonly number[], strays: readonly number[] = []): void {
    this.reserve(1, ends.length);
    this.starts[this.records] = start;
    this.firstCells[this.records++] = this.cells;
    for (const end of ends) this.cellEnds[this.cells++] = end - start;
    for (const stray of strays) this.strays.add(stray);
  }

  /** Adds records of one width, whose cell ends already count from each record's start. */
  addMany(starts: Uint32Array, cellEnds: Uint32Array, width: number): void {
    if (starts.length === 0) return;
    this.reserve(starts.length, width);
    const { firstCells, records, cells } = this;
    this.starts.set(starts, records);
    this.cellEnds.set(cellEnds, cells);
    for (let i = 0; i < starts.length; i++) firstCells[records + i] = cells + i * width;
    this.records += starts.length;
    this.cells += cellEnds.length;
  }

  /** `bytes` must have SLACK bytes of its buffer after it. */
  finish(bytes: Uint8Array): Block {
    const { starts, records, cells } = this;
    this.firstCells[records] = this.cells;
    let longest = records === 0 ? 0 : bytes.length - starts[records - 1];
    for (let i = 1; i < records; i++) longest = Math.max(longest, starts[i] - starts[i - 1]);
    const copy = <T extends Uint16Array | Uint32Array>(to: T, from: Uint32Array): T => (
      to.set(from.subarray(0, to.length)),
      to
    );
    const { memory } = this;
    const block = {
      bytes,
      view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length + SLACK),
      starts: copy(memory.take(Uint32Array, records), starts),
      firstCells: this.width > 0 ? this.evenSteps() : copy(memory.take(Uint32Array, records + 1), this.firstCells),
      cellEnds: copy(
        longest <= 0xffff ? memory.take(Uint16Array, cells) : memory.take(Uint32Array, cells),
        this.cellEnds,
      ),
      width: this.width,
      strays: this.strays,
    };
    this.records = this.cells = this.width = 0;
    this.strays = new Set();
    return block;
  }

  /** The `firstCells` of records of one width. They are the same in every such block, so the blocks share them. */
  private evenSteps(): Uint32Array {
    const { records, width } = this;
    if (this.steps.length <= records || this.steps[1] !== width) this.steps = this.firstCells.slice(0, records + 1);
    return this.steps.subarray(0, records + 1);
  }

  private reserve(records: number, width: number): void {
    this.width = this.records === 0 || this.width === width ? width : 0;
    this.starts = withRoom(this.starts, this.records + records);
    this.firstCells = withRoom(this.firstCells, this.records + records + 1);
    this.cellEnds = withRoom(this.cellEnds, this.cells + records * width);
  }
}
