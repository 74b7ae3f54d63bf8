import { withRoom } from '../arrays';
import { decodeRange, encodeUtf8 } from '../format/encoding/utf8';
import { SLACK } from '../format/scan/block';

/** Numbers distinct byte strings in order of first appearance. Code 0 is always the empty one. */
export class Dictionary {
  size = 0;
  /** Pairs of hash and code + 1, by open addressing. */
  private slots = new Int32Array(2 * 64);
  /** Each entry's bytes, padded with zeros to whole words so that they compare a word at a time. */
  private words = new Int32Array(256);
  private wordCount = 0;
  /** Pairs of first word and byte length. */
  private entries = new Uint32Array(2 * 32);
  private cachedBytes = new Uint8Array(this.words.buffer);

  constructor() {
    this.codeOfText('');
  }

  /** All entries' bytes; `startOf` and `lengthOf` point into it. */
  get bytes(): Uint8Array {
    if (this.cachedBytes.buffer !== this.words.buffer) this.cachedBytes = new Uint8Array(this.words.buffer);
    return this.cachedBytes;
  }

  startOf(code: number): number {
    return 4 * this.entries[2 * code];
  }

  lengthOf(code: number): number {
    return this.entries[2 * code + 1];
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
    const view = new DataView(other.words.buffer);
    const codes = new Uint32Array(other.size);
    for (let code = 0; code < other.size; code++) {
      const start = other.startOf(code);
      codes[code] = this.codeOf(view, start, start + other.lengthOf(code));
    }
    return codes;
  }

  /** The code of some bytes, added if new. `view` must reach four bytes past `end`. */
  codeOf(view: DataView, start: number, end: number): number {
    const length = end - start;
    const whole = length >>> 2;
    if (this.wordCount + whole + 1 > this.words.length) this.words = withRoom(this.words, this.wordCount + whole + 1);
    // The bytes go where a new entry would, and stay only if they prove to be one.
    const { words, slots, entries, wordCount: first } = this;
    let hash = length;
    for (let i = 0; i < whole; i++) {
      const word = view.getInt32(start + 4 * i, true);
      words[first + i] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const tail = view.getInt32(start + 4 * whole, true) & ~(-1 << ((length & 3) << 3));
    words[first + whole] = tail;
    hash = Math.imul(hash ^ tail, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    hash ^= hash >>> 16;

    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return this.add(slot, hash, length);
      if (slots[slot] !== hash || entries[2 * code + 1] !== length) continue;
      const other = entries[2 * code];
      let i = 0;
      while (i <= whole && words[other + i] === words[first + i]) i++;
      if (i > whole) return code;
    }
  }

  private add(slot: number, hash: number, length: number): number {
    const code = this.size++;
    this.entries = withRoom(this.entries, 2 * this.size);
    this.entries[2 * code] = this.wordCount;
    this.entries[2 * code + 1] = length;
    this.wordCount += (length >>> 2) + 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code + 1;
    if (this.size * 3 > this.slots.length) this.growSlots();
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
