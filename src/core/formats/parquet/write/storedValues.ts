// Cells as the bytes that Parquet stores for them.
import { ByteSet } from '../../../batch/byteSearch';
import { Cells, flaggedRows } from '../../../batch/cells';
import { plainCells } from '../../../batch/texts';
import { valuesOf, type Values } from '../../../batch/values';
import { characterLength } from '../../../text/encoding/utf8.loops';
import { DAY } from '../../../values/dateLayout';
import { unitsAt } from '../../../values/decimals';
import { POWERS_OF_TEN } from '../../../values/doubles';
import { EMPTY, unguarded } from '../../../values/kinds';
import { LONG } from '../../../values/plainNumbers.loops';
import { nanosInMillisecond, widthOf, type StoredType } from './storedTypes';

export interface StoredValues {
  /** For each row, 1 if it has a value, and 0 for null. */
  isFilled: Uint8Array;
  /** Those of the filled rows. Values of a fixed size lie one after another. */
  values: Cells;
}

/** Below this, rounding a double that has been scaled gives the exact digits. */
const EXACT_UNITS = 1e15;
const EQUALS = 0x3d;
const GUARD_OR_PAST_ASCII = new ByteSet((byte) => byte === EQUALS || byte >= 0x80);

export function storedValues(cells: Cells, type: StoredType): StoredValues {
  const { heap, count } = cells;
  const isFilled = heap.flags(count);
  if (type.is === 'text' || type.is === 'boolean') {
    const texts = type.is === 'text' ? validTexts(cells) : plainCells(cells);
    flagFilledTexts(texts, isFilled);
    const filled = isFilled.includes(0) ? texts.select(flaggedRows(heap, isFilled)) : texts;
    return { isFilled, values: type.is === 'text' ? filled : booleans(filled) };
  }
  const read = valuesOf(cells);
  flagFilledValues(read.kinds, isFilled);
  const rows = flaggedRows(heap, isFilled);
  const values = slots(cells, rows.length, widthOf(type));
  const { view } = heap;
  const at = values.starts[0];
  if (type.is === 'date') writeDays(read, rows, view, at);
  else if (type.is === 'double') writeDoubles(read, rows, view, at);
  else if (type.is === 'longDecimal') writeLongDecimals(read, rows, view, at, type.scale);
  else if ('inNanos' in type) writeTimes(read, rows, view, at, type.inNanos ? 1 : 1000);
  else writeUnits(read, rows, view, at, 'scale' in type ? type.scale : 0);
  return { isFilled, values };
}

function flagFilledTexts({ starts, ends }: Cells, flags: Uint8Array): void {
  for (let row = 0; row < flags.length; row++) flags[row] = ends[row] > starts[row] ? 1 : 0;
}

function flagFilledValues(kinds: Uint8Array, flags: Uint8Array): void {
  for (let row = 0; row < flags.length; row++) flags[row] = kinds[row] === EMPTY ? 0 : 1;
}

function slots({ heap }: Cells, count: number, width: number): Cells {
  const cells = Cells.blank(heap, count);
  const { starts, ends } = cells;
  for (let row = 0, at = heap.take(count * width); row < count; row++) {
    starts[row] = at;
    ends[row] = at += width;
  }
  return cells;
}

/** Texts lose guards such as ="00417". Other programs refuse a whole file for one byte that is not UTF-8. */
function validTexts(cells: Cells): Cells {
  const plain = plainCells(cells);
  const { heap, starts, ends } = plain;
  const odd = GUARD_OR_PAST_ASCII.rowsIn(plain).filter(
    (row) => heap.bytes[starts[row]] === EQUALS || !isUtf8(heap.bytes, starts[row], ends[row]),
  );
  return plain.patched(
    odd,
    Cells.ofTexts(
      heap,
      Array.from(odd, (row) => unguarded(plain.text(row))),
    ),
  );
}

function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  for (let length = 1; at < end && length > 0; at += length) length = characterLength(bytes, at);
  return at === end;
}

function booleans(words: Cells): Cells {
  const values = slots(words, words.count, 1);
  const { bytes } = words.heap;
  for (let row = 0; row < words.count; row++)
    bytes[values.starts[row]] = Number(words.ends[row] - words.starts[row] === 'true'.length);
  return values;
}

function writeDays({ values }: Values, rows: Int32Array, view: DataView, at: number): void {
  for (let i = 0; i < rows.length; i++) view.setInt32(at + 4 * i, values[rows[i]] / DAY, true);
}

function writeDoubles({ values }: Values, rows: Int32Array, view: DataView, at: number): void {
  for (let i = 0; i < rows.length; i++) view.setFloat64(at + 8 * i, values[rows[i]], true);
}

function writeUnits(numbers: Values, rows: Int32Array, view: DataView, at: number, scale: number): void {
  const { values, places } = numbers;
  const factor = POWERS_OF_TEN[scale];
  for (let i = 0; i < rows.length; i++) {
    const units = Math.round(values[rows[i]] * factor);
    if (places[rows[i]] !== LONG && Math.abs(units) < EXACT_UNITS) setWhole(view, at + 8 * i, units);
    else view.setBigInt64(at + 8 * i, unitsAt(numbers.exact(rows[i]), scale), true);
  }
}

/** These alone start with their highest byte. */
function writeLongDecimals(numbers: Values, rows: Int32Array, view: DataView, at: number, scale: number): void {
  for (let i = 0; i < rows.length; i++) {
    const units = unitsAt(numbers.exact(rows[i]), scale);
    view.setBigInt64(at + 16 * i, units >> 64n);
    view.setBigUint64(at + 16 * i + 8, units);
  }
}

function writeTimes({ values, nanos }: Values, rows: Int32Array, view: DataView, at: number, nanosEach: number): void {
  const inMillisecond = 1e6 / nanosEach;
  for (let i = 0; i < rows.length; i++) {
    const milliseconds = Math.floor(values[rows[i]]);
    const rest = nanosInMillisecond(values[rows[i]], nanos?.[rows[i]]) / nanosEach;
    const units = milliseconds * inMillisecond + rest;
    if (Math.abs(units) < 2 ** 52) setWhole(view, at + 8 * i, units);
    else view.setBigInt64(at + 8 * i, BigInt(milliseconds) * BigInt(inMillisecond) + BigInt(rest), true);
  }
}

/** Writes 64 bits without making a BigInt. */
function setWhole(view: DataView, at: number, whole: number): void {
  view.setInt32(at, whole | 0, true);
  view.setInt32(at + 4, Math.floor(whole / 2 ** 32), true);
}
