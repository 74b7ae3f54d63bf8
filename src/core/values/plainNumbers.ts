import { DOUBLE_DIGITS, longDouble, POWERS_OF_TEN } from './doubles';
import { CODE, EMPTY, NUMBER } from './kinds';
import type { DecimalMark } from './numbers';
import type { Votes } from './votes';

/** The kind of a cell that `readPlainNumbers` leaves for another reader. */
export const UNREAD = 255;
/** In place of a count of decimal places: a double does not keep all of this number's digits. */
export const LONG = 255;

interface Ranges {
  starts: Int32Array;
  ends: Int32Array;
}

interface Numbers {
  kinds: Uint8Array;
  values: Float64Array;
  places: Uint8Array;
  scale: number;
  hasLongNumbers: boolean;
  decimalVotes: Votes<DecimalMark>;
}

/** Reads the cells that are empty, or numbers as programs write them, in quotes or not. Returns how many are left. */
export function readPlainNumbers(
  bytes: Uint8Array,
  { starts, ends }: Ranges,
  from: number,
  to: number,
  mark: DecimalMark,
  quote: number,
  into: Numbers,
): number {
  const { kinds, values, places: allPlaces } = into;
  const markByte = mark.charCodeAt(0);
  let [unread, proofs, scale, openRow] = [0, 0, into.scale, -1];
  for (let row = from; row < to; row++) {
    let start = starts[row];
    let end = ends[row];
    if (bytes[start] === quote && end - start > 1 && bytes[end - 1] === quote) {
      start++;
      end--;
    }
    const first = bytes[start] === 0x2d ? start + 1 : start;
    let units = 0;
    let point = end - 1;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 <= 9) units = units * 10 + digit;
      else if (bytes[at] === markByte && point === end - 1 && at > first && at < point) point = at;
      else break;
    }
    if (at === end && end > first && end - first <= DOUBLE_DIGITS) {
      const places = (allPlaces[row] = end - 1 - point);
      // Both are exact as doubles, so the quotient is the correctly rounded value.
      values[row] = (first === start ? units : 0 - units) / POWERS_OF_TEN[places];
      kinds[row] = bytes[start] === 0x30 && places === 0 && end - start > 1 ? CODE : NUMBER;
      if (places === 0) continue;
      if (places > scale) scale = places;
      if (!mayBeThousands(bytes, first, point, places)) proofs++;
      else if (openRow < 0) openRow = row;
      continue;
    }
    values[row] = allPlaces[row] = 0;
    kinds[row] = start === end ? EMPTY : UNREAD;
    const mayBeNumber = at > first && (at === end || (bytes[at] | 0x20) === 0x65);
    if (start < end && !(mayBeNumber && readLongNumber(bytes, start, end, mark, row, into))) unread++;
  }
  into.scale = Math.max(into.scale, scale);
  into.decimalVotes.add(mark, from, proofs);
  if (openRow >= 0) into.decimalVotes.add('either', openRow);
  return unread;
}

/** As in 1.234, whose mark is at `point`. */
function mayBeThousands(bytes: Uint8Array, first: number, point: number, places: number): boolean {
  return places === 3 && point - first <= 3 && bytes[first] !== 0x30;
}

/** Reads a plain number that has an exponent or up to 30 digits. Returns false if it has to leave it. */
function readLongNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: DecimalMark,
  row: number,
  into: Numbers,
): boolean {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  let [high, low, digits, point, at] = [0, 0, 0, -1, first];
  for (; at < end && (bytes[at] | 0x20) !== 0x65; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >>> 0 > 9) point = at;
    else if (digits >= DOUBLE_DIGITS) low = (digits++, low * 10 + digit);
    else if ((high = high * 10 + digit) > 0) digits++;
  }
  const written = point < 0 ? 0 : at - point - 1;
  const exponent = at < end ? exponentAt(bytes, at + 1, end) : 0;
  if (Number.isNaN(exponent) || digits > 2 * DOUBLE_DIGITS || point === at - 1) return false;

  const shift = written - exponent;
  let value = NaN;
  if (digits > DOUBLE_DIGITS) value = longDouble(high, low, digits - DOUBLE_DIGITS, shift);
  else if (Math.abs(shift) < POWERS_OF_TEN.length)
    value = shift < 0 ? high * POWERS_OF_TEN[-shift] : high / POWERS_OF_TEN[shift];
  if (Number.isNaN(value))
    value = Number(
      `${high}${digits > DOUBLE_DIGITS ? String(low).padStart(digits - DOUBLE_DIGITS, '0') : ''}e${-shift}`,
    );
  if (!Number.isFinite(value)) return false;

  const isLong = digits - Math.min(0, shift) > DOUBLE_DIGITS || shift > DOUBLE_DIGITS;
  into.kinds[row] = bytes[start] === 0x30 && point < 0 && at === end ? CODE : NUMBER;
  into.values[row] = first === start ? value : 0 - value;
  into.places[row] = isLong ? LONG : Math.max(0, shift);
  into.hasLongNumbers ||= isLong;
  into.scale = Math.max(into.scale, shift);
  if (point >= 0) into.decimalVotes.add(mayBeThousands(bytes, first, point, written) ? 'either' : mark, row);
  return true;
}

/** NaN unless the range is a sign and up to three digits. */
function exponentAt(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === 0x2d || bytes[start] === 0x2b ? start + 1 : start;
  if (end <= first || end - first > 3) return NaN;
  let exponent = 0;
  for (let at = first; at < end; at++)
    exponent = (bytes[at] - 0x30) >>> 0 <= 9 ? exponent * 10 + bytes[at] - 0x30 : NaN;
  return bytes[start] === 0x2d ? -exponent : exponent;
}
