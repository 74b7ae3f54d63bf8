import { Bytes, Doubles, flag, int, Ints, Memory, toInt } from '../loops/primitives';

/**
 * Writes the safe whole number `units` with `places` of its digits after the mark, less the zeros that would end the
 * fraction. Returns where it ends.
 */
export function writeDigits(
  bytes: Bytes,
  start: int,
  units: number,
  places: int,
  mark: int,
  powersOfTen: Doubles,
): int {
  let at = start;
  if (units < 0) bytes[at++] = 0x2d;
  const size = Math.abs(units);
  let length = places + 1;
  while (length < 17 && size >= powersOfTen[length]) length++;
  // Two halves of nine digits keep the divisions in 32 bits.
  const high = size < 1e9 ? 0.0 : Math.floor(size / 1e9);
  let part = toInt(size - high * 1e9);
  let end = at + length + flag(places > 0);
  for (let i = 0, next = end; i < length; i++) {
    if (i === places && i > 0) bytes[--next] = mark;
    if (i === 9) part = toInt(high);
    const rest = (part / 10) | 0;
    bytes[--next] = 0x30 + part - 10 * rest;
    part = rest;
  }
  if (places === 0) return end;
  while (bytes[end - 1] === 0x30) end--;
  return bytes[end - 1] === mark ? end - 1 : end;
}

/**
 * Writes the rows of a kind that have up to 15 places from `target` on, and returns where they end. It flags the other
 * rows, unless their kind is 0.
 */
export function writeShortNumbers(
  heap: Memory,
  kinds: Bytes,
  kind: int,
  values: Doubles,
  places: Bytes,
  count: int,
  mark: int,
  powersOfTen: Doubles,
  target: int,
  starts: Ints,
  ends: Ints,
  isLeft: Bytes,
): int {
  let at = target;
  for (let row = 0; row < count; row++) {
    const own = places[row];
    const isShort = kinds[row] === kind && own <= 15;
    isLeft[row] = flag(!isShort && kinds[row] !== 0);
    if (!isShort) continue;
    starts[row] = at;
    at = writeDigits(heap.bytes, at, Math.floor(values[row] * powersOfTen[own] + 0.5), own, mark, powersOfTen);
    ends[row] = at;
  }
  return at;
}
