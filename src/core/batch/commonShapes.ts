// Most columns of numbers or dates have just a few shapes. A kernel reads those, from a table of what each one means.
// The meanings come from CellShape, and the kernel leaves any cell that needs more than its digits picked out.
import { joinBytes } from '../arrays';
import { kernelsOn } from '../loops/kernels';
import type { CellShape } from '../values/cellShapes';
import { NANOSECOND_DIGITS, type DateField, type DateLayout } from '../values/dateLayout';
import { POWERS_OF_TEN } from '../values/doubles';
import { DATE } from '../values/kinds';
import { UNREAD } from '../values/plainNumbers.loops';
import type { Cells } from './cells';

interface Kernel {
  readCells(starts: number, ends: number, row: number, count: number, table: number, values: number): number;
}

/** Where things are in the table, in bytes. It starts with 256 slots that each hold the number of an entry, or 0. */
const TABLE = { nextEntry: 256, constants: 272, pastEnd: 400, entries: 432 };
const ENTRY_BYTES = 128;
/** Where things are in an entry, after the 32 bytes of its shape. Entry 0 has the cells that are not read. */
const ENTRY = {
  /** For each of 16 digits, its place among the cell's first 16 bytes, and then among its next 16. */
  picks: 32,
  /** The cell's length, and whether its first digit is a zero. */
  tag: 64,
  kind: 68,
  places: 69,
  isDate: 70,
  month: 71,
  hasHalfDay: 72,
  addedHours: 73,
  /** It has a zone or a fraction. */
  hasDetails: 74,
  hasOtherOrder: 76,
  cellCount: 80,
  orderProofs: 88,
  openRow: 92,
  /** For a date, it is the nanoseconds in the last digit of its fraction. */
  divisor: 96,
  /** The start and end of the fraction, and of the zone's hours and minutes. */
  detailSpans: 104,
  zoneSign: 112,
  namedZone: 116,
};
const MOST_ENTRIES = 160;
const NO_DIGIT = 0x80;
/** The kernel is not worth its table for fewer cells. */
const FEWEST_CELLS = 64;

/**
 * The kernel's vectors, in lanes of 16 bits: zeros as text, nines, the factors that add digits up in three rounds, and
 * the highest value of each pair of a date's digits.
 */
const CONSTANTS = [[0x3030], [0x0909], [0x0a01], [100, 1], [10_000, 1], [99, 99, 12, 31, 23, 59, 59, 99]];

/** The digits of a date that the kernel picks, and how many each field has room for. */
const DATE_DIGITS: ReadonlyArray<[DateField, number]> = [
  ['year', 4],
  ['month', 2],
  ['day', 2],
  ['hours', 2],
  ['minutes', 2],
  ['seconds', 2],
];

/** What the kernel has read of one shape. */
export interface ShapeTally {
  shape: CellShape;
  count: number;
  firstRow: number;
  /** The dates whose day could not be a month, and the first row whose day could, or -1. */
  orderProofs: number;
  openRow: number;
  /** Sets the items of a list whose rows have this shape. */
  fill(list: Int32Array, value: number): void;
}

interface ValueLists {
  cells: Cells;
  kinds: Uint8Array;
  values: Float64Array;
  places: Uint8Array;
  addDetails(from: number, nanos: Int32Array, zoneOffsets: Int32Array): void;
}

/** The table of one column. */
export class CommonShapes {
  private table = emptyTable();
  /** By entry. It is undefined for a shape that the kernel cannot read. */
  private readonly shapes: Array<CellShape | undefined> = [undefined];
  private isUseful = true;

  /** Returns undefined if it has read nothing. Otherwise the cells that it has left are UNREAD. */
  read(into: ValueLists, from: number, to: number, shapeAt: (row: number) => CellShape): ShapeTally[] | undefined {
    const { heap, starts, ends } = into.cells;
    const count = to - from;
    if (!this.isUseful || count < FEWEST_CELLS || !heap.hasKernels) return undefined;
    const { top } = heap;
    // Growing would leave the addresses behind, so there is room first for all that follows.
    heap.reserve(27 * count + entryAt(MOST_ENTRIES + 2));
    const startsAt = heap.addressOf(starts.subarray(from, to));
    const endsAt = heap.addressOf(ends.subarray(from, to));
    const valuesAt = heap.take(19 * count);
    const tableAt = heap.take(entryAt(MOST_ENTRIES + 1));
    const kernel = kernelsOn<Kernel>(heap);
    const { bytes } = heap;
    const table = bytes.subarray(tableAt, heap.top);
    if (!kernel) return undefined;
    table.set(this.table);
    const details = heap.words.subarray((valuesAt >> 2) + 2 * count, (valuesAt >> 2) + 4 * count).fill(0);
    for (let row = 0; (row = kernel.readCells(startsAt, endsAt, row, count, tableAt, valuesAt)) < count;)
      this.learn(table, shapeAt(from + row), bytes.subarray(starts[from + row], ends[from + row]));

    const listAt = (index: number): Uint8Array =>
      bytes.subarray(valuesAt + index * count, valuesAt + (index + 1) * count);
    into.values.set(new Float64Array(bytes.buffer, valuesAt, count), from);
    into.kinds.set(listAt(16), from);
    into.places.set(listAt(17), from);
    const entries = heap.flags(count);
    entries.set(listAt(18));
    const tallies = this.talliesIn(table, entries, from);
    if (tallies.some(({ shape }) => shape.date?.hasDetails))
      into.addDetails(from, details.subarray(0, count), details.subarray(count));
    heap.top = top;
    this.isUseful = tallies.reduce((sum, tally) => sum + tally.count, 0) > count / 4;
    return tallies;
  }

