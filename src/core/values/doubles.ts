// Conversions between digits and doubles that give what Number() and toPrecision() give, without making a string.

/** All the powers that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Any number of this many digits survives a trip through a double. */
export const DOUBLE_DIGITS = 15;

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is `a * b`. This is Dekker's method. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The double nearest to the digits `high` followed by the `lowLength` digits `low`, with `places` of them after the
 * point. It is NaN where twice a double's precision cannot decide, and the caller then has to use a string.
 */
export function longDouble(high: number, low: number, lowLength: number, places: number): number {
  if (places < 0 || places >= POWERS_OF_TEN.length) return NaN;
  const shifted = high * POWERS_OF_TEN[lowLength];
  const units = shifted + low;
  const unitsRest = low - (units - shifted) + productError(high, POWERS_OF_TEN[lowLength], shifted);
  const divisor = POWERS_OF_TEN[places];
  const quotient = units / divisor;
  const back = quotient * divisor;
  const rest = (units - back - productError(quotient, divisor, back) + unitsRest) / divisor;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : NaN;
}

/** `value` times a power of ten, rounded to a whole number. It is NaN if that is too near a tie to be sure. */
export function roundedUnits(value: number, places: number): number {
  const product = value * POWERS_OF_TEN[places];
  const floor = Math.floor(product);
  const rest = product - floor + productError(value, POWERS_OF_TEN[places], product);
  return Math.abs(rest - 0.5) < 1e-6 ? NaN : floor + Number(rest > 0.5);
}
