import { cached } from '../../arrays';
import { NO_ROW, type RowMap } from '../../table/rowMap';
import { NO_FIELD, type Column, type Table } from '../../table/table';
import { grouped, quoted } from '../../words';
import { lineEndLength } from '../scan/splitter';
import { Batch } from './batch';
import { CellWriter } from './cellWriter';
import type { Output } from './output';
import { encoded, type Target } from './target';

/** Columns that are neighbours in the result and in their files, and so can be copied in one piece. */
interface Span {
  batch: Batch;
  firstColumn: number;
  length: number;
  /** For each sheet of the batch: the first field, and whether its bytes can be copied. */
  fields: readonly number[];
  copies: boolean[];
}

/** Writes a table's rows, copying as much as it can in as few pieces as it can. */
export class RowWriter {
  readonly cells: CellWriter;
  readonly delimiter: Uint8Array;
  readonly lineEnd: Uint8Array;
  private readonly batches = new Map<RowMap, Batch>();
  private readonly origin: Batch;
  private readonly carriers: Batch[];
  private readonly spans: Span[] = [];
  /** For each sheet of the origin: whether a row is simply its record, and whether it keeps its own line end. */
  private readonly isWhole: boolean[];
  private readonly keepsLineEnd: boolean[];
  private readonly isQuotedColumn: boolean[];
  /** Every span can be copied from each of its sheets, and the delimiter is one byte. */
  private readonly spansCopy: boolean;
  /** So can every span of each loaded row. */
  private isRegular = false;
  private firstRow = 0;
  private row = 0;
  private column = 0;

  constructor(
    private readonly table: Table,
    private readonly target: Target,
    private readonly output: Output,
  ) {
    const { base, origin, columns } = table;
    this.cells = new CellWriter(output, target);
    this.delimiter = encoded(target.dialect.delimiter, target, () => 'The delimiter');
    this.lineEnd = encoded(target.dialect.lineEnd, target, () => 'The line end');
    this.origin = this.batchOf(origin);
    this.carriers = [origin, ...table.partners].map((map) => this.batchOf(map));
    columns.forEach((column, index) => this.addToSpans(column, index));
    const [first] = this.spans;
    const isOnePiece = this.spans.length === 1 && first.batch === this.origin && table.partners.length === 0;
    this.isWhole = origin.sheets.map(
      ({ width }, s) => isOnePiece && first.copies[s] && first.fields[s] === 0 && first.length === width,
    );
    this.spansCopy = this.delimiter.length === 1 && this.spans.every(({ copies }) => !copies.includes(false));
    this.keepsLineEnd = origin.sheets.map((sheet) => sheet === base && !target.rewritesLineEnds);
    this.isQuotedColumn = columns.map(({ rows, fields }, index) =>
      target.continues ? target.quotedFields.has(index) : rows.sheets[0] === base && target.quotedFields.has(fields[0]),
    );
  }

  load(firstRow: number, count: number): void {
    this.firstRow = firstRow;
    this.cells.where = this.describeCell;
    let isRegular = this.spansCopy;
    for (const batch of this.batches.values()) {
      batch.load(firstRow, count);
      isRegular &&= batch.isRegular;
    }
    this.isRegular = isRegular;
  }

  /** Writes loaded rows from `from` on, until `to` or a full output. Returns the next one. */
  write(from: number, to: number): number {
    const { origin, output, isWhole, keepsLineEnd } = this;
    let i = from;
    for (; i < to && !output.isFull; i++) {
      const sheet = origin.sheets[i];
      const block = origin.blocks[i];
      const start = origin.starts[i];
      const end = origin.ends[i];
      const ownLineEnd =
        sheet !== NO_ROW && keepsLineEnd[sheet] ? lineEndLength(block.bytes, end, block.bytes.length) : 0;
      if (sheet !== NO_ROW && isWhole[sheet] && end > start) {
        output.copy(block, start, end + ownLineEnd);
      } else {
        if (!this.isRegular || !this.copySpans(i)) this.writeCells(i);
        for (let at = end; at < end + ownLineEnd; at++) output.addByte(block.bytes[at]);
      }
      if (ownLineEnd === 0) output.add(this.lineEnd);
      output.lastLineEnd = ownLineEnd || this.lineEnd.length;
    }
    return i;
  }

  private readonly describeCell = (): string =>
    `Row ${grouped(this.row + 1)}, column ${quoted(this.table.nameOf(this.column))}`;

  private batchOf(map: RowMap): Batch {
    return cached(this.batches, map, () => new Batch(map));
  }

  private addToSpans({ rows, fields }: Column, index: number): void {
    const last = this.spans.at(-1);
    const follows = (field: number, s: number): boolean =>
      last?.fields[s] === NO_FIELD ? field === NO_FIELD : field === last!.fields[s] + last!.length;
    if (last?.batch.map === rows && fields.every(follows)) {
      last.length++;
      return;
    }
    const copies = rows.sheets.map((sheet, s) => fields[s] !== NO_FIELD && this.cells.copies(sheet));
    this.spans.push({ batch: this.batchOf(rows), firstColumn: index, length: 1, fields, copies });
  }

