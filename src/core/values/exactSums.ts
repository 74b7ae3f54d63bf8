import { withRoom } from '../arrays';
import { addDecimals, decimalText, doubleText, unitsAt, ZERO, type Decimal } from './decimals';
import { POWERS_OF_TEN } from './doubles';
import { addToLimbs, LIMB, ROOMY, SUM_WIDTH } from './exactSums.loops';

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
    const { limbs } = this;
    const at = index * SUM_WIDTH;
    limbs[at] += count;
    if (
      Math.max(
        Math.abs((limbs[at + 1] += whole)),
        Math.abs((limbs[at + 2] += high)),
        Math.abs((limbs[at + 3] += low)),
      ) > ROOMY
    )
      this.carry(index);
  }

  addDecimal(index: number, count: number, number: Decimal): void {
    this.limbs[index * SUM_WIDTH] += count;
    this.rests.set(index, addDecimals(this.rests.get(index) ?? ZERO, number));
  }

  /** Brings each limb below 10 to the power of 15. */
  carry(index: number): void {
    const { limbs } = this;
    const at = index * SUM_WIDTH;
    for (let limb = at + 3; limb > at + 1; limb--) {
      const carried = Math.trunc(limbs[limb] / LIMB);
      limbs[limb] -= carried * LIMB;
      limbs[limb - 1] += carried;
    }
    if (Math.abs(limbs[at + 1]) < LIMB) return;
    this.addDecimal(index, 0, { units: BigInt(limbs[at + 1]), scale: 0 });
    limbs[at + 1] = 0;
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
    const { limbs } = this;
    const at = index * SUM_WIDTH;
    if (limbs[at + 3] !== 0 || this.rests.has(index)) return undefined;
    let places = 0;
    while (!Number.isInteger(limbs[at + 2] / POWERS_OF_TEN[15 - places])) places++;
    const units = limbs[at + 1] * POWERS_OF_TEN[places] + limbs[at + 2] / POWERS_OF_TEN[15 - places];
    return Math.abs(limbs[at + 1]) * POWERS_OF_TEN[places] < 1e14 && Math.abs(units) < 1e14
      ? { units, places }
      : undefined;
  }

  sumText(index: number): string {
    const small = this.small(index);
    return small ? doubleText(small.units / POWERS_OF_TEN[small.places]) : decimalText(this.exact(index));
  }

  /** It is exact where the division comes out, and otherwise the nearest double. */
  meanText(index: number): string {
    const count = this.countOf(index);
    const small = this.small(index);
    if (small && count * POWERS_OF_TEN[small.places] < LIMB) {
      // Only the twos and fives of the count can make a division come out, and each adds at most one digit.
      let odd = count;
      let addedDigits = 0;
      for (; odd % 2 === 0 || odd % 5 === 0; addedDigits++) odd /= odd % 10 === 0 ? 10 : odd % 2 === 0 ? 2 : 5;
      if (small.units % odd !== 0 || Math.abs(small.units) * 10 ** addedDigits < LIMB)
        return doubleText(small.units / (count * POWERS_OF_TEN[small.places]));
    }
    const sum = this.exact(index);
    const scale = sum.scale + MEAN_PLACES;
    const units = unitsAt(sum, scale);
    const text = decimalText({ units: units / BigInt(count), scale });
    return units % BigInt(count) === 0n ? text : doubleText(Number(text));
  }
}

const limbsRead = new Float64Array(3);

/** The limbs of a plain number with a decimal `mark`, until the next call. Undefined if it is none, or they cannot hold it. */
export function readLimbs(bytes: Uint8Array, start: number, end: number, mark: number): Float64Array | undefined {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  let point = -1;
  let last = first;
  for (; last < end && (bytes[last] | 0x20) !== 0x65; last++) {
    if (bytes[last] === mark) point = last;
    else if ((bytes[last] - 0x30) >>> 0 > 9) return undefined;
  }
  const exponent = last === end ? 0 : Number(String.fromCharCode(...bytes.subarray(last + 1, end)));
  // The place of each digit, counted so that the last that the limbs hold is 0.
  let place = (point < 0 ? last : point) - first - 1 + exponent + 30;
  if (!(place < 45 && place - (last - first - (point < 0 ? 1 : 2)) >= 0)) return undefined;
  limbsRead.fill(0);
  for (let at = first; at < last; at++) {
    if (at === point) continue;
    const limb = place >= 30 ? 0 : place >= 15 ? 1 : 2;
    limbsRead[limb] += (first > start ? 0x30 - bytes[at] : bytes[at] - 0x30) * POWERS_OF_TEN[place-- - 30 + 15 * limb];
  }
  return limbsRead;
}
