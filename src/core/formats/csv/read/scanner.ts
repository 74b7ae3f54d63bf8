import { withRoom } from '../../../arrays';
import type { Heap } from '../../../batch/heap';
import { STRAY_BIT } from '../../../batch/origins';
import { Records } from '../../../batch/records';
import { kernelsOn } from '../../../loops/kernels';
import { splitRecord, type SplitRecord } from '../../../text/splitRecord';
import { countLines, CR, endOfLine, holds, LF, lineEndLength, SPACE, type Splitter } from '../../../text/splitter';
import binary from './scanner.wat';

interface Kernel {
  plainRecords(...numbers: number[]): number;
}

interface ByteChecks {
  countLineBreaks(from: number, to: number, lf: number, cr: number): number;
  checkUtf8(from: number, to: number): number;
}

export interface ScanRules {
  splitter: Splitter;
  /** The cell count of most records. */
  width: number;
  /** In a table of one column, a blank line is an empty cell. */
  blankIsRecord: boolean;
  comment: Uint8Array;
  /** A guessed comment mark does not claim a line that has the cells of a row. */
  commentIsGuess: boolean;
  origin: number;
}

export interface Scanned {
  records: Records;
  /** Where the last record ends; or the limit, if only blank lines and comments lie before that. */
  end: number;
  /** The lines among the records that are none. */
  blankLines: number;
  comments: number;
}

/** One call of the kernel takes at most this many records and bytes, which bounds the room that its output needs. */
const KERNEL_RECORDS = 2 ** 15;
const KERNEL_BYTES = 1_100_000;

/** The starts, ends, indexes and cell counts of the records so far. They are used again for each scan. */
let lists = [0, 1, 2, 3].map(() => new Int32Array(64));

/**
 * Finds the records from `start` on, up to the first that ends at or past `stop`. `limit` is the end of the bytes.
 * Unless they end the file, it stops before a record that may go on past them.
 */
export function scan(
  heap: Heap,
  rules: ScanRules,
  start: number,
  stop: number,
  limit: number,
  isLast: boolean,
): Scanned {
  const { bytes } = heap;
  const stretch = { units: bytes, limit: isLast ? limit : afterLastLine(bytes, start, limit), isLast };
  const most = Math.min(KERNEL_RECORDS, 8 + (Math.max(0, stop - start) >> 4));
  const kernelLists = suitsKernel(rules) && heap.kernel(binary) ? { start: heap.take(12 * most), most } : undefined;
  const strays: number[] = [];
  let at = start;
  let end = start;
  let count = 0;
  let comments = 0;
  let blankLines = 0;
  while (end < stop && at < stretch.limit) {
    const taken =
      kernelLists === undefined ? 0 : takePlainRecords(heap, rules, at, stop, stretch.limit, kernelLists, count);
    if (taken > 0) {
      at = end = lists[1][(count += taken) - 1];
      continue;
    }
    let contentEnd = gapEnd(bytes, rules, at, stretch.limit);
    if (contentEnd === undefined) {
      const record = splitRecord(rules.splitter, stretch, at, rules.width);
      if (!record) break;
      contentEnd = record.ends[record.ends.length - 1];
      end = contentEnd + lineEndLength(bytes, contentEnd, stretch.limit);
      if (record.strays.length > 0) strays.push(count);
      addRecord(heap, rules, record, at, end, count++);
    } else if (holds(bytes, at, rules.comment)) {
      comments++;
    } else {
      blankLines++;
    }
    at = contentEnd + lineEndLength(bytes, contentEnd, stretch.limit);
  }

  const [starts, ends, indexes, cellCounts] = lists.map((list) => {
    const copy = heap.ints(count);
    copy.set(list.subarray(0, count));
    return copy;
  });
  const origins = strays.length > 0 ? heap.ints(count).fill(rules.origin) : undefined;
  for (const record of strays) origins![record] |= STRAY_BIT;
  const records = new Records(heap, starts, ends, indexes, cellCounts, origins ?? rules.origin);
  return { records, end: isLast && end < stop ? limit : end, blankLines, comments };
}

function suitsKernel({ splitter, width, blankIsRecord }: ScanRules): boolean {
  const { dialect, delimiter, quote, escape, leadBytes } = splitter;
  const isPlain = escape.length + leadBytes.length === 0 && dialect.doubleQuote && !dialect.skipInitialSpace;
  // The kernel would take a line of spaces for a record of one cell.
  return isPlain && delimiter.length === 1 && quote.length <= 1 && (width > 1 || blankIsRecord);
}

