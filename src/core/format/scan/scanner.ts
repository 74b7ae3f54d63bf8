import { BlockBuilder, type Block } from './block';
import { Kernel } from './kernel';
import { splitRecord } from './record';
import type { Memory } from './memory';
import { countLines, CR, endOfLine, holds, LF, lineEndLength, SPACE, type Splitter } from './splitter';

export interface ScanPlan {
  splitter: Splitter;
  /** The cell count of most records. */
  width: number;
  /** In a table of one column, a blank line is an empty cell. */
  blankIsRecord: boolean;
  comment: Uint8Array;
  /** A guessed comment mark does not claim a line that has the cells of a row. */
  commentIsGuess: boolean;
  /** What to pass over first: a byte order mark, then lines. */
  skipBytes: number;
  skipLines: number;
  /** False keeps to the plain reference code. */
  fast: boolean;
}

/** Turns a file's bytes, piece by piece, into blocks of whole records. */
export class Scanner {
  /** The block contents that may hold a NUL or bytes that are not UTF-8. */
  readonly suspects = new WeakSet<Uint8Array>();
  private readonly builder: BlockBuilder;
  private readonly kernel: Kernel | undefined;
  private skipBytes: number;
  private skipLines: number;
  /** Whether any blank line or comment lay among the records. */
  hasGaps = false;
  comments = 0;

  constructor(
    private readonly plan: ScanPlan,
    readonly memory: Memory,
  ) {
    this.builder = new BlockBuilder(memory);
    this.kernel = plan.fast ? Kernel.create() : undefined;
    this.skipBytes = plan.skipBytes;
    this.skipLines = plan.skipLines;
  }

  /** Makes a block of the whole records in `bytes`. What the block leaves has to come again, with more after it. */
  scan(bytes: Uint8Array, isLast: boolean): Block {
    const { splitter, width, comment } = this.plan;
    const limit = isLast ? bytes.length : afterLastLine(bytes);
    const stretch = { units: bytes, limit, isLast };
    this.kernel?.load(bytes.subarray(0, limit));
    // The kernel would take a line of spaces for a record of one cell.
    const kernel = Kernel.understands(splitter) && (width > 1 || this.plan.blankIsRecord) ? this.kernel : undefined;

    let at = this.skipTop(bytes, limit);
    while (at < limit) {
      at = kernel?.takeRecords(splitter, at, width, comment[0] ?? -1, this.builder) ?? at;
      if (at === limit) break;
      let end = this.gapEnd(bytes, at, limit);
      if (end === undefined) {
        const record = splitRecord(splitter, stretch, at, width);
        if (!record) break;
        this.builder.add(at, record.ends, record.strays);
        end = record.ends[record.ends.length - 1];
      } else {
        this.hasGaps = true;
      }
      at = end + lineEndLength(bytes, end, limit);
    }
    const block = this.builder.finish(bytes.subarray(0, at));
    if (!this.kernel?.isCleanUtf8()) this.suspects.add(block.bytes);
    return block;
  }

  private skipTop(bytes: Uint8Array, limit: number): number {
    let at = Math.min(this.skipBytes, limit);
    this.skipBytes -= at;
    while (this.skipLines > 0 && at < limit) {
      const end = endOfLine(bytes, at, limit);
      at = end + lineEndLength(bytes, end, limit);
      this.skipLines -= countLines(bytes, end, at);
    }
    return at;
  }

  /** The end of the line at `start` if it is a comment or blank. */
  private gapEnd(bytes: Uint8Array, start: number, limit: number): number | undefined {
    const { splitter, width, comment, commentIsGuess, blankIsRecord } = this.plan;
    if (holds(bytes, start, comment)) {
      const line = { units: bytes, limit: endOfLine(bytes, start, limit), isLast: true };
      if (commentIsGuess && splitRecord(splitter, line, start, width)?.ends.length === width) return undefined;
      this.comments++;
      return line.limit;
    }
    if (blankIsRecord) return undefined;
    let at = start;
    while (at < limit && (bytes[at] === SPACE || bytes[at] === 0x09) && bytes[at] !== splitter.delimiter[0]) at++;
    // Old DOS programs end a file with Ctrl-Z.
    if (at === limit - 1 && bytes[at] === 0x1a) at++;
    return at === limit || bytes[at] === LF || bytes[at] === CR ? at : undefined;
  }
}

/** The position after the last line end that is surely whole: a CR near the end may still get its LF. */
function afterLastLine(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0; at--) {
    if (bytes[at] === LF) return at + 1;
    if (bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] !== CR) return at + 1;
  }
  return 0;
}
