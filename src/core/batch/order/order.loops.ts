import { Bytes, Doubles, int, Ints, Memory, times, toInt } from '../../loops/primitives';

/** One pass of a radix sort, by the digit at `shift`. `next` needs room for two more than the greatest digit. */
export function countingPass(
  heap: Memory,
  values: Ints,
  count: int,
  shift: int,
  mask: int,
  next: Ints,
  order: Ints,
  sorted: Ints,
): void {
  for (let digit = 0; digit < mask + 2; digit++) next[digit] = 0;
  for (let row = 0; row < count; row++) next[((values[row] >>> shift) & mask) + 1] += 1;
  for (let digit = 1; digit <= mask; digit++) next[digit] += next[digit - 1];
  for (let i = 0; i < count; i++) {
    const row = order[i];
    const digit = (values[row] >>> shift) & mask;
    const place = next[digit];
    sorted[place] = row;
    next[digit] = place + 1;
  }
}

export function appendDigit(heap: Memory, values: Ints, count: int, base: int, digits: Ints): void {
  for (let row = 0; row < count; row++) values[row] = times(values[row], base) + digits[row];
}

export function subtractFrom(heap: Memory, values: Ints, count: int, last: int): void {
  for (let row = 0; row < count; row++) values[row] = last - values[row];
}

/** Replaces each code by the place of its rank among `size`. Rank 0 comes last, in either direction. */
export function placeByRank(heap: Memory, codes: Ints, count: int, ranks: Ints, size: int, isDescending: int): void {
  for (let row = 0; row < count; row++) {
    const rank = ranks[codes[row]];
    codes[row] = rank === 0 ? size : isDescending === 1 ? size - rank : rank - 1;
  }
}

/** Puts the lowest and the highest value in `bounds`. */
export function findBounds(heap: Memory, values: Doubles, isValue: Bytes, count: int, bounds: Doubles): void {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let row = 0; row < count; row++) {
    if (isValue[row] === 0) continue;
    const value = values[row];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  bounds[0] = lowest;
  bounds[1] = highest;
}

/** Returns 1 if every value is a multiple of `unit`. */
export function areMultiples(heap: Memory, values: Doubles, isValue: Bytes, count: int, unit: number): int {
  for (let row = 0; row < count; row++)
    if (isValue[row] !== 0 && values[row] !== Math.floor(values[row] / unit) * unit) return 0;
  return 1;
}

export function writeUnits(
  heap: Memory,
  values: Doubles,
  isValue: Bytes,
  count: int,
  factor: number,
  first: number,
  high: Ints,
  low: Ints,
): void {
  for (let row = 0; row < count; row++) {
    const units = isValue[row] === 0 ? 0.0 : Math.floor(values[row] * factor + 0.5) - first;
    high[row] = toInt(units / 4294967296.0);
    low[row] = toInt(units);
  }
}

/** With the sign bit flipped, and every bit of a negative number, doubles compare as their two halves do. */
export function writeBits(heap: Memory, halves: Ints, isValue: Bytes, count: int, high: Ints, low: Ints): void {
  for (let row = 0; row < count; row++) {
    const flip = halves[2 * row + 1] >> 31;
    high[row] = isValue[row] === 0 ? 0 : halves[2 * row + 1] ^ (flip | (1 << 31));
    low[row] = isValue[row] === 0 ? 0 : halves[2 * row] ^ flip;
  }
}

/** `order` has the `count` rows from `first` on, and dividers. Each of those rows gets the number of dividers before it. */
export function countDividers(heap: Memory, order: Ints, length: int, first: int, count: int, buckets: Ints): void {
  for (let i = 0, bucket = 0; i < length; i++) {
    const row = order[i] - first;
    if (row < 0 || row >= count) bucket++;
    else buckets[row] = bucket;
  }
}
