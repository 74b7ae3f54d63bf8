import { Bytes, flag, int, Ints, Memory } from '../../loops/primitives';
import { characterLength, codePointAt } from '../../text/encoding/utf8.loops';

export const LONGEST_NUMBER = 40;
/** The table of weights has two bytes for each character below this. The second is 0 where there is only one weight. */
export const WEIGHED_CHARACTERS = 0xa000;
/** As a first weight: only the collator can place the character. It is 0 for one that has not been looked at yet. */
export const NO_WEIGHT = 255;

function isDigit(byte: int): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** Writes the key of a text, and returns where it ends. It is -1 if the text has no key. */
function writeKey(bytes: Bytes, start: int, end: int, weights: Bytes, target: int): int {
  let next = target;
  for (let at = start; at < end;) {
    let code = bytes[at];
    if (isDigit(code)) {
      let digitsEnd = at;
      while (digitsEnd < end && isDigit(bytes[digitsEnd])) digitsEnd++;
      while (at < digitsEnd && bytes[at] === 0x30) at++;
      if (digitsEnd - at > LONGEST_NUMBER) return -1;
      bytes[next++] = weights[2 * code] + digitsEnd - at;
      if (((digitsEnd - at) & 1) === 1) bytes[next++] = 1 + bytes[at++] - 0x30;
      for (; at < digitsEnd; at += 2) bytes[next++] = 1 + 10 * (bytes[at] - 0x30) + bytes[at + 1] - 0x30;
      continue;
    }
    const length = characterLength(bytes, at);
    if (length === 0) return -1;
    if (length > 1) code = codePointAt(bytes, at, length);
    at += length;
    const weight = code < WEIGHED_CHARACTERS ? weights[2 * code] : NO_WEIGHT;
    if (weight === 0 || weight === NO_WEIGHT) return -1;
    bytes[next++] = weight;
    if (weights[2 * code + 1] !== 0) bytes[next++] = weights[2 * code + 1];
  }
  return next;
}

/**
 * Writes each text's key and four zeros, from `target` on. Each takes at most twice its text's bytes, and four more.
 * It lists the rows that have a key in `keyed` and counts them, and flags those that are filled but have none.
 */
export function writeKeys(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  count: int,
  weights: Bytes,
  target: int,
  keyStarts: Ints,
  keyed: Ints,
  hasNoKey: Bytes,
): int {
  let keyedCount = 0;
  for (let row = 0, next = target; row < count; row++) {
    const end = writeKey(heap.bytes, starts[row], ends[row], weights, next);
    hasNoKey[row] = flag(end < 0);
    if (end <= next) continue;
    heap.view.setInt32(end, 0, true);
    keyStarts[row] = next;
    keyed[keyedCount++] = row;
    next = end + 4;
  }
  return keyedCount;
}

function insertionSort(words: Ints, rows: Ints, from: int, to: int): void {
  for (let i = from + 1; i < to; i++) {
    const word = words[i];
    const row = rows[i];
    let at = i;
    for (; at > from && words[at - 1] > word; at--) {
      words[at] = words[at - 1];
      rows[at] = rows[at - 1];
    }
    words[at] = word;
    rows[at] = row;
  }
}

/** Sorts by one byte of the words, as signed numbers. `spare` has room for both lists, and `next` for 256 counts. */
function sortByByte(words: Ints, rows: Ints, from: int, to: int, shift: int, spare: Ints, next: Ints): void {
  const sign = shift === 24 ? 0x80 : 0;
  for (let digit = 0; digit < 256; digit++) next[digit] = 0;
  for (let i = from; i < to; i++) next[((words[i] >> shift) & 0xff) ^ sign] += 1;
  for (let digit = 0, at = from; digit < 256; digit++) {
    const size = next[digit];
    next[digit] = at;
    at += size;
  }
  for (let i = from; i < to; i++) {
    const digit = ((words[i] >> shift) & 0xff) ^ sign;
    const at = next[digit];
    next[digit] = at + 1;
    spare[2 * at] = words[i];
    spare[2 * at + 1] = rows[i];
  }
  for (let i = from; i < to; i++) {
    words[i] = spare[2 * i];
    rows[i] = spare[2 * i + 1];
  }
}

/** Four bytes of a key as a number that compares as they do. */
function wordAt(bytes: Bytes, at: int): int {
  return ((bytes[at] ^ 0x80) << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/**
 * Sorts `rows` by the first word of each key, then each run of equal words by the next. It sets `tied` where a key equals
 * the one before it. `spare` needs room for twice the rows, and `runs` for that and three more.
 */
export function sortByWords(
  heap: Memory,
  keyStarts: Ints,
  rows: Ints,
  count: int,
  words: Ints,
  spare: Ints,
  next: Ints,
  runs: Ints,
  tied: Bytes,
): void {
  runs[0] = 0;
  runs[1] = count;
  runs[2] = 0;
  for (let top = 0; top >= 0; top -= 3) {
    const from = runs[top];
    const to = runs[top + 1];
    const depth = runs[top + 2];
    let differing = 0;
    for (let i = from; i < to; i++) {
      words[i] = wordAt(heap.bytes, keyStarts[rows[i]] + depth);
      differing |= words[i] ^ words[from];
    }
    if (to - from <= 48) insertionSort(words, rows, from, to);
    for (let shift = 0; to - from > 48 && shift < 32; shift += 8)
      if (((differing >> shift) & 0xff) !== 0) sortByByte(words, rows, from, to, shift, spare, next);
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && words[end] === words[start]) end++;
      if (end - start === 1) continue;
      if ((words[start] & 0xff) === 0) {
        for (let i = start + 1; i < end; i++) tied[i] = 1;
        continue;
      }
      runs[top] = start;
      runs[top + 1] = end;
      runs[top + 2] = depth + 4;
      top += 3;
    }
  }
}

/** Ranks the rows from `from` up to `to` of those that are sorted, after `size` ranks. Returns how many there are then. */
export function rankSorted(heap: Memory, sorted: Ints, tied: Bytes, from: int, to: int, size: int, ranks: Ints): int {
  let rank = size;
  for (let i = from; i < to; i++) {
    rank += 1 - tied[i];
    ranks[sorted[i]] = rank;
  }
  return rank;
}
