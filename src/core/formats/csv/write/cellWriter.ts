import { cached } from '../../../arrays';
import { ByteSet } from '../../../batch/byteSearch';
import { byteCountOf, Cells, flaggedRows } from '../../../batch/cells';
import { flagEmpty } from '../../../batch/cells.loops';
import { endOfRun, nextWithByte } from '../../../batch/lists.loops';
import type { Style } from '../../../batch/origins';
import { plainCells } from '../../../batch/texts';
import { RowsmithError } from '../../../errors';
import { sameSyntax } from '../../../text/dialect';
import { loadedCodec } from '../../../text/encoding/codec';
import { encodingLabel } from '../../../text/encoding/names';
import { decodeRange } from '../../../text/encoding/utf8';
import { isQuoted } from '../../../text/quoting';
import { NEEDS_QUOTES, ODD, PAST_ASCII, PLAIN_BYTE, QUOTE, quoteCells } from './cellWriter.loops';
import { canCopy, encoded, writtenCell, type Target } from './target';

/** How the cells of one style get into the target. */
interface Passage {
  copies: boolean;
  /** Spare quotes survive a change of encoding. */
  keepsQuotes: boolean;
}

/** Gives cells the bytes that the target has for them: the same ones where that is right, else new ones. */
export class CellWriter {
  private readonly passages = new Map<Style, Passage>();
  /** What each byte of a plain text calls for. */
  private readonly byteKinds: Uint8Array;
  private readonly notPlain: ByteSet;
  /** Plain text can be quoted byte by byte. Otherwise every cell goes through a string. */
  private readonly quotesBytes: boolean;

  constructor(private readonly target: Target) {
    const { delimiter, quote, escape, lineEnd, doubleQuote, quoting, skipInitialSpace } = target.dialect;
    const marks = delimiter + quote + lineEnd + '\r\n';
    this.quotesBytes =
      quoting !== 'nonnumeric' && !skipInitialSpace && [...(marks + (escape ?? ''))].every((mark) => mark < '\x80');
    const isUtf8 = loadedCodec(target.encoding).stored === 'utf-8';
    this.byteKinds = new Uint8Array(256).map((_, byte) => {
      const character = String.fromCharCode(byte);
      // 0xEF starts a byte order mark, and the character that stands for a byte that could not be decoded.
      if (byte >= 0x80) return isUtf8 && byte !== 0xef ? PAST_ASCII : ODD;
      if (character === escape || (target.escapesFormulas && '=+-@'.includes(character))) return ODD;
      if (!marks.includes(character)) return PLAIN_BYTE;
      return quoting === 'none' || (character === quote && !doubleQuote)
        ? ODD
        : character === quote
          ? QUOTE
          : NEEDS_QUOTES;
    });
    this.notPlain = new ByteSet((byte) => this.byteKinds[byte] !== PLAIN_BYTE && this.byteKinds[byte] !== PAST_ASCII);
  }

  /** `isQuotedColumn`: the file puts quotes around every cell of this column. `where` names a cell for an error. */
  written(cells: Cells, isQuotedColumn: boolean, where: (row: number) => string): Cells {
    const { heap, count } = cells;
    const { quoting, skipInitialSpace } = this.target.dialect;
    const isNew = heap.flags(count).fill(0);
    cells.forEachRun((style, from, to) => {
      const staysEmpty = style.isAbsent && quoting !== 'all' && !skipInitialSpace;
      if (!staysEmpty && !this.passageOf(style).copies) isNew.fill(1, from, to);
    });
    if (nextWithByte(heap, isNew, 1, 0, count) === count) return cells;
    if (nextWithByte(heap, isNew, 0, 0, count) === count) return this.rewritten(cells, isQuotedColumn, where);
    const rows = flaggedRows(heap, isNew);
    return cells.patched(
      rows,
      this.rewritten(cells.select(rows), isQuotedColumn, (i) => where(rows[i])),
    );
  }

  private passageOf(style: Style): Passage {
    const { file, dialect, isStray } = style;
    const { target } = this;
    return cached(this.passages, style, () => ({
      copies: file !== undefined && !isStray && canCopy(file, target),
      keepsQuotes:
        file !== undefined &&
        !target.requotes &&
        sameSyntax(dialect, target.dialect) &&
        dialect.quoting === target.dialect.quoting,
    }));
  }

  private rewritten(cells: Cells, isQuotedColumn: boolean, where: (row: number) => string): Cells {
    const { heap, count } = cells;
    const { dialect } = this.target;
    const plain = plainCells(cells);
    const result = Cells.blank(heap, count);
    result.starts.set(plain.starts);
    result.ends.set(plain.ends);
    const wantsQuotes = this.quotesWanted(cells, plain, isQuotedColumn);
    const needsWork = heap.flags(count).fill(1);
    if (this.quotesBytes && dialect.quoting !== 'all') {
      needsWork.set(wantsQuotes);
      for (const row of this.notPlain.rowsIn(plain)) needsWork[row] = 1;
    }
    const rows = flaggedRows(heap, needsWork);
    if (dialect.quoting === 'all' || dialect.quoting === 'none') wantsQuotes.fill(Number(dialect.quoting === 'all'));
    if (this.quotesBytes && rows.length > 0) {
      heap.reserve(2 * (byteCountOf(plain.select(rows)) + rows.length));
      const quote = dialect.quote.charCodeAt(0);
      heap.top = quoteCells(
        heap,
        result.starts,
        result.ends,
        rows,
        rows.length,
        wantsQuotes,
        this.byteKinds,
        quote,
        heap.top,
      );
    }
    for (const row of rows.subarray(endOfRun(heap, rows, -1, 0, rows.length))) {
      if (row < 0) continue;
      const bytes = this.throughText(cells, row, wantsQuotes[row] === 1, () => where(row));
      result.starts[row] = heap.add(bytes);
      result.ends[row] = heap.top;
    }
    return result;
  }

  /** For each cell, 1 if it gets quotes whether it needs them or not. */
  private quotesWanted(cells: Cells, plain: Cells, isQuotedColumn: boolean): Uint8Array {
    const { heap, starts, ends } = cells;
    const flags = heap.flags(cells.count).fill(0);
    cells.forEachRun((style, from, to) => {
      const { keepsQuotes } = this.passageOf(style);
      const { dialect, codec } = style;
      const [quote] = codec.encode(dialect.quote) ?? [];
      if (!keepsQuotes && isQuotedColumn)
        flagEmpty(heap, plain.starts.subarray(from), plain.ends.subarray(from), to - from, 0, flags.subarray(from));
      for (let row = from; row < to && keepsQuotes; row++) {
        if (dialect.skipInitialSpace || quote >= 0x80)
          flags[row] = Number(isQuoted(decodeRange(heap.bytes, starts[row], ends[row], codec.decode), dialect));
        else
          flags[row] = Number(
            ends[row] > starts[row] && heap.bytes[starts[row]] === quote && dialect.quoting !== 'none',
          );
      }
    });
    return flags;
  }

  private throughText(cells: Cells, row: number, hasQuotes: boolean, where: () => string): Uint8Array {
    const { codec, file } = cells.styleAt(row);
    const text = cells.text(row);
    if (codec.stored !== 'utf-8' && text.includes('\ufffd')) {
      throw new RowsmithError(
        'CANNOT_ENCODE',
        `${where()} holds a byte that is not ${encodingLabel(codec.name)}, so it cannot be converted. Read ${file?.name} in its real encoding.`,
      );
    }
    return encoded(writtenCell(text, this.target, hasQuotes), this.target, where);
  }
}
