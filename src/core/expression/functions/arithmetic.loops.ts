import { Bytes, Doubles, int, Ints, Memory, most } from '../../loops/primitives';

/** Rounds a result to the places that it really has, which undoes the double's error. */
export function roundedTo(value: number, power: number): number {
  return Math.floor(value * power + 0.5) / power;
}

/**
 * Works out the rows in which both operands are of a kind and a double is sure to hold the result exactly. `sign` is 1
 * to add, -1 to subtract, and 0 to multiply. It lists the other rows in which both are filled, and counts them.
 */
export function calculateShort(
  heap: Memory,
  kind: int,
  aKinds: Bytes,
  aValues: Doubles,
  aPlaces: Bytes,
  sign: int,
  bKinds: Bytes,
  bValues: Doubles,
  bPlaces: Bytes,
  count: int,
  powersOfTen: Doubles,
  safeUnits: number,
  kinds: Bytes,
  values: Doubles,
  places: Bytes,
  left: Ints,
): int {
  let leftCount = 0;
  for (let row = 0; row < count; row++) {
    if (aKinds[row] === 0 || bKinds[row] === 0) continue;
    const a = aValues[row];
    const b = bValues[row];
    const own = sign === 0 ? aPlaces[row] + bPlaces[row] : most(aPlaces[row], bPlaces[row]);
    const size = sign === 0 ? Math.abs(a * b) : Math.abs(a) + Math.abs(b);
    if (aKinds[row] === kind && bKinds[row] === kind && own <= 15 && size * powersOfTen[own] < safeUnits) {
      kinds[row] = kind;
      values[row] = roundedTo(sign === 0 ? a * b : a + sign * b, powersOfTen[own]);
      places[row] = own;
    } else {
      left[leftCount++] = row;
    }
  }
  return leftCount;
}
