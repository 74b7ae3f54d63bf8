// JavaScript has no prefetch instruction, only reads. A processor overlaps slow reads as far as it can look ahead,
// which is a few hundred instructions, so a loop that does nothing else gets through them several times as fast.

/** Keeps the compiler from dropping the reads. */
const sink = new Int32Array(1);

/** Brings `words[places[i]]` into the processor's cache, for each `i` from `from` up to `to`. */
export function prefetch(words: Int32Array, places: Int32Array, from: number, to: number): void {
  let all = 0;
  let i = from;
  for (; i + 4 <= to; i += 4)
    all ^= words[places[i]] ^ words[places[i + 1]] ^ words[places[i + 2]] ^ words[places[i + 3]];
  for (; i < to; i++) all ^= words[places[i]];
  sink[0] = all;
}

/** Prefetches from many arrays, with one loop for all those that were cut from one buffer. */
export class Prefetcher {
  private readonly buffers: Int32Array[];
  /** For each array, its buffer's number and its offset in that. */
  private readonly bufferNumbers: Int32Array;
  private readonly offsets: Int32Array;
  /** A list of `capacity` places for each buffer, and where each list ends for now. */
  private readonly places: Int32Array;
  private readonly ends: Int32Array;

  /** `capacity` is the most bytes that are wanted between two fetches. */
  constructor(
    arrays: readonly ArrayBufferView[],
    private readonly capacity: number,
  ) {
    const numbers = new Map([...new Set(arrays.map(({ buffer }) => buffer))].map((buffer, i) => [buffer, i]));
    this.buffers = [...numbers.keys()].map((buffer) => new Int32Array(buffer, 0, buffer.byteLength >>> 2));
    this.bufferNumbers = Int32Array.from(arrays, ({ buffer }) => numbers.get(buffer)!);
    this.offsets = Int32Array.from(arrays, ({ byteOffset }) => byteOffset);
    this.places = new Int32Array(numbers.size * capacity);
    this.ends = Int32Array.from(this.buffers, (_, i) => i * capacity);
  }

  want(array: number, byte: number): void {
    this.places[this.ends[this.bufferNumbers[array]]++] = (this.offsets[array] + byte) >>> 2;
  }

  fetch(): void {
    const { buffers, places, ends, capacity } = this;
    for (let i = 0; i < buffers.length; i++) {
      prefetch(buffers[i], places, i * capacity, ends[i]);
      ends[i] = i * capacity;
    }
  }
}
