import { Bytes, Doubles, flag, int, Ints, least, Memory, most, View } from '../loops/primitives';
import { endOfDigits, endOfFraction, exponentIn, valueOfDigits } from './digits.loops';

/** Each sum is a count and three limbs: the whole part, the first 15 places, and the next 15. */
export const SUM_WIDTH = 4;
export const LIMB = 1e15;
/** A limb up to this can take one more number and stay exact. */
const ROOMY = 7e15;

/** `value` must have at most 15 digits, of which `places` follow the point. Returns false if the sum has no room. */
export function addToLimbs(limbs: Doubles, index: int, value: number, places: int, powersOfTen: Doubles): boolean {
  const at = index * SUM_WIDTH;
  if (Math.abs(limbs[at + 1]) > ROOMY) return false;
  const whole = Math.trunc(value);
  const fractions = limbs[at + 2] + Math.floor((value - whole) * powersOfTen[places] + 0.5) * powersOfTen[15 - places];
  // Carrying about the right amount each time is quicker than a branch that is taken every few numbers.
  const carried = Math.trunc(fractions * 1e-15);
  limbs[at] += 1;
  limbs[at + 1] += whole + carried;
  limbs[at + 2] = fractions - carried * LIMB;
  return true;
}

/** Adds each flagged number to the sum of its group. It lists in `left` those that it cannot add, and counts them. */
export function addShortNumbers(
  heap: Memory,
  flags: Bytes,
  values: Doubles,
  places: Bytes,
  groups: Ints,
  count: int,
  limbs: Doubles,
  powersOfTen: Doubles,
  left: Ints,
): int {
  let leftCount = 0;
  for (let row = 0; row < count; row++) {
    if (flags[row] === 0) continue;
    if (places[row] > 15 || !addToLimbs(limbs, groups[row], values[row], places[row], powersOfTen))
      left[leftCount++] = row;
  }
  return leftCount;
}

/** Each limb must be at most 10 to the power of 15 in size. Returns false if the sum has no room. */
export function addLimbsTo(
  limbs: Doubles,
  index: int,
  count: number,
  whole: number,
  high: number,
  low: number,
): boolean {
  const at = index * SUM_WIDTH;
  if (Math.max(Math.abs(limbs[at + 2]), Math.abs(limbs[at + 3])) > ROOMY) carryFraction(limbs, index);
  if (Math.abs(limbs[at + 1]) > ROOMY) return false;
  limbs[at] += count;
  limbs[at + 1] += whole;
  limbs[at + 2] += high;
  limbs[at + 3] += low;
  return true;
}

/** Adds each cell that is just a sum's four doubles to the sum of its group. It lists the others, and counts them. */
export function addStoredSums(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  groups: Ints,
  count: int,
  limbs: Doubles,
  left: Ints,
): int {
  const view = heap.view;
  let leftCount = 0;
  for (let row = 0; row < count; row++) {
    const at = starts[row];
    const isAdded =
      ends[row] - at === 8 * SUM_WIDTH &&
      addLimbsTo(
        limbs,
        groups[row],
        view.getFloat64(at, true),
        view.getFloat64(at + 8, true),
        view.getFloat64(at + 16, true),
        view.getFloat64(at + 24, true),
      );
    if (!isAdded) left[leftCount++] = row;
  }
  return leftCount;
}

/** Brings the limbs of the fraction below 10 to the power of 15. Returns whether the whole part is below that too. */
export function carryFraction(limbs: Doubles, index: int): boolean {
  const at = index * SUM_WIDTH;
  for (let limb = at + 3; limb > at + 1; limb--) {
    const carried = Math.trunc(limbs[limb] / LIMB);
    limbs[limb] -= carried * LIMB;
    limbs[limb - 1] += carried;
  }
  return Math.abs(limbs[at + 1]) < LIMB;
}

/** The same for `size` sums. It lists those whose whole part is too large, and counts them. */
export function carryFractions(heap: Memory, limbs: Doubles, size: int, left: Ints): int {
  let leftCount = 0;
  for (let index = 0; index < size; index++) if (!carryFraction(limbs, index)) left[leftCount++] = index;
  return leftCount;
}

