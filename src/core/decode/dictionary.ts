import { withRoom } from '../arrays';
import { decodeRange, encodeUtf8 } from '../format/encoding/utf8';
import { SLACK } from '../format/scan/block';
import { prefetch } from '../prefetch';
import type { MarginOf } from './fieldCells';

/** Each entry starts with two words: its code and its length in bytes. */
const HEADER = 2;
/** Past this many entries, lookups mostly wait for memory. */
const LARGE = 2 ** 14;
const AHEAD = 512;
/** Scratch space for one batch of lookups. */
const hashes = new Int32Array(AHEAD);
const places = new Int32Array(AHEAD);
/** Bytes are handled in groups of four words. Most keys are one group, so their length causes no branch to mispredict. */
const GROUP = 16;
/** For each length up to a group, four masks that keep just that many bytes. */
const MASKS = new Int32Array(
  Uint8Array.from({ length: GROUP * (GROUP + 1) }, (_, i) => (i % GROUP < Math.floor(i / GROUP) ? 0xff : 0)).buffer,
);

/** Numbers distinct byte strings in order of first appearance. Code 0 is always the empty one. */
export class Dictionary {
  size = 0;
  /** Pairs of a hash and where that entry's bytes start in `words`, by open addressing. */
  private slots = new Int32Array(2 * 256);
  /** The entries, padded with zeros to whole groups. */
  private words = new Int32Array(256);
  private wordCount = 0;
  private firstWords = new Int32Array(32);
  private cachedBytes = new Uint8Array(this.words.buffer);

  constructor() {
    this.codeOf(new DataView(new ArrayBuffer(SLACK)), 0, 0);
  }

  /** All entries' bytes; `startOf` and `lengthOf` point into it. */
  get bytes(): Uint8Array {
    if (this.cachedBytes.buffer !== this.words.buffer) this.cachedBytes = new Uint8Array(this.words.buffer);
    return this.cachedBytes;
  }

  startOf(code: number): number {
    return 4 * this.firstWords[code];
  }

  lengthOf(code: number): number {
    return this.words[this.firstWords[code] - 1];
  }

  text(code: number, decode?: (bytes: Uint8Array) => string): string {
    const start = this.startOf(code);
    return decodeRange(this.bytes, start, start + this.lengthOf(code), decode);
  }

  codeOfText(text: string): number {
    const bytes = encodeUtf8(text + '\0'.repeat(SLACK));
    return this.codeOf(new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length - SLACK);
  }

  /** Makes room for `count` more short entries at once, which saves growing step by step. */
  expect(count: number): void {
    this.words = withRoom(this.words, this.wordCount + count * (HEADER + 4));
    this.firstWords = withRoom(this.firstWords, this.size + count);
    const slots = 2 ** Math.ceil(Math.log2(3 * (this.size + count)));
    if (slots > this.slots.length) this.growSlots(slots);
  }

  /** Adds every entry of `other` less its margins, and returns their codes here. A negative margin gives code 0. */
  absorb(other: Dictionary, marginOf?: MarginOf): Uint32Array {
    const [starts, ends, codes] = [0, 1, 2].map(() => new Uint32Array(other.size));
    for (let code = 0; code < other.size; code++) {
      const start = other.startOf(code);
      const end = start + other.lengthOf(code);
      const margin = marginOf?.(other.bytes, start, end) ?? 0;
      if (margin < 0) continue;
      starts[code] = start + margin;
      ends[code] = end - margin;
    }
    if (this.size === 1) this.expect(other.size);
    this.encodeAll(new DataView(other.words.buffer), starts, ends, codes);
    return codes;
  }

  /** Fills `codes` with the code of each range of `view`. */
  encodeAll(view: DataView, starts: Uint32Array, ends: Uint32Array, codes: Uint32Array): void {
    for (let first = 0; first < codes.length; first += AHEAD) {
      const count = Math.min(AHEAD, codes.length - first);
      for (let i = 0; i < count; i++) hashes[i] = hashOf(view, starts[first + i], ends[first + i]);
      if (this.size > LARGE) this.prefetchEntries(count);
      for (let i = 0; i < count; i++) codes[first + i] = this.find(view, starts[first + i], ends[first + i], hashes[i]);
    }
  }

