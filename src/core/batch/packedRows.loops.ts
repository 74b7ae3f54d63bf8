// packedRows.ts describes a packed row. `places` are where the rows start, and a `headWord` counts from there.
import { copyBytes, Doubles, int, Ints, Memory } from '../loops/primitives';

/** The lowest bit of an origin marks a record with a stray quote, whose index is longer. */
function indexLength(cellCount: int, origin: int): int {
  return cellCount === 0 ? 0 : 1 + (cellCount << (origin & 1));
}

export function addRecordSizes(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  cellCounts: Ints,
  origins: Ints,
  count: int,
  sizes: Ints,
): void {
  for (let row = 0; row < count; row++)
    sizes[row] += 4 * indexLength(cellCounts[row], origins[row]) + ends[row] - starts[row];
}

/** A cell that lies in its row's record is not copied. That also lets the writer see that it is unchanged. */
export function addCellSizes(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  ownStarts: Ints,
  ownEnds: Ints,
  count: int,
  sizes: Ints,
): void {
  for (let row = 0; row < count; row++)
    if (starts[row] < ownStarts[row] || ends[row] > ownEnds[row]) sizes[row] += ends[row] - starts[row];
}

/** Rounds each size up to whole words, and leaves where each bucket starts in `next`. Returns the total. */
export function measureBuckets(
  heap: Memory,
  sizes: Ints,
  buckets: Ints,
  count: int,
  next: Ints,
  bucketCount: int,
): number {
  let total = 0.0;
  for (let row = 0; row < count; row++) {
    const size = (sizes[row] + 3) & ~3;
    sizes[row] = size;
    next[buckets[row]] += size;
    total += size;
  }
  for (let bucket = 0, at = 0; bucket < bucketCount; bucket++) {
    const size = next[bucket];
    next[bucket] = at;
    at += size;
  }
  return total;
}

/** Gives each row its place and writes its length there. It leaves where each bucket ends in `next`. */
export function placeRows(
  heap: Memory,
  sizes: Ints,
  buckets: Ints,
  count: int,
  start: int,
  next: Ints,
  places: Ints,
): void {
  for (let row = 0; row < count; row++) {
    const bucket = buckets[row];
    const place = start + next[bucket];
    places[row] = place;
    heap.words[place >> 2] = sizes[row];
    next[bucket] += sizes[row];
  }
}

export function packPositions(heap: Memory, positions: Doubles, places: Ints, count: int): void {
  for (let row = 0; row < count; row++) heap.view.setFloat64(places[row] + 4, positions[row], true);
}

/** `filled` follows how far each row has been written. `shifts` turn a place in a record into one in its packed row. */
export function packRecords(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  indexes: Ints,
  cellCounts: Ints,
  origins: Ints,
  count: int,
  places: Ints,
  headWord: int,
  filled: Ints,
  shifts: Ints,
): void {
  const words = heap.words;
  for (let row = 0; row < count; row++) {
    const place = places[row];
    const head = (place >> 2) + headWord;
    const start = starts[row];
    const end = ends[row];
    const index = 4 * indexes[row];
    const indexBytes = 4 * indexLength(cellCounts[row], origins[row]);
    const at = filled[row] + indexBytes;
    words[head] = origins[row];
    words[head + 1] = cellCounts[row];
    words[head + 2] = end - start;
    copyBytes(heap, index, index + indexBytes, place + at - indexBytes);
    copyBytes(heap, start, end, place + at);
    filled[row] = at + end - start;
    shifts[row] = at - start;
  }
}

export function packCells(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  origins: Ints,
  ownStarts: Ints,
  ownEnds: Ints,
  count: int,
  places: Ints,
  headWord: int,
  filled: Ints,
  shifts: Ints,
): void {
  const words = heap.words;
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const end = ends[row];
    let at = start + shifts[row];
    if (start < ownStarts[row] || end > ownEnds[row]) {
      at = filled[row];
      filled[row] = at + end - start;
      copyBytes(heap, start, end, places[row] + at);
    }
    const head = (places[row] >> 2) + headWord;
    words[head] = at;
    words[head + 1] = at + end - start;
    words[head + 2] = origins[row];
  }
}

export function countPackedRows(heap: Memory, start: int, end: int): int {
  let count = 0;
  for (let at = start; at < end; at += heap.words[at >> 2]) count++;
  return count;
}

export function listPackedRows(heap: Memory, start: int, count: int, places: Ints): void {
  for (let row = 0, at = start; row < count; row++) {
    places[row] = at;
    at += heap.words[at >> 2];
  }
}

export function unpackPositions(heap: Memory, places: Ints, count: int, positions: Doubles): void {
  for (let row = 0; row < count; row++) positions[row] = heap.view.getFloat64(places[row] + 4, true);
}

export function unpackRanges(
  heap: Memory,
  places: Ints,
  count: int,
  headWord: int,
  starts: Ints,
  ends: Ints,
  origins: Ints,
): void {
  const words = heap.words;
  for (let row = 0; row < count; row++) {
    const place = places[row];
    const head = (place >> 2) + headWord;
    starts[row] = place + words[head];
    ends[row] = place + words[head + 1];
    origins[row] = words[head + 2];
  }
}

export function unpackIndexes(
  heap: Memory,
  places: Ints,
  count: int,
  headWord: int,
  indexWord: int,
  starts: Ints,
  ends: Ints,
  indexes: Ints,
  cellCounts: Ints,
  origins: Ints,
): void {
  const words = heap.words;
  for (let row = 0; row < count; row++) {
    const first = places[row] >> 2;
    const origin = words[first + headWord];
    const cellCount = words[first + headWord + 1];
    const start = 4 * (first + indexWord + indexLength(cellCount, origin));
    origins[row] = origin;
    cellCounts[row] = cellCount;
    indexes[row] = first + indexWord;
    starts[row] = start;
    ends[row] = start + words[first + headWord + 2];
  }
}

/** Returns the total of the sizes. This loop also has the processor fetch many scattered rows at once. */
export function measurePackedRows(heap: Memory, places: Ints, count: int, sizes: Ints): number {
  let total = 0.0;
  for (let row = 0; row < count; row++) {
    sizes[row] = heap.words[places[row] >> 2];
    total += sizes[row];
  }
  return total;
}

/** Copies the rows one after another from `target` on, and changes `places` to those of the copies. */
export function gatherPackedRows(heap: Memory, places: Ints, sizes: Ints, count: int, target: int): void {
  for (let row = 0, at = target; row < count; row++) {
    copyBytes(heap, places[row], places[row] + sizes[row], at);
    places[row] = at;
    at += sizes[row];
  }
}
