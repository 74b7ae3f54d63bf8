import { Bytes, Doubles, flag, int, Ints, Memory } from '../loops/primitives';

export function combineFlags(heap: Memory, flags: Bytes, more: Bytes, count: int, needsAll: int): void {
  for (let row = 0; row < count; row++) flags[row] = (flags[row] + more[row] + 1 - needsAll) >> 1;
}

export function negateFlags(heap: Memory, flags: Bytes, count: int): void {
  for (let row = 0; row < count; row++) flags[row] ^= 1;
}

export function answerByCode(heap: Memory, codes: Ints, count: int, answers: Bytes, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = answers[codes[row]];
}

export function flagKnownCodes(heap: Memory, codes: Ints, count: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = flag(codes[row] >= 0);
}

/** `passes` has a bit each for a value below `first`, one from there up to and with `last`, and one above. */
export function keepPassing(
  heap: Memory,
  values: Doubles,
  count: int,
  first: number,
  last: number,
  passes: int,
  flags: Bytes,
): void {
  for (let row = 0; row < count; row++) flags[row] &= passes >> (flag(values[row] >= first) + flag(values[row] > last));
}

/** The same, where a time from `start` up to `end` counts as equal. */
export function keepPassingTimes(
  heap: Memory,
  times: Doubles,
  count: int,
  start: number,
  end: number,
  passes: int,
  flags: Bytes,
): void {
  for (let row = 0; row < count; row++) flags[row] &= passes >> (flag(times[row] >= start) + flag(times[row] >= end));
}

export function addAnswers(heap: Memory, rows: Ints, answers: Bytes, count: int, flags: Bytes): void {
  for (let i = 0; i < count; i++) flags[rows[i]] |= answers[i];
}
