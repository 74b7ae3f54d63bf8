import type { Values } from '../decode/values';
import { addDecimals, decimalText, type Decimal } from '../values/decimals';
import { EMPTY, NUMBER } from '../values/kinds';
import { grouped } from '../words';

/** Figures for some cells. The sum and mean are of those that are numbers, if any is. */
export interface Totals {
  filled: number;
  sum?: string;
  mean?: string;
}

const ZERO: Decimal = { units: 0n, scale: 0 };
/** Whole numbers up to this add exactly in a double, with room to spare for rounding. */
const SAFE_UNITS = 2 ** 49;
const MEAN_DIGITS = 4;

/** An exact sum, so that 0.1 + 0.2 is 0.3. */
export class Tally {
  private filled = 0;
  private numbers = 0;
  private sum = ZERO;

  add({ kinds, values, scale, hasLongNumbers, exact }: Values, from = 0, to = kinds.length): this {
    const factor = 10 ** scale;
    const carry = (units: number): number => {
      this.sum = addDecimals(this.sum, { units: BigInt(units), scale });
      return 0;
    };
    let units = 0;
    for (let row = from; row < to; row++) {
      if (kinds[row] !== EMPTY) this.filled++;
      if (kinds[row] !== NUMBER) continue;
      this.numbers++;
      const own = Math.round(values[row] * factor);
      if (hasLongNumbers || !(Math.abs(own) < SAFE_UNITS)) this.sum = addDecimals(this.sum, exact(row));
      else if (Math.abs((units += own)) > SAFE_UNITS) units = carry(units);
    }
    carry(units);
    return this;
  }

  get totals(): Totals {
    const { filled, numbers, sum } = this;
    if (!numbers) return { filled };
    const extraDigits = Math.max(2, MEAN_DIGITS - sum.scale);
    const twice = (2n * sum.units * 10n ** BigInt(extraDigits)) / BigInt(numbers);
    const mean = { units: (twice + (twice < 0n ? -1n : 1n)) / 2n, scale: sum.scale + extraDigits };
    return { filled, sum: readable(sum, sum.scale), mean: readable(mean, sum.scale) };
  }
}

/** With thousands marks, and at least `decimals` digits after the point. */
export function readable(number: Decimal, decimals: number): string {
  const [whole, fraction = ''] = decimalText(number).split('.');
  const digits = fraction.padEnd(Math.min(decimals, MEAN_DIGITS), '0');
  return (
    whole.replace(/\d{1,15}/, (part) => (whole.length > 15 ? part : grouped(Number(part)))) + (digits && `.${digits}`)
  );
}