/** A sum that has been carried, as a whole number of one of its decimal places. */
export function unitsOfSum(limbs: Doubles, index: int, places: int, powersOfTen: Doubles): number {
  return limbs[index * SUM_WIDTH + 1] * powersOfTen[places] + limbs[index * SUM_WIDTH + 2] / powersOfTen[15 - places];
}

/** The decimal places of a sum that has been carried. It is -1 unless a double holds its units with digits to spare. */
export function placesOfSmallSum(limbs: Doubles, index: int, powersOfTen: Doubles): int {
  const at = index * SUM_WIDTH;
  let places = 0;
  while (!isWhole(limbs[at + 2] / powersOfTen[15 - places])) places++;
  const size = Math.max(
    Math.abs(limbs[at + 1]) * powersOfTen[places],
    Math.abs(unitsOfSum(limbs, index, places, powersOfTen)),
  );
  return limbs[at + 3] === 0 && size < 1e14 ? places : -1;
}

function isWhole(value: number): boolean {
  return value === Math.floor(value);
}

/** A sum that has been carried, over `count`: exact where that comes out, else the nearest double. NaN if it is long. */
export function shortQuotient(limbs: Doubles, index: int, count: number, powersOfTen: Doubles): number {
  const places = placesOfSmallSum(limbs, index, powersOfTen);
  if (places < 0 || count * powersOfTen[places] >= LIMB) return NaN;
  const units = unitsOfSum(limbs, index, places, powersOfTen);
  // Only the twos and fives of the count can make a division come out, and each adds at most one digit.
  let odd = count;
  let growth = 1.0;
  for (; isWhole(odd / 2) || isWhole(odd / 5); growth *= 10)
    odd /= isWhole(odd / 10) ? 10.0 : isWhole(odd / 2) ? 2.0 : 5.0;
  const comesOut = Math.floor(units / odd) * odd === units;
  return comesOut && Math.abs(units) * growth >= LIMB ? NaN : units / (count * powersOfTen[places]);
}

/** The sums, or with `areMeans` of 1 the means, as `shortQuotient` gives them. A sum of no numbers is NaN too. */
export function listShortResults(
  heap: Memory,
  limbs: Doubles,
  size: int,
  areMeans: int,
  powersOfTen: Doubles,
  results: Doubles,
): void {
  for (let index = 0; index < size; index++) {
    const count = limbs[index * SUM_WIDTH];
    results[index] = count === 0 ? NaN : shortQuotient(limbs, index, areMeans === 1 ? count : 1.0, powersOfTen);
  }
}

/** One limb of a number with `length` digits. `top` is the index that the limb's highest digit has among those. */
function limbOf(view: View, first: int, wholeEnd: int, length: int, top: int, powersOfTen: Doubles): number {
  const from = most(0, top);
  const to = least(length, top + 15);
  return to <= from ? 0.0 : valueOfDigits(view, first, wholeEnd, from, to) * powersOfTen[top + 15 - to];
}

/**
 * Adds the numbers of some rows from their bytes, where they are plain ones with a decimal `mark` that the limbs can
 * hold. It keeps the others in `rows`, and counts them.
 */
export function addLongNumbers(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  rows: Ints,
  count: int,
  mark: int,
  groups: Ints,
  limbs: Doubles,
  powersOfTen: Doubles,
): int {
  const bytes = heap.bytes;
  const view = heap.view;
  let leftCount = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const isNegative = bytes[starts[row]] === 0x2d;
    const first = starts[row] + flag(isNegative);
    const wholeEnd = endOfDigits(view, first, ends[row]);
    const digitsEnd = endOfFraction(bytes, view, wholeEnd, ends[row], mark);
    const exponent = exponentIn(bytes, view, digitsEnd, ends[row]);
    const length = digitsEnd - first - flag(digitsEnd > wholeEnd);
    const top = wholeEnd - first + exponent - 15;
    const sign = isNegative ? -1.0 : 1.0;
    const isAdded =
      wholeEnd > first &&
      top <= 0 &&
      top + 45 >= length &&
      addLimbsTo(
        limbs,
        groups[row],
        1,
        sign * limbOf(view, first, wholeEnd, length, top, powersOfTen),
        sign * limbOf(view, first, wholeEnd, length, top + 15, powersOfTen),
        sign * limbOf(view, first, wholeEnd, length, top + 30, powersOfTen),
      );
    if (!isAdded) rows[leftCount++] = row;
  }
  return leftCount;
}
