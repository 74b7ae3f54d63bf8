import { Bytes, Doubles, int, Ints, Memory } from '../loops/primitives';

/** Each sum is a count and three limbs: the whole part, the first 15 places, and the next 15. */
export const SUM_WIDTH = 4;
export const LIMB = 1e15;
/** A limb up to this can take one more number and stay exact. */
export const ROOMY = 7e15;

/** `value` must have at most 15 digits, of which `places` follow the point. Returns false if the sum has no room. */
export function addToLimbs(limbs: Doubles, index: int, value: number, places: int, powersOfTen: Doubles): boolean {
  const at = index * SUM_WIDTH;
  if (Math.abs(limbs[at + 1]) > ROOMY) return false;
  const whole = Math.trunc(value);
  const fractions = limbs[at + 2] + Math.floor((value - whole) * powersOfTen[places] + 0.5) * powersOfTen[15 - places];
  // Carrying about the right amount each time is quicker than a branch that is taken every few numbers.
  const carried = Math.trunc(fractions * 1e-15);
  limbs[at] += 1;
  limbs[at + 1] += whole + carried;
  limbs[at + 2] = fractions - carried * LIMB;
  return true;
}

/** Adds each flagged number to the sum of its group. It lists in `left` those that it cannot add, and counts them. */
export function addShortNumbers(
  heap: Memory,
  flags: Bytes,
  values: Doubles,
  places: Bytes,
  groups: Ints,
  count: int,
  limbs: Doubles,
  powersOfTen: Doubles,
  left: Ints,
): int {
  let leftCount = 0;
  for (let row = 0; row < count; row++) {
    if (flags[row] === 0) continue;
    if (places[row] > 15 || !addToLimbs(limbs, groups[row], values[row], places[row], powersOfTen))
      left[leftCount++] = row;
  }
  return leftCount;
}