  /** Gives the entry that the kernel has just added its meaning, in the table that is in use and in the one to keep. */
  private learn(used: Uint8Array, shape: CellShape, written: Uint8Array): void {
    const number = this.shapes.length;
    const entry = used.subarray(entryAt(number), entryAt(number + 1));
    entry.set(this.table.subarray(entryAt(0) + ENTRY.picks, entryAt(0) + ENTRY.tag), ENTRY.picks);
    entry.set(this.table.subarray(entryAt(0) + ENTRY.kind, entryAt(1)), ENTRY.kind);
    this.shapes.push(describe(shape, written, entry) ? shape : undefined);
    used[TABLE.nextEntry] = number < MOST_ENTRIES ? number + 1 : 0;
    this.table = joinBytes([used.subarray(0, TABLE.entries), this.table.subarray(TABLE.entries), entry]);
  }

  private talliesIn(used: Uint8Array, entries: Uint8Array, from: number): ShapeTally[] {
    const words = new Int32Array(used.buffer, used.byteOffset, used.length / 4);
    return this.shapes.flatMap((shape, number) => {
      const wordAt = (field: number): number => words[(entryAt(number) + field) / 4];
      if (!shape || wordAt(ENTRY.cellCount) === 0) return [];
      return {
        shape,
        count: wordAt(ENTRY.cellCount),
        firstRow: from + entries.indexOf(number),
        orderProofs: wordAt(ENTRY.orderProofs),
        openRow: wordAt(ENTRY.openRow) < 0 ? -1 : from + wordAt(ENTRY.openRow),
        fill: (list, value) => fillWhere(entries, number, list.subarray(from), value),
      };
    });
  }
}

function fillWhere(entries: Uint8Array, number: number, list: Int32Array, value: number): void {
  for (let row = 0; row < entries.length; row++) list[row] = entries[row] === number ? value : list[row];
}

function entryAt(number: number): number {
  return TABLE.entries + ENTRY_BYTES * number;
}

function emptyTable(): Uint8Array {
  const table = new Uint8Array(entryAt(1));
  const view = new DataView(table.buffer);
  table[TABLE.nextEntry] = 1;
  CONSTANTS.forEach((lanes, i) => {
    for (let lane = 0; lane < 8; lane++)
      view.setInt16(TABLE.constants + 16 * i + 2 * lane, lanes[lane % lanes.length], true);
  });
  table.fill(0xff, TABLE.pastEnd, TABLE.entries);
  const at = entryAt(0);
  table.fill(NO_DIGIT, at + ENTRY.picks, at + ENTRY.tag).fill(0xff, at + ENTRY.tag, at + ENTRY.kind);
  table[at + ENTRY.kind] = UNREAD;
  view.setInt32(at + ENTRY.openRow, -1, true);
  view.setFloat64(at + ENTRY.divisor, 1, true);
  return table;
}

/** Writes into an entry how to read a shape. Returns false if the kernel cannot. */
function describe(shape: CellShape, written: Uint8Array, entry: Uint8Array): boolean {
  if (shape.needsText || shape.duration) return false;
  entry[ENTRY.hasOtherOrder] = Number(shape.otherDate !== undefined);
  if (shape.date) return describeDate(shape.date, entry);
  entry[ENTRY.kind] = shape.kind;
  if (shape.sign === 0) return true;
  const digits = [...written.keys()].filter((at) => written[at] >= 0x30 && written[at] <= 0x39);
  digits.forEach((at, i) => pick(entry, 16 - digits.length + i, at));
  entry[ENTRY.places] = shape.places;
  new DataView(entry.buffer, entry.byteOffset).setFloat64(
    ENTRY.divisor,
    shape.sign * POWERS_OF_TEN[shape.places],
    true,
  );
  return true;
}

function describeDate({ isUsual, parts }: DateLayout, entry: Uint8Array): boolean {
  if (!isUsual || parts.region !== undefined) return false;
  const spanOf = (field: DateField): readonly [number, number] => parts.fields[field] ?? [0, 0];
  if (DATE_DIGITS.some(([field, room]) => spanOf(field)[1] - spanOf(field)[0] > room)) return false;
  let next = 0;
  for (const [field, room] of DATE_DIGITS) {
    const [start, end] = spanOf(field);
    next += room;
    for (let at = start; at < end; at++) pick(entry, next - end + at, at);
  }
  const [start, end] = spanOf('fraction');
  const fractionLength = Math.min(end - start, NANOSECOND_DIGITS);
  const view = new DataView(entry.buffer, entry.byteOffset);
  entry.set([start, start + fractionLength, ...spanOf('zoneHours'), ...spanOf('zoneMinutes')], ENTRY.detailSpans);
  view.setFloat64(ENTRY.divisor, POWERS_OF_TEN[NANOSECOND_DIGITS - fractionLength], true);
  view.setInt32(ENTRY.zoneSign, parts.isZoneWest ? -1 : 1, true);
  view.setInt32(ENTRY.namedZone, parts.fields.zoneHours ? 0 : (parts.namedZone ?? 0), true);
  entry[ENTRY.hasDetails] = Number(Boolean(end > start || parts.fields.zoneHours || parts.namedZone));
  entry[ENTRY.kind] = DATE;
  entry[ENTRY.isDate] = 1;
  entry[ENTRY.month] = parts.month ?? 0;
  entry[ENTRY.hasHalfDay] = Number(parts.halfDay !== undefined);
  entry[ENTRY.addedHours] = parts.halfDay ?? 0;
  return true;
}

function pick(entry: Uint8Array, digit: number, at: number): void {
  entry[ENTRY.picks + (at & 16) + digit] = at & 15;
}
