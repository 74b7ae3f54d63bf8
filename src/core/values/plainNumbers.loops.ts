import { Bytes, Doubles, findByte, flag, int, Ints, least, Memory, most, View } from '../loops/primitives';
import { countLeadingZeros, endOfDigits, endOfFraction, exponentIn, NO_EXPONENT, valueOfDigits } from './digits.loops';
import { longDouble } from './doubles.loops';

/** The kind of a cell that is still to be read. */
export const UNREAD = 255;
/** In place of a count of decimal places: a double does not keep all of this number's digits. */
export const LONG = 255;

// Where things are in `found`. The rows must start as the end of the range, and all else as 0.
export const SCALE = 0;
export const LONG_COUNT = 1;
/** The numbers that prove the decimal mark, and the first that could have it for thousands. */
export const MARK_PROOFS = 2;
export const OPEN_ROW = 3;
/** The numbers such as 12e3, and the first of them. */
export const LOOK_ALIKES = 4;
export const LOOK_ALIKE_ROW = 5;
/** The numbers whose value is NaN, because it takes a string to round them rightly. */
export const UNROUNDED = 6;
export const STILL_UNREAD = 7;

function valueOf(view: View, first: int, wholeEnd: int, from: int, to: int, shift: int, powersOfTen: Doubles): number {
  const high = valueOfDigits(view, first, wholeEnd, from, least(to, from + 15));
  if (to - from > 15)
    return longDouble(high, valueOfDigits(view, first, wholeEnd, from + 15, to), to - from - 15, shift, powersOfTen);
  // Both are exact as doubles, so the result is the correctly rounded value.
  return shift < -22 || shift > 22 ? NaN : shift < 0 ? high * powersOfTen[-shift] : high / powersOfTen[shift];
}

/**
 * Reads the UNREAD cells that are empty, or numbers of up to 30 digits as programs write them, in quotes or not.
 * An empty cell's kind is 0, and `codeKind` is that of a number with a leading zero.
 */
export function readPlainCells(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  from: int,
  to: int,
  mark: int,
  quote: int,
  numberKind: int,
  codeKind: int,
  powersOfTen: Doubles,
  kinds: Bytes,
  values: Doubles,
  places: Bytes,
  found: Ints,
): void {
  const bytes = heap.bytes;
  const view = heap.view;
  for (let row = findByte(kinds, UNREAD, from, to); row < to; row++) {
    if (kinds[row] !== UNREAD) continue;
    const margin = flag(bytes[starts[row]] === quote && ends[row] - starts[row] > 1 && bytes[ends[row] - 1] === quote);
    const start = starts[row] + margin;
    const end = ends[row] - margin;
    if (start === end) {
      kinds[row] = 0;
      continue;
    }
    const first = start + flag(bytes[start] === 0x2d);
    const wholeEnd = endOfDigits(view, first, end);
    const digitsEnd = endOfFraction(bytes, view, wholeEnd, end, mark);
    const exponent = wholeEnd > first ? exponentIn(bytes, view, digitsEnd, end) : NO_EXPONENT;
    const written = most(0, digitsEnd - wholeEnd - 1);
    const length = wholeEnd - first + written;
    const zeros = countLeadingZeros(bytes, first, wholeEnd, digitsEnd);
    const shift = written - exponent;
    // The last of these may be too large for a double, and so no number.
    if (exponent === NO_EXPONENT || length - zeros > 30 || length - zeros - shift > 300) {
      found[STILL_UNREAD] += 1;
      continue;
    }
    const value = valueOf(view, first, wholeEnd, zeros, length, shift, powersOfTen);
    const isLong = length - zeros - least(0, shift) > 15 || shift > 15;
    kinds[row] = bytes[start] === 0x30 && wholeEnd > start + 1 ? codeKind : numberKind;
    // Adding zero undoes a minus zero.
    values[row] = value * (1 - 2 * (first - start)) + 0;
    places[row] = isLong ? LONG : most(0, shift);
    found[SCALE] = most(found[SCALE], shift);
    found[LONG_COUNT] += flag(isLong);
    found[UNROUNDED] += flag(value !== value);
    if (written === 3 && wholeEnd - first <= 3 && bytes[first] !== 0x30) found[OPEN_ROW] = least(found[OPEN_ROW], row);
    else found[MARK_PROOFS] += flag(written > 0);
    if (written === 0 && first === start && digitsEnd < end && bytes[digitsEnd + 1] >= 0x30) {
      found[LOOK_ALIKES] += 1;
      found[LOOK_ALIKE_ROW] = least(found[LOOK_ALIKE_ROW], row);
    }
  }
}
