import { withRoom } from '../arrays';
import { unquote } from '../format/cellText';
import type { Block } from '../format/scan/block';
import type { Sheet } from '../table/sheet';
import { comparable } from '../values/kinds';
import type { Dictionary } from './dictionary';

/** Where one field's cells are in one block. A cell that its record lacks is an empty range. */
export interface FieldCells {
  block: Block;
  firstRecord: number;
  count: number;
  starts: Uint32Array;
  ends: Uint32Array;
}

/** Lent to one visit at a time; allocating them anew for every field costs as much as filling them. */
let spare: Uint32Array[] | undefined;

/** Visits a field block by block. The arrays are reused. */
export function forEachBlock(sheet: Sheet, field: number, visit: (cells: FieldCells) => void): void {
  let [starts, ends] = spare ?? [new Uint32Array(), new Uint32Array()];
  spare = undefined;
  sheet.blocks.forEach((block, index) => {
    const count = block.starts.length;
    starts = withRoom(starts, count);
    ends = withRoom(ends, count);
    findCells(block, field, sheet.delimiterLength, starts, ends);
    visit({ block, firstRecord: sheet.firstRecords[index], count, starts, ends });
  });
  spare = [starts, ends];
}

function findCells(block: Block, field: number, delimiterLength: number, starts: Uint32Array, ends: Uint32Array): void {
  const { starts: recordStarts, firstCells, cellEnds } = block;
  const { width } = block;
  if (field > 0 && field < width) {
    for (let record = 0, cell = firstCells[0] + field; record < recordStarts.length; record++, cell += width) {
      starts[record] = recordStarts[record] + cellEnds[cell - 1] + delimiterLength;
      ends[record] = recordStarts[record] + cellEnds[cell];
    }
    return;
  }
  for (let record = 0; record < recordStarts.length; record++) {
    const cell = firstCells[record] + field;
    const start = recordStarts[record];
    const exists = cell < firstCells[record + 1];
    starts[record] = exists && field > 0 ? start + cellEnds[cell - 1] + delimiterLength : start;
    ends[record] = exists ? start + cellEnds[cell] : start;
  }
}

/** The cell has to be decoded to know its text. */
export const NOT_BARE = -1;

/** How many bytes to drop at each end of a cell to have its comparable text: 0, or 1 for quotes. Or NOT_BARE. */
export type MarginOf = (bytes: Uint8Array, start: number, end: number) => number;

/** A cell with a byte above `highest` is not bare. */
export function margins({ format: { dialect } }: Sheet, highest = 0x7f): MarginOf {
  const quote = dialect.quote.charCodeAt(0);
  const escape = dialect.escape?.charCodeAt(0) ?? quote;
  const hasQuotes = dialect.quoting !== 'none' && quote < 0x80;
  const most = quote < 0x80 && escape < 0x80 ? highest : 0x7f;
  // White space at either end would have to go.
  const isVisible = (byte: number): boolean => byte > 0x20 && byte < 0x7f;
  return (bytes, from, to) => {
    if (from === to) return 0;
    const margin = Number(hasQuotes && bytes[from] === quote && bytes[to - 1] === quote);
    const start = from + margin;
    const end = to - margin;
    if (start >= end || !isVisible(bytes[start]) || !isVisible(bytes[end - 1])) return NOT_BARE;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === quote || byte === escape || byte > most) return NOT_BARE;
    }
    return margin;
  };
}

/** The comparable text of an entry in a dictionary of cells as they are written. */
export function comparableEntry(sheet: Sheet, written: Dictionary, code: number): string {
  return comparable(unquote(written.text(code, sheet.format.codec.decode), sheet.format.dialect));
}

/** Visits the cells of a field that hold a stray quote: their bytes alone do not say how to read them. */
export function forEachStray(sheet: Sheet, field: number, visit: (record: number, text: string) => void): void {
  if (sheet.blocks.every(({ strays }) => strays.size === 0)) return;
  forEachBlock(sheet, field, ({ block, firstRecord, count, starts, ends }) => {
    for (let i = 0; i < count && block.strays.size > 0; i++) {
      if (block.strays.has(starts[i])) visit(firstRecord + i, comparable(sheet.textAt(block, starts[i], ends[i])));
    }
  });
}

/** Remembers what has been worked out for each field of a sheet, for as long as the sheet lives. */
export function perField<T>(decode: (sheet: Sheet, field: number) => T): (sheet: Sheet, field: number) => T {
  const sheets = new WeakMap<Sheet, T[]>();
  return (sheet, field) => {
    const fields = sheets.get(sheet) ?? [];
    sheets.set(sheet, fields);
    return (fields[field] ??= decode(sheet, field));
  };
}
