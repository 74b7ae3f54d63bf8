import { DOUBLE_DIGITS, POWERS_OF_TEN, roundedUnits } from './doubles';
import { writeDigits } from './writeNumber.loops';

/** The most bytes that the functions here write for one number. */
export const NUMBER_BYTES = 28;

/** As `writeDigits`. */
export function writeUnits(bytes: Uint8Array, start: number, units: number, places: number, mark: number): number {
  return writeDigits(bytes, start, units, places, mark, POWERS_OF_TEN);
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
