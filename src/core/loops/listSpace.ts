type List = Int32Array | Float64Array | Uint8Array;

/** What is copied for a loop may be this many times as large as its lists in the room, or more while it is small. */
const WORTH_COPYING = { times: 8, smallTimes: 2048, smallBytes: 2 ** 21 };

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

  fits(byteCount: number): boolean {
    return this.used + byteCount <= this.room.length;
  }

  /** Gives back the memory that an unusually large batch took. */
  shrinkTo(byteCount: number): void {
    if (this.spare.byteLength > byteCount) this.spare = new ArrayBuffer(0);
  }

  /**
   * Runs a compiled loop, with copies of the lists that lie outside the room. Returns null instead where that does not
   * pay, as for a few rows and a large table. scripts/loops.js puts a call of this into each loop.
   */
  withCopies<T>(values: ReadonlyArray<number | List>, loop: (heap: number, ...numbers: number[]) => T): T | null {
    const { room, roomBuffer, used } = this;
    const outsiders = values.filter((value) => typeof value !== 'number' && value.buffer !== roomBuffer) as List[];
    const copiedBytes = byteCountOf(outsiders);
    if (!isWorthCopying(copiedBytes, byteCountOf(values) - copiedBytes) || overlap(outsiders)) return null;
    if (used + copiedBytes > room.length) {
      this.mostUsed = Math.max(this.mostUsed, used + copiedBytes);
      return null;
    }
    const copies = outsiders.map(this.copyOf);
    this.used = used;
    const addressOf = (list: List): number => (copies[outsiders.indexOf(list)] ?? list).byteOffset;
    const result = loop(0, ...values.map((value) => (typeof value === 'number' ? value : addressOf(value))));
    outsiders.forEach((list, i) => bytesOf(list).set(copies[i]));
    return result;
  }

  private readonly copyOf = (list: List): Uint8Array => {
    const copy = this.cut(Uint8Array, list.byteLength);
    copy.set(bytesOf(list));
    return copy;
  };
}

function bytesOf({ buffer, byteOffset, byteLength }: List): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function byteCountOf(values: ReadonlyArray<number | List>): number {
  return values.reduce(
    (total: number, value) => total + (typeof value === 'number' ? 0 : aligned(value.byteLength)),
    0,
  );
}

function isWorthCopying(copiedBytes: number, ownBytes: number): boolean {
  const { times, smallTimes, smallBytes } = WORTH_COPYING;
  return copiedBytes <= times * ownBytes + Math.min(smallBytes, smallTimes * (ownBytes + 8));
}

/** Two copies of the same bytes would not see each other's changes. */
function overlap(lists: readonly List[]): boolean {
  const reaches = (a: List, b: List): boolean => a.byteOffset + a.byteLength > b.byteOffset;
  return lists.some((a, i) => lists.some((b, k) => k < i && a.buffer === b.buffer && reaches(a, b) && reaches(b, a)));
}
