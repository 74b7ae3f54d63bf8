import { joinBytes } from '../../arrays';
import type { Job } from '../../job';
import type { Sheet } from '../../table/sheet';
import type { Table } from '../../table/table';
import { counted } from '../../words';
import { SEP_LINE } from '../detect/layout';
import { sameSyntax } from '../dialect';
import { textRecords } from '../scan/textRecords';
import { canCopy, encoded, writtenCell, type Target } from './target';

/** The parts of a file that are not rows, as bytes. */
export class AsideLines {
  constructor(private readonly sheet: Sheet) {}

  /** Titles, comments and a sep= line. */
  get aboveHeader(): Uint8Array {
    return this.between(this.sheet.contentStart, this.sheet.tableStart);
  }

  /** Rows that `firstRow` skipped, and anything else before the first row. */
  get aboveRows(): Uint8Array {
    return this.sheet.recordCount === 0 ? new Uint8Array() : this.between(this.headerEnd, this.sheet.span(0).start);
  }

  /** Blank lines and bare separators at the end. */
  get belowRows(): Uint8Array {
    const { sheet } = this;
    return this.between(
      sheet.recordCount === 0 ? this.headerEnd : sheet.span(sheet.recordCount - 1).next,
      sheet.byteLength,
    );
  }

  /** Blank lines and comments between a record and the one before it. */
  before(record: number): Uint8Array {
    return record === 0
      ? new Uint8Array()
      : this.between(this.sheet.span(record - 1).next, this.sheet.span(record).start);
  }

  /** Each line that lies among the rows. */
  *amongRows(): Generator<{ bytes: Uint8Array; isBlank: boolean }> {
    for (let record = 1; this.sheet.hasGaps && record < this.sheet.recordCount; record++) {
      const gap = this.before(record);
      for (let start = 0, at = 0; at < gap.length; at++) {
        if (gap[at] !== 0x0a && (gap[at] !== 0x0d || gap[at + 1] === 0x0a)) continue;
        const bytes = gap.subarray(start, (start = at + 1));
        yield { bytes, isBlank: bytes.every((byte) => byte <= 0x20) };
      }
    }
  }

  /** How many of them hold any text. */
  countWithText(): number {
    const { codec, dialect } = this.sheet.format;
    const lines = [this.aboveHeader, this.aboveRows, this.belowRows].flatMap((bytes) =>
      codec.decode(bytes).split(/[\r\n]+/),
    );
    let count = lines.filter((line) => line.replaceAll(dialect.delimiter, '').trim() !== '').length;
    for (const { isBlank } of this.amongRows()) count += Number(!isBlank);
    return count;
  }

  /** The same lines in the target's format. */
  converted(bytes: Uint8Array, target: Target): Uint8Array {
    const { sheet } = this;
    if (bytes.length === 0 || (canCopy(sheet, target) && !target.rewritesLineEnds)) return bytes;
    const { codec, dialect, comment = '#' } = sheet.format;
    const keepsCells = sameSyntax(dialect, target.dialect) && !target.escapesFormulas;
    const lines = textRecords(codec.decode(bytes), dialect).map(({ text, cells, lineEnd }) => {
      const end = lineEnd && target.rewritesLineEnds ? target.dialect.lineEnd : lineEnd;
      if (SEP_LINE.test(text)) return `sep=${target.dialect.delimiter}${end}`;
      if (keepsCells || text.trim() === '' || (comment && text.startsWith(comment))) return text + end;
      return cells.map((cell) => cell && writtenCell(cell, target)).join(target.dialect.delimiter) + end;
    });
    return encoded(lines.join(''), target, () => `A line of ${sheet.name} outside the table`);
  }

  private get headerEnd(): number {
    return this.sheet.header?.span(0).next ?? this.sheet.tableStart;
  }

  private between(from: number, to: number): Uint8Array {
    const parts = this.sheet.bytesBetween(from, to);
    return parts.length === 1 ? parts[0] : joinBytes(parts);
  }
}

/** Tells of the titles, comments and skipped rows that a result lacks. */
export function noteLeftOutLines(table: Table, keepsBase: boolean, job: Job): void {
  const maps = new Set([table.origin, ...table.columns.map(({ rows }) => rows)]);
  for (const sheet of new Set([table.base, ...[...maps].flatMap(({ sheets }) => sheets)])) {
    if (sheet.isMade || (keepsBase && sheet === table.base)) continue;
    const count = new AsideLines(sheet).countWithText();
    if (count === 0) continue;
    const lines = counted(count, 'line');
    job.notice({ message: `Left out ${lines} of ${sheet.name} outside its table (titles, comments or skipped rows).` });
  }
}
