type List = Int32Array | Float64Array | Uint8Array;
export type LoopArgument = number | List;

/** A list from elsewhere is copied in and out for a loop, unless it is this many times as large as the loop's own. */
const WORTH_COPYING = 32;
const ALWAYS_COPIED_BYTES = 2 ** 14;

export function aligned(size: number): number {
  return (size + 7) & ~7;
}

/** Where the lists of a heap's batches are cut from: a part of its WebAssembly memory, and past that a spare buffer. */
export class ListSpace {
  /** The bytes that have been given out. Setting it back frees the later lists. */
  used = 0;
  /** The most that has been wanted at once, where that did not fit the room. */
  mostUsed = 0;
  /** It is empty without WebAssembly. */
  private room: Uint8Array = new Uint8Array(0);
  private roomBuffer = this.room.buffer;
  private spare = new ArrayBuffer(0);

  /** Earlier lists stay where they are. */
  moveTo(room: Uint8Array): void {
    this.room = room;
    this.roomBuffer = room.buffer;
  }

  /** The list holds whatever was there before. */
  cut<T extends List>(
    Type: { new (buffer: ArrayBufferLike, at: number, count: number): T; BYTES_PER_ELEMENT: number },
    count: number,
  ): T {
    const { room, used: at } = this;
    this.used += aligned(count * Type.BYTES_PER_ELEMENT);
    if (this.used <= room.length) return new Type(this.roomBuffer, room.byteOffset + at, count);
    this.mostUsed = Math.max(this.mostUsed, this.used);
    // Pages that are never touched cost nothing.
    if (this.used > this.spare.byteLength) this.spare = new ArrayBuffer(Math.max(4096, 2 * this.used));
    return new Type(this.spare, at, count);
  }

  /** Gives back the memory that an unusually large batch took. */
  shrinkTo(byteCount: number): void {
    if (this.spare.byteLength > byteCount) this.spare = new ArrayBuffer(0);
  }

  /** Calls `loop` with each list's address in WebAssembly memory. Returns null instead where that does not pay. */
  withAddresses<T>(values: readonly LoopArgument[], loop: (numbers: number[]) => T): T | null {
    const { room } = this;
    const numbers: number[] = [];
    const outsiders: Array<{ bytes: Uint8Array; at: number }> = [];
    let ownBytes = 0;
    let end = this.used;
    for (const value of values) {
      if (typeof value === 'number') {
        numbers.push(value);
      } else if (value.buffer === this.roomBuffer) {
        numbers.push(value.byteOffset);
        ownBytes += value.byteLength;
      } else {
        numbers.push(room.byteOffset + end);
        outsiders.push({ bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength), at: end });
        end += aligned(value.byteLength);
      }
    }
    if (outsiders.length === 0) return loop(numbers);
    if (end - this.used > WORTH_COPYING * ownBytes + ALWAYS_COPIED_BYTES) return null;
    if (end > room.length) this.mostUsed = Math.max(this.mostUsed, end);
    if (end > room.length || overlap(outsiders.map(({ bytes }) => bytes))) return null;
    for (const { bytes, at } of outsiders) room.set(bytes, at);
    const result = loop(numbers);
    for (const { bytes, at } of outsiders) bytes.set(room.subarray(at, at + bytes.length));
    return result;
  }
}

/** Two copies of the same bytes would not see each other's changes. */
function overlap(lists: readonly Uint8Array[]): boolean {
  const reaches = (a: Uint8Array, b: Uint8Array): boolean => a.byteOffset + a.length > b.byteOffset;
  return lists.some((a, i) => lists.some((b, k) => k < i && a.buffer === b.buffer && reaches(a, b) && reaches(b, a)));
}
