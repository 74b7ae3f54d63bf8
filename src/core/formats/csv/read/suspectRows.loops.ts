import { int, Ints, Memory, times } from '../../../loops/primitives';

export const LOWER_CASE = 0x20202020;
export const QUOTE = 0x22;
/** The table of beginnings has this many slots. */
export const SLOTS = 4096;

export function slotOf(word: int): int {
  return times(word, -0x61c8864f) >>> 20;
}

/** The next row whose first filled cell begins like one of `words`. */
export function nextBeginning(heap: Memory, starts: Ints, from: int, count: int, words: Ints, delimiter: int): int {
  let row = from;
  for (; row < count; row++) {
    let at = starts[row];
    while (heap.bytes[at] === QUOTE || heap.bytes[at] === delimiter) at++;
    const word = heap.view.getInt32(at, true) | LOWER_CASE;
    if (words[slotOf(word)] === word) break;
  }
  return row;
}
