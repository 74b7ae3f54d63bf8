import { unquote, unquoteStray } from '../text/quoting';
import { decodeRange, writeUtf8 } from '../text/encoding/utf8';
import { addUpLengths, endOfStyle, flagDiffering, flagEmpty, hashRanges } from './cells.loops';
import type { Heap } from './heap';
import { endOfRun, fillInSteps, fillWhereRows, gatherInts, listFlagged, scatterInts } from './lists.loops';
import { ABSENT, PLAIN, type Style } from './origins';

/** In a list of rows: no row, so every cell is absent. */
export const NO_ROW = -1;

/** The origin of each row: one number where they all share it, which is the usual case. */
export type OriginList = number | Int32Array;

export function originAt(origins: OriginList, row: number): number {
  return typeof origins === 'number' ? origins : origins[row];
}

/** The same as a list, for a loop. */
export function originsOfRows(heap: Heap, origins: OriginList, count: number): Int32Array {
  return typeof origins === 'number' ? heap.ints(count).fill(origins) : origins;
}

/** A loop is not worth calling for a run that ends within this many rows. */
const SHORT_RUN = 16;

/** The first row after `from` whose origin has another style than its own and `otherStyle`. */
function nextStyleRow(heap: Heap, origins: Int32Array, from: number, otherStyle = -1): number {
  const known = heap.origins;
  const style = known.styleNumberOf(origins[from]);
  let row = from + 1;
  while (row < origins.length) {
    const own = known.styleNumberOf(origins[row]);
    if (own !== style && own !== otherStyle) break;
    const { styleNumbers } = known;
    row =
      row < from + SHORT_RUN
        ? row + 1
        : endOfStyle(heap, origins, row, origins.length, styleNumbers, styleNumbers.length, style, otherStyle);
  }
  return row;
}

/** One column of a batch: each cell is a range of the heap, as it was written. An absent cell's range is empty. */
export class Cells {
  readonly count: number;
  /** What `oncePerCells` has worked out. One field for all of it keeps every instance in the same shape for the compiler. */
  readonly derived: unknown[] = [];

  constructor(
    readonly heap: Heap,
    readonly starts: Int32Array,
    readonly ends: Int32Array,
    readonly origins: OriginList,
  ) {
    this.count = starts.length;
  }

  /** Cells whose ranges are still to be filled in. */
  static blank(heap: Heap, count: number, origins: OriginList = PLAIN): Cells {
    return new Cells(heap, heap.ints(count), heap.ints(count), origins);
  }

  static absent(heap: Heap, count: number): Cells {
    const zeros = heap.ints(count).fill(0);
    return new Cells(heap, zeros, zeros, ABSENT);
  }

  /** An undefined text gives an absent cell. */
  static ofTexts(heap: Heap, texts: ReadonlyArray<string | undefined>, origin = PLAIN): Cells {
    const origins = texts.includes(undefined) ? heap.ints(texts.length).fill(origin) : origin;
    const cells = Cells.blank(heap, texts.length, origins);
    for (let row = 0; row < texts.length; row++) {
      cells.setText(row, texts[row] ?? '');
      if (texts[row] === undefined) (origins as Int32Array)[row] = ABSENT;
    }
    return cells;
  }

  /** Each number as four bytes. */
  static ofWords(heap: Heap, words: Int32Array): Cells {
    return Cells.ofWidth(heap, heap.addList(words), 4, words.length);
  }

  /** Cells of one length that lie one after another. */
  static ofWidth(heap: Heap, start: number, width: number, count: number): Cells {
    const cells = Cells.blank(heap, count);
    fillInSteps(heap, cells.starts, count, start, width);
    fillInSteps(heap, cells.ends, count, start + width, width);
    return cells;
  }

  /** Puts a text in the heap, as the cell of a row whose origin is plain. */
  setText(row: number, text: string): void {
    const { heap } = this;
    heap.reserve(3 * text.length);
    this.starts[row] = heap.top;
    this.ends[row] = heap.top = writeUtf8(text, heap.bytes, heap.top);
  }

  styleAt(row: number): Style {
    return this.heap.origins.styleOf(originAt(this.origins, row));
  }

  text(row: number): string {
    return textOfRange(this.heap, this.starts[row], this.ends[row], this.styleAt(row));
  }

  /** Visits each run of neighbours that have one style. */
  forEachRun(visit: (style: Style, from: number, to: number) => void): void {
    const { origins, count, heap } = this;
    for (let from = 0; from < count;) {
      const style = this.styleAt(from);
      const to = typeof origins === 'number' ? count : nextStyleRow(heap, origins, from);
      visit(style, from, to);
      from = to;
    }
  }

  /** The same, but absent cells go with their neighbours, since no bytes read the same in any style. */
  forEachFilledRun(visit: (style: Style, from: number, to: number) => void): void {
    const { origins, count, heap } = this;
    if (typeof origins === 'number') return this.forEachRun(visit);
    const absentStyle = heap.origins.styleNumberOf(ABSENT);
    for (let from = 0, first = Math.min(count - 1, endOfRun(heap, origins, ABSENT, 0, count)); from < count;) {
      const to = nextStyleRow(heap, origins, first, absentStyle);
      visit(this.styleAt(first), from, to);
      from = first = to;
    }
  }

