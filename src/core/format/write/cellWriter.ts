import { cached } from '../../arrays';
import { RowsmithError } from '../../errors';
import type { Sheet } from '../../table/sheet';
import { isQuoted } from '../cellText';
import { sameSyntax } from '../dialect';
import { encodingLabel } from '../encoding/names';
import { decodeRange } from '../encoding/utf8';
import type { Block } from '../scan/block';
import type { Output } from './output';
import { canCopy, encoded, writtenCell, type Target } from './target';

/** How the cells of one sheet get into the target. */
interface Passage {
  copies: boolean;
  /** Flags the bytes that mean the same in both formats and never call for quotes. */
  plainBytes: Uint8Array;
  /** Spare quotes survive a change of encoding. */
  keepsQuotes: boolean;
}

/** Writes single cells: as the bytes they are where that is right, else decoded and written anew. */
export class CellWriter {
  /** Says which cell is being written, for an error. */
  where: () => string = () => 'A cell';
  private readonly passages = new Map<Sheet, Passage>();

  constructor(
    private readonly output: Output,
    private readonly target: Target,
  ) {}

  copies(sheet: Sheet): boolean {
    return this.passage(sheet).copies;
  }

  text(text: string, hasQuotes = false): void {
    this.output.add(encoded(writtenCell(text, this.target, hasQuotes), this.target, this.where));
  }

  /** `isQuotedColumn`: the file puts quotes around every cell of this column. */
  cell(sheet: Sheet, block: Block, start: number, end: number, isQuotedColumn = false): void {
    const { copies, plainBytes, keepsQuotes } = this.passage(sheet);
    const isStray = block.strays.size > 0 && block.strays.has(start);
    if (copies ? !isStray : !isQuotedColumn && end > start && areAll(plainBytes, block.bytes, start, end)) {
      return this.output.copy(block, start, end);
    }
    const { codec, dialect } = sheet.format;
    const text = sheet.textAt(block, start, end);
    if (codec.stored !== 'utf-8' && text.includes('\ufffd')) {
      throw new RowsmithError(
        'CANNOT_ENCODE',
        `${this.where()} holds a byte that is not ${encodingLabel(codec.name)}, so it cannot be converted. Read ${sheet.name} in its real encoding.`,
      );
    }
    const hadQuotes = keepsQuotes && isQuoted(decodeRange(block.bytes, start, end, codec.decode), dialect);
    this.text(text, keepsQuotes ? hadQuotes : isQuotedColumn && text !== '');
  }

  private passage(sheet: Sheet): Passage {
    return this.passages.get(sheet) ?? cached(this.passages, sheet, () => passageFor(sheet, this.target));
  }
}

function areAll(allowed: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (allowed[bytes[at]] === 0) return false;
  return true;
}

function passageFor(sheet: Sheet, target: Target): Passage {
  const { dialect: from, codec } = sheet.format;
  const { dialect: to } = target;
  const marks = [from.quote, from.escape, to.delimiter, to.quote, to.escape, to.lineEnd, '\r\n'].join('');
  const spaces = from.skipInitialSpace || to.skipInitialSpace ? ' ' : '';
  const special = marks + spaces + (target.escapesFormulas ? '=+-@' : '');
  const sharesHighBytes = codec.stored === target.codec.stored && [...marks].every((mark) => mark < '\x80');
  const isPlain = (byte: number): boolean =>
    byte < 0x80 ? !special.includes(String.fromCharCode(byte)) : sharesHighBytes && byte !== 0xef;
  const allowsBare = to.quoting === 'minimal' || to.quoting === 'none';
  return {
    copies: canCopy(sheet, target),
    plainBytes: Uint8Array.from({ length: 256 }, (_, byte) => Number(allowsBare && isPlain(byte))),
    keepsQuotes: !sheet.isMade && !target.requotes && sameSyntax(from, to) && from.quoting === to.quoting,
  };
}
