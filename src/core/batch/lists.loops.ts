// Everyday work on lists with one item for each row.
import { Bytes, countByte, Doubles, findByte, flag, int, Ints, Memory } from '../loops/primitives';

/** A row of -1 gives 0. */
export function gatherInts(heap: Memory, values: Ints, rows: Ints, count: int, into: Ints): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    into[i] = row < 0 ? 0 : values[row];
  }
}

/** A row of -1 gives -1. */
export function gatherDoubles(heap: Memory, values: Doubles, rows: Ints, count: int, into: Doubles): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    into[i] = row < 0 ? -1.0 : values[row];
  }
}

export function scatterInts(heap: Memory, values: Ints, rows: Ints, count: int, into: Ints): void {
  for (let i = 0; i < count; i++) into[rows[i]] = values[i];
}

export function fillInSteps(heap: Memory, list: Ints, count: int, first: int, step: int): void {
  for (let i = 0; i < count; i++) list[i] = first + i * step;
}

export function addToEach(heap: Memory, list: Ints, count: int, added: int, into: Ints): void {
  for (let i = 0; i < count; i++) into[i] = list[i] + added;
}

/** Gives `value` for each row but -1, and 0 for that. Returns how many are -1. */
export function fillWhereRows(heap: Memory, rows: Ints, count: int, value: int, into: Ints): int {
  let lacking = 0;
  for (let i = 0; i < count; i++) {
    const lacks = flag(rows[i] < 0);
    into[i] = value & (lacks - 1);
    lacking += lacks;
  }
  return lacking;
}

/** Lists the rows whose flag is not zero, and returns how many they are. `rows` needs room for one more. */
export function listFlagged(heap: Memory, flags: Bytes, count: int, rows: Ints): int {
  let found = 0;
  // Writing every row and stepping by the flag avoids a branch that cannot be predicted.
  for (let row = 0; row < count; row++) {
    rows[found] = row;
    found += (flags[row] + 255) >> 8;
  }
  return found;
}

/** For each item, 1 if it is one of those that `set` has a bit for. The items must be below 32. */
export function flagInSet(heap: Memory, items: Bytes, count: int, set: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = (set >> items[row]) & 1;
}

/** The first index from `from` on whose item is not `value`, or else `to`. */
export function endOfRun(heap: Memory, list: Ints, value: int, from: int, to: int): int {
  let at = from;
  while (at < to && list[at] === value) at++;
  return at;
}

/** The first index from `from` on whose item is `value`, or else `to`. */
export function nextWithByte(heap: Memory, list: Bytes, value: int, from: int, to: int): int {
  return findByte(list, value, from, to);
}

/** Counts how often each of the first `valueCount` values occurs. It suits lists in which few of them do. */
export function countFewValues(heap: Memory, list: Bytes, count: int, valueCount: int, counts: Ints): void {
  for (let value = 0, left = count; value < valueCount && left > 0; value++) {
    counts[value] = countByte(list, value, count);
    left -= counts[value];
  }
}

export function countItems(heap: Memory, list: Ints, count: int, counts: Ints): void {
  for (let row = 0; row < count; row++) counts[list[row]] += 1;
}

/** The row at which each of the codes from `from` up to `to` first appears. */
export function listFirstRows(heap: Memory, codes: Ints, from: int, to: int, rows: Ints): void {
  for (let row = 0, next = from; next < to; row++) {
    rows[next - from] = row;
    next += flag(codes[row] === next);
  }
}

/** Gives `value` where a flag is 0, and 0 where it is 1. */
export function fillUnflagged(heap: Memory, flags: Bytes, count: int, value: int, into: Ints): void {
  for (let row = 0; row < count; row++) into[row] = value & (flags[row] - 1);
}

/** The first index whose item is above `limit`, or else `count`. */
export function firstAbove(heap: Memory, list: Ints, count: int, limit: int): int {
  let at = 0;
  while (at < count && list[at] <= limit) at++;
  return at;
}

/** Puts each value `step` places after the one before, from `first` on. */
export function spreadInts(heap: Memory, values: Ints, count: int, first: int, step: int, into: Ints): void {
  for (let i = 0; i < count; i++) into[first + i * step] = values[i];
}

/** The row and the column of each cell of a table, row by row. */
export function listGrid(heap: Memory, height: int, width: int, rows: Ints, columns: Ints): void {
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      rows[row * width + column] = row;
      columns[row * width + column] = column;
    }
  }
}

/** Clears each flag whose item is not `value`. */
export function keepWhereEqual(heap: Memory, items: Bytes, value: int, count: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] &= flag(items[row] === value);
}

export function flagPositive(heap: Memory, list: Ints, count: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = flag(list[row] > 0);
}
