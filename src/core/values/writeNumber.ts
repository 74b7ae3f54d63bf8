import { DOUBLE_DIGITS, POWERS_OF_TEN, roundedUnits } from './doubles';

/** The most bytes that the functions here write for one number. */
export const NUMBER_BYTES = 28;

/**
 * Writes the safe whole number `units` with `places` of its digits after the mark, less the zeros that would end the
 * fraction. Returns where it ends.
 */
export function writeUnits(bytes: Uint8Array, start: number, units: number, places: number, mark: number): number {
  let at = start;
  if (units < 0) bytes[at++] = 0x2d;
  const size = Math.abs(units);
  let length = places + 1;
  while (length < 17 && size >= POWERS_OF_TEN[length]) length++;
  // Two halves of nine digits keep the divisions in 32 bits.
  const high = size < 1e9 ? 0 : Math.floor(size / 1e9);
  let part = (size - high * 1e9) | 0;
  let end = at + length + (places > 0 ? 1 : 0);
  for (let i = 0, next = end; i < length; i++) {
    if (i === places && i > 0) bytes[--next] = mark;
    if (i === 9) part = high | 0;
    const rest = (part / 10) | 0;
    bytes[--next] = 0x30 + part - 10 * rest;
    part = rest;
  }
  if (places === 0) return end;
  while (bytes[end - 1] === 0x30) end--;
  return bytes[end - 1] === mark ? end - 1 : end;
}

/** Writes a double rounded to 15 digits. Returns where it ends, or -1 for one that needs `toPrecision`. */
export function writeRounded(bytes: Uint8Array, at: number, value: number, mark: number): number {
  const size = Math.abs(value);
  if (size === 0) return writeUnits(bytes, at, 0, 0, mark);
  if (!(size >= 1e-7 && size < 1e15)) return -1;
  let places = 0;
  while (size * POWERS_OF_TEN[places] < POWERS_OF_TEN[DOUBLE_DIGITS - 1]) places++;
  const units = roundedUnits(size, places);
  // Just below a power of ten, the count of places may be one short.
  const isSure = units > POWERS_OF_TEN[DOUBLE_DIGITS - 1] || size * POWERS_OF_TEN[places] > units;
  return isSure ? writeUnits(bytes, at, value < 0 ? -units : units, places, mark) : -1;
}
