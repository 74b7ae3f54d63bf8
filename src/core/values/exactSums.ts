import { withRoom } from '../arrays';
import { addDecimals, decimalText, doubleText, unitsAt, ZERO, type Decimal } from './decimals';
import { POWERS_OF_TEN } from './doubles';
import {
  addLimbsTo,
  addToLimbs,
  carryFraction,
  LIMB,
  placesOfSmallSum,
  shortQuotient,
  SUM_WIDTH,
  unitsOfSum,
} from './exactSums.loops';

const MEAN_PLACES = 30;

/** Many exact sums of decimals, so that 0.1 + 0.2 is 0.3. Doubles hold them as long as they can. */
export class ExactSums {
  limbs = new Float64Array(16 * SUM_WIDTH);
  /** What the limbs cannot hold. */
  readonly rests = new Map<number, Decimal>();

  growTo(size: number): void {
    this.limbs = withRoom(this.limbs, size * SUM_WIDTH);
  }

  countOf(index: number): number {
    return this.limbs[index * SUM_WIDTH];
  }

  /** `value` must have at most 15 digits, of which `places` follow the point. */
  add(index: number, value: number, places: number): void {
    while (!addToLimbs(this.limbs, index, value, places, POWERS_OF_TEN)) this.carry(index);
  }

  /** Each limb must be at most 10 to the power of 15 in size. */
  addLimbs(index: number, count: number, whole: number, high: number, low: number): void {
    while (!addLimbsTo(this.limbs, index, count, whole, high, low)) this.carry(index);
  }

  addDecimal(index: number, count: number, number: Decimal): void {
    this.limbs[index * SUM_WIDTH] += count;
    this.rests.set(index, addDecimals(this.rests.get(index) ?? ZERO, number));
  }

  /** Brings each limb below 10 to the power of 15. */
  carry(index: number): void {
    if (carryFraction(this.limbs, index)) return;
    const whole = index * SUM_WIDTH + 1;
    this.addDecimal(index, 0, { units: BigInt(this.limbs[whole]), scale: 0 });
    this.limbs[whole] = 0;
  }

  exact(index: number): Decimal {
    const [, whole, high, low] = Array.from(this.limbs.subarray(index * SUM_WIDTH, (index + 1) * SUM_WIDTH), BigInt);
    return addDecimals(
      { units: (whole * BigInt(LIMB) + high) * BigInt(LIMB) + low, scale: 30 },
      this.rests.get(index) ?? ZERO,
    );
  }

  /** The sum as a whole number of its last decimal place, if a double holds that with digits to spare. */
  small(index: number): { units: number; places: number } | undefined {
    this.carry(index);
    const places = this.rests.has(index) ? -1 : placesOfSmallSum(this.limbs, index, POWERS_OF_TEN);
    return places < 0 ? undefined : { units: unitsOfSum(this.limbs, index, places, POWERS_OF_TEN), places };
  }

  sumText(index: number): string {
    return doubleText(this.shortQuotient(index, 1)) || decimalText(this.exact(index));
  }

  /** It is exact where the division comes out, and otherwise the nearest double. */
  meanText(index: number): string {
    const count = this.countOf(index);
    const short = doubleText(this.shortQuotient(index, count));
    if (short !== '') return short;
    const sum = this.exact(index);
    const scale = sum.scale + MEAN_PLACES;
    const units = unitsAt(sum, scale);
    const text = decimalText({ units: units / BigInt(count), scale });
    return units % BigInt(count) === 0n ? text : doubleText(Number(text));
  }

  private shortQuotient(index: number, count: number): number {
    this.carry(index);
    return count === 0 || this.rests.has(index) ? NaN : shortQuotient(this.limbs, index, count, POWERS_OF_TEN);
  }
}