  /** These rows in this order. A row may come twice, or be NO_ROW. */
  select(rows: Int32Array): Cells {
    const { heap } = this;
    const origins = selectOrigins(heap, this.origins, rows);
    return new Cells(heap, gather(heap, this.starts, rows), gather(heap, this.ends, rows), origins);
  }

  /** The same cells, but that row `rows[i]` has cell `i` of `others`. */
  patched(rows: Int32Array, others: Cells): Cells {
    if (rows.length === 0) return this;
    const { heap, count } = this;
    const origins = stackOrigins(heap, [this], true) as Int32Array;
    const result = Cells.blank(heap, count, origins);
    result.starts.set(this.starts);
    result.ends.set(this.ends);
    scatterInts(heap, others.starts, rows, rows.length, result.starts);
    scatterInts(heap, others.ends, rows, rows.length, result.ends);
    scatterInts(heap, originsOfRows(heap, others.origins, rows.length), rows, rows.length, origins);
    return result;
  }
}

export function textOfRange(heap: Heap, start: number, end: number, { file, codec, dialect, isStray }: Style): string {
  const raw = decodeRange(heap.bytes, start, end, codec.decode);
  return !file ? raw : isStray ? unquoteStray(raw, dialect) : unquote(raw, dialect);
}

/** Each column's cells below those of the one before. */
export function stackCells(parts: readonly Cells[]): Cells {
  if (parts.length === 1) return parts[0];
  const { heap } = parts[0];
  const [starts, ends] = (['starts', 'ends'] as const).map((edge) =>
    stackInts(
      heap,
      parts.map((part) => part[edge]),
    ),
  );
  return new Cells(heap, starts, ends, stackOrigins(heap, parts));
}

/** NO_ROW gives 0. */
export function gather(heap: Heap, values: Int32Array, rows: Int32Array): Int32Array {
  const gathered = heap.ints(rows.length);
  gatherInts(heap, values, rows, rows.length, gathered);
  return gathered;
}

export function selectOrigins(heap: Heap, origins: OriginList, rows: Int32Array): OriginList {
  if (typeof origins !== 'number') return gather(heap, origins, rows);
  if (origins === ABSENT) return origins;
  const selected = heap.ints(rows.length);
  return fillWhereRows(heap, rows, rows.length, origins, selected) > 0 ? selected : origins;
}

/** A single origin, if all in a list are the same. */
export function shortenedOrigins(heap: Heap, origins: Int32Array): OriginList {
  const { length } = origins;
  return length > 0 && endOfRun(heap, origins, origins[0], 0, length) === length ? origins[0] : origins;
}

export function stackInts(heap: Heap, parts: readonly Int32Array[]): Int32Array {
  const stacked = heap.ints(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (stacked.set(part, at), at + part.length), 0);
  return stacked;
}

export function stackOrigins(
  heap: Heap,
  parts: ReadonlyArray<{ origins: OriginList; starts: Int32Array }>,
  alwaysLists = false,
): OriginList {
  const filled = parts.filter(({ starts }) => starts.length > 0);
  const { origins: first } = filled[0] ?? parts[0];
  if (!alwaysLists && typeof first === 'number' && filled.every(({ origins }) => origins === first)) return first;
  const stacked = heap.ints(filled.reduce((sum, { starts }) => sum + starts.length, 0));
  let at = 0;
  for (const { origins, starts } of filled) {
    if (typeof origins === 'number') stacked.fill(origins, at, at + starts.length);
    else stacked.set(origins, at);
    at += starts.length;
  }
  return stacked;
}

/** The rows at which `flags` is not zero. */
export function flaggedRows(heap: Heap, flags: Uint8Array): Int32Array {
  const rows = heap.ints(flags.length + 1);
  return rows.subarray(0, listFlagged(heap, flags, flags.length, rows));
}

/** For each cell, 1 if it has no bytes. */
export function emptyFlags({ heap, starts, ends, count }: Cells): Uint8Array {
  const flags = heap.flags(count);
  flagEmpty(heap, starts, ends, count, 1, flags);
  return flags;
}

/** For each row, 1 if the bytes of two cells differ. */
export function differingFlags({ heap, starts, ends, count }: Cells, other: Cells): Uint8Array {
  const flags = heap.flags(count);
  flagDiffering(heap, starts, ends, other.starts, other.ends, count, flags);
  return flags;
}

/** The hash of each cell's bytes. */
export function hashesOf({ heap, starts, ends, count }: Cells): Int32Array {
  const hashes = heap.ints(count);
  hashRanges(heap, starts, ends, count, hashes);
  return hashes;
}

export function byteCountOf({ heap, starts, ends }: Pick<Cells, 'heap' | 'starts' | 'ends'>): number {
  return addUpLengths(heap, starts, ends, starts.length);
}

export function rowRange(heap: Heap, from: number, to: number): Int32Array {
  const rows = heap.ints(to - from);
  fillInSteps(heap, rows, rows.length, from, 1);
  return rows;
}

let derivedCount = 0;

/** Works something out once for each column of a batch, however many steps ask for it. */
export function oncePerCells<T>(work: (cells: Cells) => T): (cells: Cells) => T {
  const slot = derivedCount++;
  return (cells) => (cells.derived[slot] ??= work(cells)) as T;
}