  /** False, with nothing written, for a row of one empty cell, which needs more thought. */
  private copySpans(i: number): boolean {
    const { output, spans } = this;
    const rowStart = output.length;
    for (let s = 0; s < spans.length; s++) {
      const { batch, fields, length } = spans[s];
      const first = fields[batch.sheets[i]];
      if (s > 0) output.addByte(this.delimiter[0]);
      output.copy(batch.blocks[i], batch.cellStart(i, first, 1), batch.cellEnd(i, first + length - 1));
    }
    return output.length > rowStart;
  }

  private writeCells(i: number): void {
    const { origin, output, spans, carriers } = this;
    const rowStart = output.length;
    this.row = this.firstRow + i;
    const isIrregular =
      origin.sheets[i] !== NO_ROW &&
      (origin.cellCounts[i] !== origin.map.sheets[origin.sheets[i]].width ||
        origin.starts[i] === origin.ends[i] ||
        origin.hasStray(i));
    if (isIrregular && this.isUntouched(i)) {
      output.copy(origin.blocks[i], origin.starts[i], origin.ends[i]);
      // A blank line is an empty cell only between rows.
      if ((this.row > 0 || this.table.hasHeader) && this.row < this.table.rowCount - 1) return;
    } else {
      const width = isIrregular && this.table.asides !== 'none' ? this.filledWidth(i) : Infinity;
      for (let s = 0; s < spans.length && spans[s].firstColumn < width; s++) {
        if (s > 0) output.add(this.delimiter);
        this.writeSpan(spans[s], i, Math.min(spans[s].length, width - spans[s].firstColumn));
      }
      for (let c = 0; c < carriers.length; c++) this.writeExtras(carriers[c], i);
    }
    if (output.length === rowStart) this.cells.text('', true);
  }

  private writeSpan({ batch, fields, copies, firstColumn }: Span, i: number, length: number): void {
    const s = batch.sheets[i];
    const first = s === NO_ROW ? NO_FIELD : fields[s];
    const present = first === NO_FIELD ? 0 : batch.cellCounts[i] - first;
    if (present >= length && copies[s] && !batch.hasStray(i)) {
      const start = batch.cellStart(i, first, this.delimiter.length);
      return this.output.copy(batch.blocks[i], start, batch.cellEnd(i, first + length - 1));
    }
    for (let n = 0; n < length; n++) {
      this.column = firstColumn + n;
      if (n > 0) this.output.add(this.delimiter);
      if (n < present) this.writeField(batch, i, first + n, this.isQuotedColumn[this.column]);
      else if (this.target.dialect.quoting === 'all' || this.target.dialect.skipInitialSpace) this.cells.text('');
    }
  }

  private writeField(batch: Batch, i: number, field: number, isQuotedColumn: boolean): void {
    const sheet = batch.map.sheets[batch.sheets[i]];
    const start = batch.cellStart(i, field, sheet.delimiterLength);
    this.cells.cell(sheet, batch.blocks[i], start, batch.cellEnd(i, field), isQuotedColumn);
  }

  /** A long row's extra cells go last, under no name. Empty ones stay only while the columns do. */
  private writeExtras(batch: Batch, i: number): void {
    if (batch.sheets[i] === NO_ROW) return;
    const { width, delimiterLength } = batch.map.sheets[batch.sheets[i]];
    const count = batch.cellCounts[i];
    if (count <= width) return;
    const areEmpty = batch.ends[i] - batch.cellEnd(i, width - 1) === (count - width) * delimiterLength;
    if (areEmpty && this.table.asides === 'none') return;
    for (let field = width; field < count; field++) {
      this.output.add(this.delimiter);
      this.writeField(batch, i, field, false);
    }
  }

  /** Whether every column shows the origin's own cell, in its own place. */
  private isUntouched(i: number): boolean {
    const { origin, table } = this;
    const isOwn = ({ batch, fields, copies, firstColumn }: Span): boolean =>
      batch.sheets[i] !== NO_ROW &&
      copies[batch.sheets[i]] &&
      fields[batch.sheets[i]] === firstColumn &&
      batch.blocks[i] === origin.blocks[i] &&
      batch.starts[i] === origin.starts[i];
    const { width } = origin.map.sheets[origin.sheets[i]];
    return table.columns.length === width && table.partners.length === 0 && this.spans.every(isOwn);
  }

  /** A short row stays short: it ends with the last column that has a cell. */
  private filledWidth(i: number): number {
    const { origin } = this;
    if (origin.cellCounts[i] >= origin.map.sheets[origin.sheets[i]].width) return Infinity;
    const ends = this.spans.map(({ batch, fields, firstColumn, length }) => {
      const first = batch.sheets[i] === NO_ROW ? NO_FIELD : fields[batch.sheets[i]];
      const present = first === NO_FIELD ? 0 : Math.min(length, batch.cellCounts[i] - first);
      return present > 0 ? firstColumn + present : 0;
    });
    return ends.reduce((a, b) => Math.max(a, b), 1);
  }
}
