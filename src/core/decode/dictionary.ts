import { withRoom } from '../arrays';
import { decodeRange, encodeUtf8 } from '../format/encoding/utf8';
import { SLACK } from '../format/scan/block';

/** Each entry starts with two words: its code and its length in bytes. */
const HEADER = 2;
/** Past this many entries, lookups mostly wait for memory. */
const LARGE = 2 ** 14;
const AHEAD = 64;

/** Numbers distinct byte strings in order of first appearance. Code 0 is always the empty one. */
export class Dictionary {
  size = 0;
  /** Keeps the compiler from dropping the reads that only bring entries into the cache. */
  touched = 0;
  /** Pairs of a hash and where that entry's bytes start in `words`, by open addressing. */
  private slots = new Int32Array(2 * 64);
  /** The entries, padded with zeros to whole words so that they compare a word at a time. */
  private words = new Int32Array(256);
  private wordCount = 0;
  private firstWords = new Int32Array(32);
  private cachedBytes = new Uint8Array(this.words.buffer);

  constructor() {
    this.codeOf(new DataView(new ArrayBuffer(4)), 0, 0);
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

  /** Adds every entry of `other`, and returns their codes here. */
  absorb(other: Dictionary): Uint32Array {
    const [starts, ends, codes] = [0, 1, 2].map(() => new Uint32Array(other.size));
    for (let code = 0; code < other.size; code++)
      ends[code] = (starts[code] = other.startOf(code)) + other.lengthOf(code);
    this.encodeAll(new DataView(other.words.buffer), starts, ends, codes);
    return codes;
  }

  /** Fills `codes` with the code of each range of `view`. */
  encodeAll(view: DataView, starts: Uint32Array, ends: Uint32Array, codes: Uint32Array): void {
    const hashes = new Int32Array(AHEAD);
    for (let first = 0; first < codes.length; first += AHEAD) {
      const count = Math.min(AHEAD, codes.length - first);
      for (let i = 0; i < count; i++) hashes[i] = hashOf(view, starts[first + i], ends[first + i]);
      if (this.size > LARGE) this.touch(hashes, count);
      for (let i = 0; i < count; i++) codes[first + i] = this.find(view, starts[first + i], ends[first + i], hashes[i]);
    }
  }

  /** The code of some bytes, added if new. `view` must reach four bytes past `end`. */
  codeOf(view: DataView, start: number, end: number): number {
    return this.find(view, start, end, hashOf(view, start, end));
  }

  /** Reads what the lookups will need in short loops, so that the processor waits for all of it at once. */
  private touch(hashes: Int32Array, count: number): void {
    const { slots, words } = this;
    const mask = slots.length - 2;
    let touched = 0;
    for (let i = 0; i < count; i++) touched ^= slots[(hashes[i] << 1) & mask];
    for (let i = 0; i < count; i++) {
      let slot = (hashes[i] << 1) & mask;
      if (slots[slot] !== hashes[i]) slot = (slot + 2) & mask;
      touched ^= words[slots[slot] === hashes[i] ? slots[slot + 1] : 0];
    }
    this.touched = touched;
  }

  private find(view: DataView, start: number, end: number, hash: number): number {
    const { slots, words } = this;
    const length = end - start;
    const whole = length >>> 2;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const first = slots[slot + 1];
      if (first === 0) return this.add(view, start, length, slot, hash);
      if (slots[slot] !== hash || words[first - 1] !== length) continue;
      let i = 0;
      while (i < whole && words[first + i] === view.getInt32(start + 4 * i, true)) i++;
      if (i === whole && words[first + i] === tailOf(view, start, length)) return words[first - HEADER];
    }
  }

  private add(view: DataView, start: number, length: number, slot: number, hash: number): number {
    const code = this.size++;
    const whole = length >>> 2;
    const first = this.wordCount + HEADER;
    this.wordCount = first + whole + 1;
    if (this.wordCount > this.words.length) this.words = withRoom(this.words, this.wordCount);
    if (this.size > this.firstWords.length) this.firstWords = withRoom(this.firstWords, this.size);
    const { words, slots } = this;
    words[first - HEADER] = code;
    words[first - 1] = length;
    for (let i = 0; i < whole; i++) words[first + i] = view.getInt32(start + 4 * i, true);
    words[first + whole] = tailOf(view, start, length);
    this.firstWords[code] = first;
    slots[slot] = hash;
    slots[slot + 1] = first;
    if (this.size * 3 > slots.length) this.growSlots();
    return code;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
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

/** The bytes after the last whole word, padded with zeros. */
function tailOf(view: DataView, start: number, length: number): number {
  return view.getInt32(start + (length & ~3), true) & ~(-1 << ((length & 3) << 3));
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ tailOf(view, start, end - start), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
