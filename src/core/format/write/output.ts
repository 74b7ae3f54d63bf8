import { SLACK, type Block } from '../scan/block';

const CHUNK_BYTES = 2 ** 20;

/** Collects bytes in two buffers by turns, so that one can go to disk while the other fills. */
export class Output {
  length = 0;
  /** The length of the line end that the bytes end in, which a file that lacks one takes back. */
  lastLineEnd = 0;
  private bytes = new Uint8Array(4096);
  private view = new DataView(this.bytes.buffer);
  private spare = new Uint8Array(4096);

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** The bytes so far. They stay valid until the next call but one. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    [this.bytes, this.spare] = [this.spare, this.bytes];
    this.view = new DataView(this.bytes.buffer);
    this.length = 0;
    return taken;
  }

  add(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    if (bytes.length > 8) this.bytes.set(bytes, this.length);
    else for (let i = 0; i < bytes.length; i++) this.bytes[this.length + i] = bytes[i];
    this.length += bytes.length;
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  copy(block: Block, start: number, end: number): void {
    if (end - start > 256) return this.add(block.bytes.subarray(start, end));
    this.reserve(end - start);
    // For a short range, words copied by hand beat a call. What runs over the end is overwritten next.
    const { view: from } = block;
    const { view: to } = this;
    for (let at = start, next = this.length; at < end; at += 16, next += 16) {
      const low = from.getFloat64(at, true);
      const high = from.getFloat64(at + 8, true);
      // A double keeps its bits unless they spell NaN, which valid UTF-8 never does.
      if (Number.isNaN(low) || Number.isNaN(high)) return this.add(block.bytes.subarray(start, end));
      to.setFloat64(next, low, true);
      to.setFloat64(next + 8, high, true);
    }
    this.length += end - start;
  }

  private reserve(count: number): void {
    if (this.length + count + SLACK > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = new Uint8Array(this.length + count + Math.min(8 * this.bytes.length, CHUNK_BYTES + 2 ** 16));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
