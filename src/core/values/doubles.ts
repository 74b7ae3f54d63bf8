// Conversions between digits and doubles that give what Number() and toPrecision() give, without making a string.
import { productError } from './doubles.loops';

/** All the powers that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Any number of this many digits survives a trip through a double. */
export const DOUBLE_DIGITS = 15;

/** `value` times a power of ten, rounded to a whole number. It is NaN if that is too near a tie to be sure. */
export function roundedUnits(value: number, places: number): number {
  const product = value * POWERS_OF_TEN[places];
  const floor = Math.floor(product);
  const rest = product - floor + productError(value, POWERS_OF_TEN[places], product);
  return Math.abs(rest - 0.5) < 1e-6 ? NaN : floor + Number(rest > 0.5);
}
