// A state is a list of chunks, in the form of cellLists.ts. A chunk has doubles, or the cells of long numbers. A large
// one stays in a scratch file, and the list then says where, so that even one group of all rows need not be in memory.
import { HEAD_BYTES } from '../../batch/cellLists.loops';
import { Doubles, flag, int, Ints, Memory, times, View } from '../../loops/primitives';

export const DOUBLES = 0;
export const LONG_CELLS = 1;
export const ELSEWHERE = 2;

/** Starts a chunk of doubles for each group, from `target` on. Each ends after its head so far. */
export function startChunks(heap: Memory, counts: Ints, size: int, target: int, starts: Ints, ends: Ints): void {
  for (let group = 0, at = target; group < size; group++) {
    heap.view.setInt32(at, DOUBLES, true);
    heap.view.setInt32(at + 4, 0, true);
    heap.view.setInt32(at + 8, 8 * counts[group], true);
    starts[group] = at;
    ends[group] = at + HEAD_BYTES;
    at += HEAD_BYTES + 8 * counts[group];
  }
}

export function addToChunks(heap: Memory, numbers: Doubles, groups: Ints, count: int, ends: Ints): void {
  for (let i = 0; i < count; i++) {
    const end = ends[groups[i]];
    heap.view.setFloat64(end, numbers[i], true);
    ends[groups[i]] = end + 8;
  }
}

/** Moves the numbers below the pivot to the front, and its equals if `withEquals` is 1. Returns where they end. */
function moveForward(numbers: Doubles, from: int, to: int, pivot: number, withEquals: int): int {
  let end = from;
  // Swapping every number, and stepping by the comparison, avoids a branch that cannot be predicted.
  for (let i = from; i < to; i++) {
    const value = numbers[i];
    numbers[i] = numbers[end];
    numbers[end] = value;
    end += flag(value < pivot) | (flag(value === pivot) & withEquals);
  }
  return end;
}

function numberAtRank(numbers: Doubles, count: int, rank: int): number {
  let from = 0;
  let to = count;
  for (let round = 1; to - from > 1; round++) {
    // A pivot from a changing place keeps any pattern in the data from making every round a poor one.
    const pivot = numbers[from + ((times(round, -0x61c8864f) >>> 1) % (to - from))];
    const smallerEnd = moveForward(numbers, from, to, pivot, 0);
    if (rank < smallerEnd) {
      to = smallerEnd;
    } else {
      from = smallerEnd > from ? smallerEnd : moveForward(numbers, from, to, pivot, 1);
      if (from > rank) break;
    }
  }
  return numbers[rank];
}

/** The number that would be at `rank` if they were sorted. It moves the smaller ones before it, and the larger after. */
export function selectRank(heap: Memory, numbers: Doubles, count: int, rank: int): number {
  return numberAtRank(numbers, count, rank);
}

/** Copies a state's doubles, and counts them. It is -1 if it has other chunks, or more doubles than `room`. */
function copyDoubles(view: View, start: int, end: int, numbers: Doubles, room: int): int {
  let count = 0;
  for (let at = start; at < end;) {
    const length = view.getInt32(at + 8, true);
    if (view.getInt32(at, true) !== DOUBLES || count + (length >> 3) > room) return -1;
    const chunkEnd = at + HEAD_BYTES + length;
    for (at += HEAD_BYTES; at < chunkEnd; at += 8) numbers[count++] = view.getFloat64(at, true);
  }
  return count;
}

/** The mean of two decimals, or NaN if it may have more digits than a double keeps. */
function shortMean(a: number, b: number): number {
  for (let power = 1.0; Math.max(Math.abs(a), Math.abs(b)) * power < 1e13 && power < 1e20; power *= 10) {
    const unitsA = Math.floor(a * power + 0.5);
    const unitsB = Math.floor(b * power + 0.5);
    if (unitsA / power === a && unitsB / power === b) return (unitsA + unitsB) / (2 * power);
  }
  return NaN;
}

/** The median of each state. It is NaN for one that has no numbers, or needs more than doubles in memory. */
export function findMedians(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  size: int,
  numbers: Doubles,
  room: int,
  medians: Doubles,
): void {
  for (let group = 0; group < size; group++) {
    const count = copyDoubles(heap.view, starts[group], ends[group], numbers, room);
    medians[group] = NaN;
    if (count <= 0) continue;
    const rank = (count - 1) >> 1;
    const low = numberAtRank(numbers, count, rank);
    let high = (count & 1) === 1 ? low : Infinity;
    for (let i = rank + 1; (count & 1) === 0 && i < count; i++) high = Math.min(high, numbers[i]);
    medians[group] = shortMean(low, high);
  }
}

/** Adds to `counts` how many numbers are below `value`, and how many equal it. */
export function countAround(heap: Memory, numbers: Doubles, count: int, value: number, counts: Doubles): void {
  let below = 0;
  let equal = 0;
  for (let i = 0; i < count; i++) {
    below += flag(numbers[i] < value);
    equal += flag(numbers[i] === value);
  }
  counts[0] += below;
  counts[1] += equal;
}
