import { withRoom } from '../../arrays';
import { characterLength, codePointAt } from '../../text/encoding/utf8';
import type { Cells } from '../cells';
import { Alphabet, LONGEST_NUMBER } from './alphabet';
import { PairSorter } from './pairSorter';

let sharedKeys: Keys | undefined;

export interface KeyedOrder {
  sorted: Int32Array;
  /** It is 1 where a key equals the one before it. */
  tied: Uint8Array;
  /** The rows whose texts only the collator can place. */
  others: number[];
}

/**
 * Sorts texts as the English collator's first level does, without asking it about each pair. Each text becomes a key
 * whose bytes compare as it does: a weight for each character, and for each run of digits its length and its value.
 */
export function sortByKeys({ heap, starts, ends, count }: Cells): KeyedOrder {
  const keys = (sharedKeys ??= new Keys()).clear();
  const others: number[] = [];
  const places = heap.ints(count);
  let keyed = 0;
  for (let row = 0; row < count; row++) {
    if (starts[row] === ends[row]) continue;
    const place = keys.add(row, heap.bytes, starts[row], ends[row]);
    if (place < 0) others.push(row);
    else places[keyed++] = place;
  }
  const sorted = places.subarray(0, keyed);
  const { buffer, byteOffset } = heap.ints(keyed);
  const tied = sortKeys(keys.words, sorted, new Uint32Array(buffer, byteOffset, keyed));
  for (let i = 0; i < keyed; i++) sorted[i] = keys.words[sorted[i] - 1];
  return { sorted, tied, others };
}

/** Keys stored one after another: a word with the text's id, then the key in words, ending in a zero byte. */
class Keys {
  words = new Uint32Array(1024);
  private length = 0;
  private scratch = new Uint8Array(256);
  private readonly alphabet = new Alphabet();

  clear(): this {
    this.length = 0;
    return this;
  }

  /** Returns where the key starts, or -1 if the text has no key. */
  add(id: number, bytes: Uint8Array, start: number, end: number): number {
    const { ascii: weights } = this.alphabet;
    const key = (this.scratch = withRoom(this.scratch, 2 * (end - start) + 8));
    let length = 0;
    for (let at = start; at < end;) {
      if (bytes[at] >= 0x80) {
        const size = characterLength(bytes, at);
        const own = size === 2 || size === 3 ? this.alphabet.weightsOf(codePointAt(bytes, at, size)) : [];
        if (own.length === 0) return -1;
        for (let i = 0; i < own.length; i++) key[length++] = own[i];
        at += size;
        continue;
      }
      const weight = weights[bytes[at]];
      if (weight === 0) return -1;
      if (weight !== weights[0x30]) {
        key[length++] = weight;
        at++;
        continue;
      }
      let digitsEnd = at;
      while (digitsEnd < end && bytes[digitsEnd] >= 0x30 && bytes[digitsEnd] <= 0x39) digitsEnd++;
      while (at < digitsEnd && bytes[at] === 0x30) at++;
      if (digitsEnd - at > LONGEST_NUMBER) return -1;
      key[length++] = weight + digitsEnd - at;
      if ((digitsEnd - at) & 1) key[length++] = 1 + bytes[at++] - 0x30;
      for (; at < digitsEnd; at += 2) key[length++] = 1 + 10 * (bytes[at] - 0x30) + bytes[at + 1] - 0x30;
    }
    key[length] = key[length + 1] = key[length + 2] = key[length + 3] = 0;
    const words = (this.words = withRoom(this.words, this.length + (length >>> 2) + 2));
    words[this.length++] = id;
    const place = this.length;
    for (let i = 0; i <= length; i += 4)
      words[this.length++] = (key[i] << 24) | (key[i + 1] << 16) | (key[i + 2] << 8) | key[i + 3];
    return place;
  }
}

/** Sorts by the first word of each key, then each run of equal words by the next. */
function sortKeys(words: Uint32Array, places: Int32Array, keys: Uint32Array): Uint8Array {
  const tied = new Uint8Array(places.length);
  const sorter = new PairSorter(keys, places);
  const runs = [0, places.length, 0];
  while (runs.length > 0) {
    const depth = runs.pop()!;
    const to = runs.pop()!;
    const from = runs.pop()!;
    for (let i = from; i < to; i++) keys[i] = words[places[i] + depth];
    sorter.sort(from, to);
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && keys[end] === keys[start]) end++;
      if (end - start === 1) continue;
      if ((keys[start] & 0xff) === 0) tied.fill(1, start + 1, end);
      else runs.push(start, end, depth + 1);
    }
  }
  return tied;
}
