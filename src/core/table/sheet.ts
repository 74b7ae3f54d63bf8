import { lastAtMost } from '../arrays';
import { unquote, unquoteStray } from '../format/cellText';
import type { Dialect } from '../format/dialect';
import type { Codec } from '../format/encoding/codec';
import { decodeRange, UTF8_BOM } from '../format/encoding/utf8';
import { cellCount, cellEnd, cellStart, recordEnd, type Block } from '../format/scan/block';
import { countLines, CR, endOfLine, LF, lineEndLength } from '../format/scan/splitter';
import type { Spelling } from '../values/kinds';

/** How a file is written. The spelling is set only where the user chose it. */
export interface Format extends Partial<Spelling> {
  readonly dialect: Dialect;
  readonly codec: Codec;
  readonly hasBom: boolean;
  readonly quotedFields: ReadonlySet<number>;
  readonly comment?: string;
}

/** A place in a file's text. */
export interface Place {
  /** From 1. */
  line: number;
  /** From 0, in UTF-16 code units, as editors count. */
  character: number;
}

interface SheetParts {
  name: string;
  path: string;
  format: Format;
  blocks: readonly Block[];
  width: number;
  header?: Sheet;
  tableStart?: number;
  hasGaps?: boolean;
  isMade?: boolean;
}

/** One entry of the block index for this many records. */
const INDEX_SHIFT = 8;

/** All the bytes of one file, and where its rows are. A "record" is a row of the file; a "field" is a column of it. */
export class Sheet {
  readonly name: string;
  readonly path: string;
  readonly format: Format;
  readonly blocks: readonly Block[];
  readonly width: number;
  /** The same bytes, with the header as their only record. */
  readonly header: Sheet | undefined;
  /** The offset of the first line below the titles. */
  readonly tableStart: number;
  /** Whether blank lines or comments may lie between records. */
  readonly hasGaps: boolean;
  /** Holds cells that a step made, as plain text. */
  readonly isMade: boolean;
  /** Every record has `width` cells, and none a stray quote. */
  readonly isRegular: boolean;
  readonly delimiterLength: number;
  /** For each block, its first record and its offset in the file; then the totals. */
  readonly firstRecords: number[] = [0];
  readonly blockOffsets: number[] = [0];
  readonly recordCount: number;
  readonly byteLength: number;
  private readonly blockIndex: Uint32Array;
  private readonly firstLines: number[] = [1];
  /** The last place looked up. Lookups mostly move forward, and counting lines is not free. */
  private lastPlace = { block: -1, offset: 0, line: 1 };

  constructor(parts: SheetParts) {
    ({ name: this.name, path: this.path, format: this.format, blocks: this.blocks, width: this.width } = parts);
    this.header = parts.header;
    this.tableStart = parts.tableStart ?? 0;
    this.hasGaps = parts.hasGaps ?? false;
    this.isMade = parts.isMade ?? false;
    this.delimiterLength = this.format.codec.encode(this.format.dialect.delimiter)?.length ?? 1;
    this.blocks.forEach((block, i) => {
      this.firstRecords.push(this.firstRecords[i] + block.starts.length);
      this.blockOffsets.push(this.blockOffsets[i] + block.bytes.length);
    });
    this.isRegular = this.blocks.every(
      ({ starts, width, strays }) => starts.length === 0 || (width === this.width && strays.size === 0),
    );
    this.recordCount = this.firstRecords[this.blocks.length];
    this.byteLength = this.blockOffsets[this.blocks.length];
    this.blockIndex = new Uint32Array((this.recordCount >>> INDEX_SHIFT) + 1);
    for (let i = 0; i < this.blockIndex.length; i++)
      this.blockIndex[i] = lastAtMost(this.firstRecords, i << INDEX_SHIFT);
  }

  blockOf(record: number): number {
    let index = this.blockIndex[record >>> INDEX_SHIFT];
    while (this.firstRecords[index + 1] <= record) index++;
    return index;
  }

  /** A record's block, and its number within that block. */
  locate(record: number): [Block, number] {
    const index = this.blockOf(record);
    return [this.blocks[index], record - this.firstRecords[index]];
  }

  cellCount(record: number): number {
    return cellCount(...this.locate(record));
  }

  /** A cell's text. A field that the record lacks is empty. */
  text(record: number, field: number): string {
    const index = this.blockOf(record);
    const block = this.blocks[index];
    const local = record - this.firstRecords[index];
    if (field < 0 || field >= cellCount(block, local)) return '';
    return this.textAt(block, cellStart(block, local, field, this.delimiterLength), cellEnd(block, local, field));
  }

