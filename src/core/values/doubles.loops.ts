import { Doubles, int } from '../loops/primitives';

/** One more than 2 to the power of 27. */
const SPLITTER = 134217729.0;

/** What rounding took from `product`, which is `a * b`. This is Dekker's method. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The double nearest to the digits `high` followed by the `lowLength` digits `low`, with `places` of them after the
 * point. It is NaN where twice a double's precision cannot decide, and the caller then has to use a string.
 */
export function longDouble(high: number, low: number, lowLength: int, places: int, powersOfTen: Doubles): number {
  if (places < 0 || places >= 23) return NaN;
  const shifted = high * powersOfTen[lowLength];
  // A whole number's rest is exact, so one addition rounds rightly even in a tie.
  if (places === 0) return shifted + (low + productError(high, powersOfTen[lowLength], shifted));
  const units = shifted + low;
  const unitsRest = low - (units - shifted) + productError(high, powersOfTen[lowLength], shifted);
  const divisor = powersOfTen[places];
  const quotient = units / divisor;
  const back = quotient * divisor;
  const rest = (units - back - productError(quotient, divisor, back) + unitsRest) / divisor;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : NaN;
}