  /** The codes of `count` keys of up to 16 bytes. `write` puts one in place and returns its length. */
  encodeMade(count: number, write: (view: DataView, at: number, index: number) => number): Uint32Array {
    const codes = new Uint32Array(count);
    const view = new DataView(new ArrayBuffer(GROUP * Math.min(count, AHEAD) + SLACK));
    const starts = Uint32Array.from({ length: Math.min(count, AHEAD) }, (_, i) => GROUP * i);
    const ends = starts.slice();
    for (let first = 0; first < count; first += AHEAD) {
      const some = codes.subarray(first, first + AHEAD);
      for (let i = 0; i < some.length; i++) ends[i] = starts[i] + write(view, starts[i], first + i);
      this.encodeAll(view, starts, ends, some);
    }
    return codes;
  }

  /** The code of some bytes, added if new. `view` must reach SLACK bytes past `end`. */
  codeOf(view: DataView, start: number, end: number): number {
    return this.find(view, start, end, hashOf(view, start, end));
  }

  private prefetchEntries(count: number): void {
    const { slots, words } = this;
    const mask = slots.length - 2;
    for (let i = 0; i < count; i++) places[i] = (hashes[i] << 1) & mask;
    prefetch(slots, places, 0, count);
    for (let i = 0; i < count; i++) {
      let slot = (hashes[i] << 1) & mask;
      while (slots[slot] !== hashes[i] && slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      places[i] = slots[slot + 1];
    }
    prefetch(words, places, 0, count);
  }

  private find(view: DataView, start: number, end: number, hash: number): number {
    const { slots, words } = this;
    const length = end - start;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const first = slots[slot + 1];
      if (first === 0) return this.add(view, start, length, slot, hash);
      if (slots[slot] !== hash) continue;
      let difference = words[first - 1] ^ length;
      for (let at = 0, word = first; difference === 0; word += 4) {
        const masks = 4 * Math.min(GROUP, length - at);
        difference =
          (words[word] ^ (view.getInt32(start + at, true) & MASKS[masks])) |
          (words[word + 1] ^ (view.getInt32(start + at + 4, true) & MASKS[masks + 1])) |
          (words[word + 2] ^ (view.getInt32(start + at + 8, true) & MASKS[masks + 2])) |
          (words[word + 3] ^ (view.getInt32(start + at + 12, true) & MASKS[masks + 3]));
        if (difference === 0 && (at += GROUP) >= length) return words[first - HEADER];
      }
    }
  }

  private add(view: DataView, start: number, length: number, slot: number, hash: number): number {
    const code = this.size++;
    const count = 4 * Math.max(1, Math.ceil(length / GROUP));
    const first = this.wordCount + HEADER;
    this.wordCount = first + count;
    // With slack, so that any part of an entry can be looked up in another dictionary.
    if (this.wordCount + SLACK / 4 > this.words.length) this.words = withRoom(this.words, this.wordCount + SLACK / 4);
    if (this.size > this.firstWords.length) this.firstWords = withRoom(this.firstWords, this.size);
    const { words, slots } = this;
    words[first - HEADER] = code;
    words[first - 1] = length;
    for (let i = 0; 4 * i < length; i++)
      words[first + i] = view.getInt32(start + 4 * i, true) & MASKS[4 * Math.min(4, length - 4 * i)];
    this.firstWords[code] = first;
    slots[slot] = hash;
    slots[slot + 1] = first;
    if (this.size * 3 > slots.length) this.growSlots(2 * slots.length);
    return code;
  }

  private growSlots(length: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  do {
    const masks = 4 * Math.min(GROUP, end - at);
    hash = Math.imul(hash ^ (view.getInt32(at, true) & MASKS[masks]), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (view.getInt32(at + 4, true) & MASKS[masks + 1]), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (view.getInt32(at + 8, true) & MASKS[masks + 2]), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (view.getInt32(at + 12, true) & MASKS[masks + 3]), 0xc2b2ae35);
    hash ^= hash >>> 16;
  } while ((at += GROUP) < end);
  return hash;
}