  textAt(block: Block, start: number, end: number): string {
    const { codec, dialect } = this.format;
    const raw = decodeRange(block.bytes, start, end, codec.decode);
    return block.strays.size > 0 && block.strays.has(start) ? unquoteStray(raw, dialect) : unquote(raw, dialect);
  }

  /** Every cell of a record, however many it has. */
  cells(record: number): string[] {
    return Array.from({ length: this.cellCount(record) }, (_, field) => this.text(record, field));
  }

  /** Offsets in the file: a record's start, the end of its last cell, and the end of its line end. */
  span(record: number): { start: number; end: number; next: number } {
    const offset = this.blockOffsets[this.blockOf(record)];
    const [block, local] = this.locate(record);
    const end = recordEnd(block, local);
    const next = end + lineEndLength(block.bytes, end, block.bytes.length);
    return { start: offset + block.starts[local], end: offset + end, next: offset + next };
  }

  /** The file's bytes between two offsets. */
  bytesBetween(from: number, to: number): Uint8Array[] {
    const parts: Uint8Array[] = [];
    for (let i = lastAtMost(this.blockOffsets, from); from < to && this.blockOffsets[i] < to; i++) {
      parts.push(this.blocks[i].bytes.subarray(Math.max(0, from - this.blockOffsets[i]), to - this.blockOffsets[i]));
    }
    return parts;
  }

  get contentStart(): number {
    return this.format.hasBom ? UTF8_BOM.length : 0;
  }

  /** Where a cell starts in the text; for a field that the record lacks, where the record ends. */
  placeOfCell(record: number, field: number): Place {
    const [block, local] = this.locate(record);
    const at =
      field < cellCount(block, local) ? cellStart(block, local, field, this.delimiterLength) : recordEnd(block, local);
    return this.placeOf(this.blockOffsets[this.blockOf(record)] + at);
  }

  placeOf(offset: number): Place {
    const index = Math.min(lastAtMost(this.blockOffsets, offset), this.blocks.length - 1);
    const { bytes } = this.blocks[index];
    const at = offset - this.blockOffsets[index];
    const isAhead = this.lastPlace.block === index && this.lastPlace.offset <= at;
    const from = isAhead ? this.lastPlace : { offset: 0, line: this.firstLineOf(index) };
    const line = from.line + countLines(bytes, from.offset, at);
    this.lastPlace = { block: index, offset: at, line };
    let lineStart = at;
    while (lineStart > 0 && bytes[lineStart - 1] !== LF && bytes[lineStart - 1] !== CR) lineStart--;
    if (index === 0) lineStart = Math.max(lineStart, Math.min(at, this.contentStart));
    return { line, character: this.format.codec.decode(bytes.subarray(lineStart, at)).length };
  }

  /** The cell at a place in the text, or the nearest one before it. The record is -1 above the first row. */
  cellAt({ line, character }: Place): { record: number; field: number } {
    let index = 0;
    while (index + 1 < this.blocks.length && this.firstLineOf(index + 1) <= line) index++;
    const block = this.blocks[index];
    const { bytes } = block;
    let at = index === 0 ? this.contentStart : 0;
    for (let current = this.firstLineOf(index); current < line && at < bytes.length; at++) {
      current += countLines(bytes, at, at + 1);
    }
    const { codec } = this.format;
    const before = codec.decode(bytes.subarray(at, endOfLine(bytes, at, bytes.length))).slice(0, character);
    at += codec.encode(before)?.length ?? before.length;
    if (block.starts.length === 0 || at < block.starts[0]) {
      const record = this.firstRecords[index] - 1;
      return { record, field: record < 0 ? (this.header?.cellAt({ line, character }).field ?? 0) : 0 };
    }
    const local = lastAtMost(block.starts, at);
    let field = 0;
    while (field < cellCount(block, local) - 1 && cellEnd(block, local, field) < at) field++;
    return { record: this.firstRecords[index] + local, field };
  }

  private firstLineOf(index: number): number {
    for (let i = this.firstLines.length - 1; i < index; i++) {
      const { bytes } = this.blocks[i];
      this.firstLines.push(this.firstLines[i] + countLines(bytes, 0, bytes.length));
    }
    return this.firstLines[index];
  }
}
