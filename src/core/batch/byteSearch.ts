import { kernelsOn } from '../loops/kernels';
import type { Cells } from './cells';
import type { Heap } from './heap';

interface Kernel {
  findNeedle(from: number, end: number, needle: number, length: number, fold: number): number;
  findAny(from: number, end: number, set: number): number;
  rangesWithAny(starts: number, ends: number, count: number, first: number, set: number, found: number): number;
}

/** Gives the first match that lies between two offsets of a heap, or `end` if there is none. */
export type Finder = (from: number, end: number) => number;

/** Setting this bit makes an ASCII capital its small letter. It merges other bytes too, so such matches need a check. */
const CASE_BIT = 0x20;

/** A finder sees only what the heap held when it was made. */
export function needleFinder(heap: Heap, text: Uint8Array, ignoreCase: boolean): Finder {
  const fold = ignoreCase ? CASE_BIT : 0;
  const { length } = text;
  const needle = heap.add(text.map((byte) => byte | fold));
  const kernel = kernelsOn<Kernel>(heap);
  if (kernel) return (from, end) => kernel.findNeedle(from, end, needle, length, fold);
  const { bytes } = heap;
  return (from, end) => {
    for (let at = from; at + length <= end; at++) {
      let same = 0;
      while (same < length && (bytes[at + same] | fold) === bytes[needle + same]) same++;
      if (same === length) return at;
    }
    return end;
  };
}

/** Some byte values, in the form that the kernel looks them up in. */
export class ByteSet {
  private made: { flags: Uint8Array; bits: Uint8Array } | undefined;

  /** Its tables are made on first use, since most sets are constants that a small job never needs. */
  constructor(private readonly has: (byte: number) => boolean) {}

  get flags(): Uint8Array {
    return (this.made ??= tablesOf(this.has)).flags;
  }

  private get bits(): Uint8Array {
    return (this.made ??= tablesOf(this.has)).bits;
  }

  /** A finder sees only what the heap held when it was made. */
  finder(heap: Heap): Finder {
    const set = heap.add(this.bits);
    const kernel = kernelsOn<Kernel>(heap);
    if (kernel) return (from, end) => kernel.findAny(from, end, set);
    const { bytes } = heap;
    const { flags } = this;
    return (from, end) => {
      let at = from;
      while (at < end && flags[bytes[at]] === 0) at++;
      return Math.min(at, end);
    };
  }

  /** The rows from `from` up to `to` whose cells hold a byte of the set. */
  rowsIn({ heap, starts, ends }: Pick<Cells, 'heap' | 'starts' | 'ends'>, from = 0, to = starts.length): Int32Array {
    const { top } = heap;
    const rows = heap.ints(to - from);
    heap.reserve(12 * rows.length + 128);
    const kernel = kernelsOn<Kernel>(heap);
    let count = 0;
    if (kernel) {
      const startsAt = heap.addressOf(starts.subarray(from, to));
      const endsAt = heap.addressOf(ends.subarray(from, to));
      const foundAt = heap.take(4 * rows.length);
      count = kernel.rangesWithAny(startsAt, endsAt, rows.length, from, heap.add(this.bits), foundAt);
      rows.set(heap.words.subarray(foundAt >> 2, (foundAt >> 2) + count));
    } else {
      const find = this.finder(heap);
      for (let row = from; row < to; row++) if (find(starts[row], ends[row]) < ends[row]) rows[count++] = row;
    }
    heap.top = top;
    return rows.subarray(0, count);
  }
}

function tablesOf(has: (byte: number) => boolean): { flags: Uint8Array; bits: Uint8Array } {
  const flags = new Uint8Array(256);
  const bits = new Uint8Array(64).fill(15, 48);
  for (let byte = 0; byte < 256; byte++) {
    flags[byte] = Number(has(byte));
    bits[(byte & 15) + (byte < 0x80 ? 0 : 16)] |= flags[byte] << ((byte >> 4) & 7);
    bits[32 + (byte >> 4)] = 1 << ((byte >> 4) & 7);
  }
  return { flags, bits };
}

/** How far past a cell a search may run, to rule out the cells that follow it. */
const LOOK_AHEAD = 2048;

/**
 * Visits each cell from `from` up to `to` that holds a match of `length` bytes, with the place of its first.
 * Cells mostly lie one after another, so one search rules out many of them.
 */
export function forEachMatch(
  { heap, starts, ends }: Pick<Cells, 'heap' | 'starts' | 'ends'>,
  from: number,
  to: number,
  find: Finder,
  length: number,
  visit: (row: number, at: number) => void,
): void {
  const { top } = heap;
  // No match starts from `searched` up to `next`.
  let searched = 0;
  let next = 0;
  for (let row = from; row < to; row++) {
    const start = starts[row];
    const end = ends[row];
    if (end - start < length || (start >= searched && end - length < next)) continue;
    const isNextNear = row + 1 < to && starts[row + 1] >= start && starts[row + 1] < end + LOOK_AHEAD;
    const limit = isNextNear ? Math.min(top, end + LOOK_AHEAD) : end;
    const at = find(start, limit);
    searched = start;
    next = at === limit ? limit - length + 1 : at;
    if (at + length <= end) visit(row, at);
  }
}
