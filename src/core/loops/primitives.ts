// All that a `.loops.ts` file may use. primitives.as has the same for WebAssembly, and a test holds the two equal.

/** A whole number of 32 bits. In WebAssembly it wraps around and divides without a fraction, so loops rely on neither. */
export type int = number;
/** In WebAssembly a list is only its address, so loops are told lengths, and never reach past an end. */
export type Ints = Int32Array;
export type Doubles = Float64Array;
export type Bytes = Uint8Array;
/** In WebAssembly it is always the heap's. */
export type View = DataView;

/** What loops see of a heap. */
export interface Memory {
  readonly bytes: Bytes;
  readonly view: View;
  readonly words: Ints;
}

export function flag(isTrue: boolean): int {
  return +isTrue;
}

/** The lowest 32 bits of a double's whole part, which must be below 2 to the power of 63. */
export function toInt(value: number): int {
  return value | 0;
}

/** The lowest 32 bits of a product. */
export function times(a: int, b: int): int {
  return Math.imul(a, b);
}

export function least(a: int, b: int): int {
  return Math.min(a, b);
}

export function most(a: int, b: int): int {
  return Math.max(a, b);
}

/** How many of the lowest bits are 0. One bit must be set. */
export function trailingZeros(bits: int): int {
  return 31 - Math.clz32(bits & -bits);
}

/** The first index from `from` on that has `value`, or else `to`. */
export function findByte(list: Bytes, value: int, from: int, to: int): int {
  let at = from;
  while (at < to && list[at] !== value) at++;
  return at;
}

export function countByte(list: Bytes, value: int, length: int): int {
  let count = 0;
  for (let at = 0; at < length; at++) count += +(list[at] === value);
  return count;
}

/** Copies a range of the heap to a place that it does not overlap, and writes nothing past the copy's end. */
export function copyBytes(heap: Memory, start: int, end: int, target: int): void {
  const { bytes } = heap;
  if (end - start > 24) bytes.copyWithin(target, start, end);
  else for (let at = start; at < end; at++) bytes[target + at - start] = bytes[at];
}

// The functions below work on groups of 16 bytes, and may read that many past the end of a range.
// Most keys are one group, so their length causes no branch to mispredict.

/** For each length up to a group, four masks that keep just that many bytes. */
const MASKS = new Int32Array(Uint8Array.from({ length: 16 * 17 }, (_, i) => (i % 16 < i >> 4 ? 0xff : 0)).buffer);
/** Each word of a group is mixed with a factor of its own. */
const FACTORS = Int32Array.of(0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f);

/** One word of a range's bytes, with zeros past their end. */
function paddedWord(view: View, start: int, length: int, word: int): int {
  return view.getInt32(start + 4 * word, true) & MASKS[4 * Math.min(16, length - 16 * (word >> 2)) + (word & 3)];
}

/** How many words some bytes take, when zeros fill up their last group. Even no bytes take one group. */
export function paddedWordCount(length: int): int {
  return length === 0 ? 4 : 4 * ((length + 15) >> 4);
}

export function hashBytes(view: View, start: int, length: int): int {
  const count = paddedWordCount(length);
  let hash = length;
  for (let first = 0; first < 4; first++) {
    const factor = FACTORS[first];
    let lane = factor;
    for (let word = first; word < count; word += 4) {
      lane = Math.imul(lane ^ paddedWord(view, start, length, word), factor);
      lane ^= lane >>> 15;
    }
    hash = (hash + Math.imul(lane, factor)) | 0;
  }
  hash = Math.imul(hash ^ (hash >>> 16), FACTORS[0]);
  return hash ^ (hash >>> 16);
}

export function areSameBytes(view: View, start: int, otherStart: int, length: int): boolean {
  for (let word = 0; 4 * word < length; word++)
    if (paddedWord(view, start, length, word) !== paddedWord(view, otherStart, length, word)) return false;
  return true;
}

export function copyPadded(view: View, start: int, length: int, words: Ints, first: int): void {
  const count = paddedWordCount(length);
  for (let word = 0; word < count; word++) words[first + word] = paddedWord(view, start, length, word);
}

/** Whether `words` hold what `copyPadded` would put there. */
export function equalsPadded(view: View, start: int, length: int, words: Ints, first: int): boolean {
  for (let at = start, word = first; at < start + length; at += 16, word += 4) {
    const masks = 4 * Math.min(16, start + length - at);
    const differences =
      (words[word] ^ (view.getInt32(at, true) & MASKS[masks])) |
      (words[word + 1] ^ (view.getInt32(at + 4, true) & MASKS[masks + 1])) |
      (words[word + 2] ^ (view.getInt32(at + 8, true) & MASKS[masks + 2])) |
      (words[word + 3] ^ (view.getInt32(at + 12, true) & MASKS[masks + 3]));
    if (differences !== 0) return false;
  }
  return true;
}
