import type { Job } from '../../job';
import type { Sheet } from '../../table/sheet';
import type { Table } from '../../table/table';
import { counted, quoted } from '../../words';
import { isQuoted } from '../cellText';
import { isUtf16 } from '../encoding/codec';
import { asUtf16 } from '../encoding/utf16';
import { UTF8_BOM } from '../encoding/utf8';
import { cellEnd, cellStart, recordEnd } from '../scan/block';
import { CR, LF } from '../scan/splitter';
import { AsideLines, noteLeftOutLines } from './asides';
import { BATCH_ROWS } from './batch';
import { Output } from './output';
import { RowWriter } from './rowWriter';
import type { Target } from './target';

/** A file's bytes in pieces. A piece is overwritten when the next but one is asked for, so copy any that you keep. */
export type Chunks = Iterable<Uint8Array>;

export function writeCsv(table: Table, target: Target, job: Job): Chunks {
  const chunks = csvChunks(table, target, job);
  return isUtf16(target.codec) ? asUtf16(chunks, target.codec.name) : chunks;
}

function* csvChunks(table: Table, target: Target, job: Job): Generator<Uint8Array> {
  const writer = new CsvWriter(target, job);
  yield* writer.add(table);
  yield writer.finish(table.base);
}

/** Writes one table, or the parts of one in turn. */
export class CsvWriter {
  private readonly output = new Output();
  private isStarted = false;

  constructor(
    private readonly target: Target,
    private readonly job: Job,
  ) {}

  *add(table: Table): Generator<Uint8Array> {
    const { output, target, job } = this;
    const { base, rowCount } = table;
    const rows = new RowWriter(table, target, output);
    const asides = new AsideLines(base);
    const keeps = target.continues ? 'none' : table.asides;
    const addAside = (bytes: Uint8Array): void => {
      if (keeps === 'none' || bytes.length === 0) return;
      output.add(asides.converted(bytes, target));
      output.lastLineEnd = 0;
    };

    if (!this.isStarted) {
      this.isStarted = true;
      noteLeftOutLines(table, keeps !== 'none', job);
      if (target.hasBom) output.add(UTF8_BOM);
      addAside(asides.aboveHeader);
      if (table.hasHeader && target.hasHeader) writeHeader(table, target, rows, output);
      addAside(asides.aboveRows);
    }
    let blanks = 0;
    for (const { bytes, isBlank } of keeps === 'inPlace' ? [] : asides.amongRows()) {
      if (isBlank) blanks++;
      else addAside(bytes);
    }
    if (blanks > 0)
      job.notice({ message: `Left out ${counted(blanks, 'blank line')} between the rows of ${base.name}.` });

    const hasGaps = keeps === 'inPlace' && base.hasGaps;
    let nextRecord = 0;
    const addGapsUpTo = (record: number): void => {
      for (; nextRecord <= record; nextRecord++) addAside(asides.before(nextRecord));
    };
    for (let first = 0; first < rowCount; first += BATCH_ROWS) {
      const count = Math.min(BATCH_ROWS, rowCount - first);
      rows.load(first, count);
      for (let i = 0; i < count;) {
        if (output.isFull) {
          job.progress('Writing', (first + i) / rowCount);
          yield output.take();
        }
        const found = hasGaps ? table.origin.recordOf(first + i) : undefined;
        if (found?.sheet === base) addGapsUpTo(found.record);
        i = rows.write(i, hasGaps ? i + 1 : count);
      }
    }
    if (hasGaps) addGapsUpTo(base.recordCount - 1);
    addAside(asides.belowRows);
  }

  /** The last chunk. It ends in a line end if `last`, the end of the source, does. */
  finish(last: Sheet): Uint8Array {
    if (!this.target.continues && !endsInLineEnd(last)) this.output.length -= this.output.lastLineEnd;
    return this.output.take();
  }
}

function endsInLineEnd(sheet: Sheet): boolean {
  const last = sheet.blocks.at(-1)?.bytes.at(-1);
  const lastRecords = sheet.recordCount > 0 ? sheet : sheet.header;
  // An escaped line break belongs to the last cell.
  if (lastRecords?.span(lastRecords.recordCount - 1).end === sheet.byteLength) return false;
  return last === undefined || last === LF || last === CR;
}

function writeHeader({ base, columns }: Table, target: Target, rows: RowWriter, output: Output): void {
  const start = output.length;
  const own = base.header;
  const isUntouched =
    columns.length === base.width && columns.every(({ heading }, i) => heading?.sheet === own && heading?.field === i);
  if (own && isUntouched && rows.cells.copies(own)) {
    const [block, record] = own.locate(0);
    output.copy(block, block.starts[record], recordEnd(block, record));
  } else {
    const hasQuotes = own !== undefined && !target.requotes && areAllQuoted(own);
    columns.forEach(({ name = '', heading }, i) => {
      if (i > 0) output.add(rows.delimiter);
      rows.cells.where = () => `The column name ${quoted(name)}`;
      if (!heading) return rows.cells.text(name, hasQuotes);
      const [block, record] = heading.sheet.locate(0);
      const from = cellStart(block, record, heading.field, heading.sheet.delimiterLength);
      rows.cells.cell(heading.sheet, block, from, cellEnd(block, record, heading.field));
    });
    if (output.length === start) rows.cells.text('', true);
  }
  const span = own?.span(0);
  const [ownLineEnd] = span && !target.rewritesLineEnds ? base.bytesBetween(span.end, span.next) : [];
  const lineEnd = ownLineEnd ?? rows.lineEnd;
  output.add(lineEnd);
  output.lastLineEnd = lineEnd.length;
}

function areAllQuoted(header: Sheet): boolean {
  const [block, record] = header.locate(0);
  const { codec, dialect } = header.format;
  return header.cells(0).every((_, field) => {
    const raw = block.bytes.subarray(
      cellStart(block, record, field, header.delimiterLength),
      cellEnd(block, record, field),
    );
    return isQuoted(codec.decode(raw), dialect);
  });
}
