// A table by open addressing. `slots` are pairs of a hash and where that entry's bytes start in `words`, and `mask`
// keeps an index within them. `counts` has the number of entries, and of the words that they take.
import {
  areSameBytes,
  copyPadded,
  equalsPadded,
  int,
  Ints,
  least,
  Memory,
  paddedWordCount,
  View,
} from '../loops/primitives';

/** Each entry starts with two words: its code and its length in bytes. */
export const HEADER = 2;
/** Past this many entries, lookups mostly wait for memory. */
const LARGE = 16384;
const AHEAD = 256;

/** The slot that has these bytes, or else the free one where they belong. */
export function findSlot(view: View, start: int, length: int, hash: int, slots: Ints, mask: int, words: Ints): int {
  let slot = (hash << 1) & mask;
  for (let first = slots[slot + 1]; first !== 0; first = slots[slot + 1]) {
    if (slots[slot] === hash && words[first - 1] === length && equalsPadded(view, start, length, words, first)) break;
    slot = (slot + 2) & mask;
  }
  return slot;
}

export function fillSlot(
  view: View,
  start: int,
  length: int,
  hash: int,
  slots: Ints,
  slot: int,
  words: Ints,
  counts: Ints,
): void {
  const first = counts[1] + HEADER;
  words[first - HEADER] = counts[0];
  words[first - 1] = length;
  copyPadded(view, start, length, words, first);
  slots[slot] = hash;
  slots[slot + 1] = first;
  counts[0] += 1;
  counts[1] = first + paddedWordCount(length);
}

/**
 * There is no prefetch instruction, only reads. A processor overlaps slow reads as far as it can look ahead, so a loop
 * that does nothing else gets through them several times as fast. The result keeps the compiler from dropping them.
 */
function prefetch(hashes: Ints, from: int, to: int, slots: Ints, mask: int, words: Ints): int {
  let all = 0;
  for (let row = from; row < to; row++) all ^= slots[(hashes[row] << 1) & mask];
  for (let row = from; row < to; row++) all ^= words[slots[((hashes[row] << 1) & mask) + 1]];
  return all;
}

/**
 * Replaces each hash from `from` on by its cell's code. With a `mostEntries` of -1, a new cell gets -1 too. Otherwise
 * it is added, unless there is no room for it. Returns the row at which it has stopped.
 */
export function findCodes(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  hashes: Ints,
  from: int,
  count: int,
  slots: Ints,
  mask: int,
  words: Ints,
  counts: Ints,
  mostEntries: int,
  mostWords: int,
): int {
  const view = heap.view;
  for (let first = from; first < count; first += AHEAD) {
    const to = least(first + AHEAD, count);
    if (counts[0] > LARGE) counts[2] = prefetch(hashes, first, to, slots, mask, words);
    for (let row = first; row < to; row++) {
      const start = starts[row];
      const length = ends[row] - start;
      const slot = findSlot(view, start, length, hashes[row], slots, mask, words);
      if (slots[slot + 1] === 0) {
        if (mostEntries < 0) {
          hashes[row] = -1;
          continue;
        }
        if (counts[0] >= mostEntries || counts[1] + HEADER + paddedWordCount(length) > mostWords) return row;
        fillSlot(view, start, length, hashes[row], slots, slot, words, counts);
      }
      hashes[row] = words[slots[slot + 1] - HEADER];
    }
  }
  return count;
}

export function moveSlots(old: Ints, oldLength: int, slots: Ints, mask: int): void {
  for (let from = 0; from < oldLength; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
}

/** The ranges of entries that have been copied into the heap from `start` on. */
export function locateEntries(heap: Memory, start: int, count: int, starts: Ints, ends: Ints): void {
  let at = start;
  for (let i = 0; i < count; i++) {
    const length = heap.words[(at >> 2) + 1];
    starts[i] = at + 4 * HEADER;
    ends[i] = at + 4 * HEADER + length;
    at += 4 * (HEADER + paddedWordCount(length));
  }
}

/**
 * Replaces each hash by a code, among the cells of one batch, and returns how many codes there are. No bytes are copied:
 * each slot, which starts as 0, gets one more than a code, and `firstRows` the first row with that code.
 */
export function numberDistinct(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  hashes: Ints,
  count: int,
  slots: Ints,
  mask: int,
  firstRows: Ints,
): int {
  let size = 0;
  for (let row = 0; row < count; row++) {
    const hash = hashes[row];
    const length = ends[row] - starts[row];
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const first = firstRows[slots[slot + 1] - 1];
      if (ends[first] - starts[first] === length && areSameBytes(heap.view, starts[row], starts[first], length)) break;
    }
    if (slots[slot + 1] === 0) {
      firstRows[size] = row;
      size++;
      slots[slot] = hash;
      slots[slot + 1] = size;
    }
    hashes[row] = slots[slot + 1] - 1;
  }
  return size;
}