function makeRoom(count: number): void {
  if (count > lists[0].length) lists = lists.map((list) => withRoom(list, count));
}

/** Adds the kernel's records, up to the first that reaches `stop`, to the lists after the first `count`. Counts them. */
function takePlainRecords(
  heap: Heap,
  rules: ScanRules,
  start: number,
  stop: number,
  end: number,
  found: { start: number; most: number },
  count: number,
): number {
  const limit = Math.min(end, start + KERNEL_BYTES);
  const marks = heap.take(0);
  heap.reserve(4 * (limit - start + 8));
  const { splitter, width, comment } = rules;
  const signs = [splitter.delimiter[0], splitter.quote[0] ?? -1, comment[0] ?? -1];
  const taken =
    heap.kernel<Kernel>(binary)?.plainRecords(start, stop, limit, width, found.most, ...signs, marks, found.start) ?? 0;
  if (taken === 0) return 0;
  makeRoom(count + taken);
  const [starts, ends, indexes, cellCounts] = lists;
  [ends, indexes, cellCounts].forEach((list, i) => {
    const first = (found.start >> 2) + i * found.most;
    list.set(heap.words.subarray(first, first + taken), count);
  });
  starts[count] = start;
  starts.set(ends.subarray(count, count + taken - 1), count + 1);
  heap.top = 4 * (indexes[count + taken - 1] + cellCounts[count + taken - 1] + 1);
  return taken;
}

function addRecord(
  heap: Heap,
  { splitter }: ScanRules,
  { ends, strays }: SplitRecord,
  start: number,
  end: number,
  row: number,
): void {
  const index = heap.take(4 * (1 + ends.length * (strays.length > 0 ? 2 : 1))) >> 2;
  const { words } = heap;
  words[index] = start - splitter.delimiter.length;
  for (let field = 0; field < ends.length; field++) words[index + 1 + field] = ends[field];
  const strayStarts = strays.length > 0 ? new Set(strays) : undefined;
  for (let field = 0; strayStarts && field < ends.length; field++)
    words[index + 1 + ends.length + field] = Number(strayStarts.has(words[index + field] + splitter.delimiter.length));
  makeRoom(row + 1);
  lists[0][row] = start;
  lists[1][row] = end;
  lists[2][row] = index;
  lists[3][row] = ends.length;
}

/** The end of the line at `start` if it is a comment or blank. */
function gapEnd(bytes: Uint8Array, rules: ScanRules, start: number, limit: number): number | undefined {
  const { splitter, width, comment, commentIsGuess, blankIsRecord } = rules;
  if (holds(bytes, start, comment)) {
    const line = { units: bytes, limit: endOfLine(bytes, start, limit), isLast: true };
    return commentIsGuess && splitRecord(splitter, line, start, width)?.ends.length === width ? undefined : line.limit;
  }
  if (blankIsRecord) return undefined;
  let at = start;
  while (at < limit && (bytes[at] === SPACE || bytes[at] === 0x09) && bytes[at] !== splitter.delimiter[0]) at++;
  // Old DOS programs end a file with Ctrl-Z.
  if (at === limit - 1 && bytes[at] === 0x1a) at++;
  return at === limit || bytes[at] === LF || bytes[at] === CR ? at : undefined;
}

/** The position after the last line end that is surely whole: a CR near the end may still get its LF. */
function afterLastLine(bytes: Uint8Array, start: number, limit: number): number {
  for (let at = limit - 1; at >= start; at--) {
    if (bytes[at] === LF) return at + 1;
    if (bytes[at] === CR && at + 1 < limit && bytes[at + 1] !== CR) return at + 1;
  }
  return start;
}

export function countLinesIn(heap: Heap, from: number, to: number): number {
  const kernel = kernelsOn<ByteChecks>(heap);
  const rest = kernel ? to - ((to - from) % 64) : from;
  return (kernel?.countLineBreaks(from, to, LF, CR) ?? 0) + countLines(heap.bytes, rest, to);
}

/** "unknown" where only a closer look can tell. */
export function byteKinds(heap: Heap, from: number, to: number): 'ascii' | 'utf8' | 'unknown' {
  return (['ascii', 'utf8', 'unknown'] as const)[kernelsOn<ByteChecks>(heap)?.checkUtf8(from, to) ?? 2];
}
