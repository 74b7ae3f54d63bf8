import { RowsmithError } from '../errors';
import { limits } from '../limits';
import { grouped } from '../wording';
import { CR, endOfLine, holds, LF, SPACE, STRAY, UNCLOSED, type Splitter, type Units } from './splitter';

export interface SplitRecord {
  /** Where each cell ends. */
  ends: number[];
  /** Where each cell with a stray quote starts. */
  strays: number[];
}

/** A stretch of a file that ends on a line end, or with the file. */
export interface Stretch {
  units: Units;
  limit: number;
  isLast: boolean;
}

const MOST_REPAIRS_TRIED = 8;
/** Well past the limit for a table's columns, which is checked later, and well short of exhausting the heap. */
const MOST_CELLS = 10 * limits.columns;

export class TooManyCells extends RowsmithError {
  constructor(name = 'The text') {
    super(
      'LIMIT_EXCEEDED',
      `${name} has a row of over ${grouped(MOST_CELLS)} cells, and the limit is ${grouped(limits.columns)} columns.`,
    );
  }
}

/**
 * Splits the record at `start`, or returns undefined if it goes on past the stretch.
 * A stray quote is confined to its line: of the ways to read it, the one that gives `width` cells is taken.
 */
export function splitRecord(
  splitter: Splitter,
  stretch: Stretch,
  start: number,
  width: number,
): SplitRecord | undefined {
  const record = splitCells(splitter, stretch, start);
  if (!record) return undefined;
  if (record.ends.length === width)
    return record.strays.length > 0 ? record : withSplitQuotation(splitter, stretch.units, start, record);
  if (record.strays.length === 0) return unfused(splitter, stretch, start, record, width);

  const { units, limit } = stretch;
  const stray = record.strays[0];
  const lineEnd = endOfLine(units, stray, limit);
  for (let at = stray + 1, tried = 0; at < lineEnd && tried < MOST_REPAIRS_TRIED; at++) {
    const end = at + splitter.quote.length;
    if (!holds(units, at, splitter.quote) || !splitter.endsCell(units, end, limit)) continue;
    tried++;
    const repaired = splitCells(splitter, stretch, start, { start: stray, end });
    if (!repaired || repaired.ends.length === width) return repaired;
  }
  return record;
}

function splitCells(
  splitter: Splitter,
  { units, limit, isLast }: Stretch,
  start: number,
  forced?: { start: number; end: number },
): SplitRecord | undefined {
  const record: SplitRecord = { ends: [], strays: [] };
  for (let at = start; ;) {
    let end = at === forced?.start ? STRAY : splitter.cellEnd(units, at, limit);
    if (end === UNCLOSED && !isLast && limit - start < limits.recordBytes) return undefined;
    if (end < 0) {
      const padded = end === STRAY && at !== forced?.start ? paddedEnd(splitter, units, limit) : undefined;
      if (padded === undefined) record.strays.push(at);
      end = padded ?? (at === forced?.start ? forced.end : splitter.plainEnd(units, at, limit));
    }
    if (record.ends.push(end) > MOST_CELLS) throw new TooManyCells();
    if (end === limit) return isLast ? record : undefined;
    if (!holds(units, end, splitter.delimiter)) return record;
    at = end + splitter.delimiter.length;
  }
}

/** Spaces between a closing quote and the delimiter are padding, not a fault. */
function paddedEnd(splitter: Splitter, units: Units, limit: number): number | undefined {
  let at = splitter.afterQuote;
  while (at < limit && units[at] === SPACE) at++;
  return splitter.endsCell(units, at, limit) ? at : undefined;
}

/** Two stray quotes can pass for one cell of many lines. If its first and last lines are whole records, it is not. */
function unfused(splitter: Splitter, stretch: Stretch, start: number, record: SplitRecord, width: number): SplitRecord {
  const { units } = stretch;
  const end = record.ends[record.ends.length - 1];
  const firstLineEnd = endOfLine(units, start, end);
  if (firstLineEnd === end || width < 2) return record;
  let lastLineStart = end;
  while (units[lastLineStart - 1] !== LF && units[lastLineStart - 1] !== CR) lastLineStart--;
  const first = splitCells(splitter, { units, limit: firstLineEnd, isLast: true }, start);
  const last = splitCells(splitter, { units, limit: end, isLast: true }, lastLineStart);
  return first?.ends.length === width && last?.ends.length === width ? first : record;
}

/** Quotes that open in the middle of one bare cell and close at the end of a later one were meant to keep them together. */
function withSplitQuotation(
  { quote, delimiter, escape }: Splitter,
  units: Units,
  start: number,
  record: SplitRecord,
): SplitRecord {
  if (!units.subarray(start, record.ends[record.ends.length - 1]).includes(quote[0])) return record;
  let opened: number | undefined;
  for (
    let i = 0, from = start;
    i < record.ends.length && escape.length === 0;
    from = record.ends[i++] + delimiter.length
  ) {
    const end = record.ends[i];
    let [count, first] = [0, -1];
    for (let at = from; at < end; at++) if (holds(units, at, quote) && count++ === 0) first = at;
    const isInches = /\d[^A-Za-z]/.test(String.fromCharCode(units[first - 1], units[first + quote.length]));
    if (count !== 1 || isInches) continue;
    if (opened !== undefined && first + quote.length === end) return { ...record, strays: [opened] };
    opened ??= from;
  }
  return record;
}
