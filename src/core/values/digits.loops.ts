// Reading the digits of a plain number, four at a time. These may read three bytes past its end.
import { Bytes, flag, int, least, most, times, toInt, trailingZeros, View } from '../loops/primitives';

/** Where the run of digits from `start` on ends. */
export function endOfDigits(view: View, start: int, end: int): int {
  for (let at = start; at < end; at += 4) {
    const offsets = view.getInt32(at, true) ^ 0x30303030;
    // The top bit of each byte is set unless that is below ten.
    const others = (((offsets & 0x7f7f7f7f) + 0x76767676) | offsets) & ~0x7f7f7f7f;
    if (others !== 0) return least(end, at + (trailingZeros(others) >> 3));
  }
  return end;
}

function appendRun(view: View, before: number, start: int, end: int): number {
  let value = before;
  for (let at = start; at < end; at += 4) {
    const count = least(4, end - at);
    const digits = (view.getInt32(at, true) & 0x0f0f0f0f) << (8 * (4 - count));
    const pairs = (times(digits, 10) + (digits >> 8)) & 0x00ff00ff;
    const shift = count === 4 ? 10000 : count === 3 ? 1000 : count === 2 ? 100 : 10;
    value = value * shift + (100 * (pairs & 0xff) + (pairs >> 16));
  }
  return value;
}

/** Up to 15 digits as a whole number. They count from `first`, and pass over the decimal mark at `wholeEnd`. */
export function valueOfDigits(view: View, first: int, wholeEnd: int, from: int, to: int): number {
  const whole = appendRun(view, 0, first + from, least(first + to, wholeEnd));
  return appendRun(view, whole, most(first + from, wholeEnd) + 1, first + to + 1);
}

/** Where the fraction ends that follows a whole part, or else `wholeEnd`. */
export function endOfFraction(bytes: Bytes, view: View, wholeEnd: int, end: int, mark: int): int {
  const fractionEnd = bytes[wholeEnd] === mark ? endOfDigits(view, wholeEnd + 1, end) : wholeEnd;
  return fractionEnd > wholeEnd + 1 ? fractionEnd : wholeEnd;
}

/** How many zeros come before the first other digit. */
export function countLeadingZeros(bytes: Bytes, first: int, wholeEnd: int, digitsEnd: int): int {
  let at = first;
  while (at < digitsEnd && (bytes[at] === 0x30 || at === wholeEnd)) at++;
  return at - first - flag(at > wholeEnd);
}

export const NO_EXPONENT = 1000;

/** The exponent that a range is: an e, a sign and up to three digits. It is 0 for an empty one, or else NO_EXPONENT. */
export function exponentIn(bytes: Bytes, view: View, start: int, end: int): int {
  if (start === end) return 0;
  const sign = bytes[start + 1];
  const first = start + 1 + flag(sign === 0x2d || sign === 0x2b);
  if ((bytes[start] | 0x20) !== 0x65 || end <= first || end - first > 3 || endOfDigits(view, first, end) < end)
    return NO_EXPONENT;
  const size = toInt(appendRun(view, 0, first, end));
  return sign === 0x2d ? -size : size;
}
