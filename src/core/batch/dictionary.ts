import { withRoom } from '../arrays';
import { hashBytes, paddedWordCount } from '../loops/primitives';
import { byteCountOf, Cells, hashesOf } from './cells';
import { fillSlot, findCodes, findSlot, HEADER, locateEntries, moveSlots, numberDistinct } from './dictionary.loops';
import type { Heap } from './heap';
import { listFirstRows } from './lists.loops';

/** What `lookUp` gives for bytes that the dictionary lacks. */
export const UNKNOWN = -1;

/** Numbers distinct byte strings from 0, in order of first appearance. dictionary.loops.ts describes its lists. */
export class Dictionary {
  private slots = new Int32Array(2 * 64);
  private words = new Int32Array(128);
  private readonly counts = new Int32Array(3);

  get size(): number {
    return this.counts[0];
  }

  /** The memory that its entries take. */
  get byteCount(): number {
    return 4 * this.wordCount + 24 * this.size;
  }

  private get wordCount(): number {
    return this.counts[1];
  }

  /** Forgets all entries, but keeps the memory. */
  clear(): this {
    // A table that is far too large would cost every later use its clearing and its cache misses.
    if (this.slots.length > 64 * Math.max(this.size, 512)) this.slots = new Int32Array(this.slots.length / 8);
    else this.slots.fill(0);
    this.counts.fill(0);
    return this;
  }

  /** Makes room for `count` more entries at once, which saves growing step by step. */
  expect(count: number): void {
    this.words = withRoom(this.words, this.wordCount + count * (HEADER + 4));
    const slots = 2 ** Math.ceil(Math.log2(3 * (this.size + count) + 1));
    if (slots > this.slots.length) this.growSlots(slots);
  }

  /** The code of each cell's bytes. New ones are added. */
  encode(cells: Cells): Int32Array {
    const { heap, starts, ends, count } = cells;
    const codes = hashesOf(cells);
    const mostNeeded = this.wordCount + (HEADER + 4) * count + Math.ceil(byteCountOf(cells) / 4);
    for (let row = 0; ; this.makeRoom(ends[row] - starts[row])) {
      const { slots, counts } = this;
      const words = this.words.subarray(0, mostNeeded);
      row = findCodes(
        heap,
        starts,
        ends,
        codes,
        row,
        count,
        slots,
        slots.length - 2,
        words,
        counts,
        mostEntriesIn(slots),
        words.length,
      );
      if (row === count) return codes;
    }
  }

  lookUp(cells: Cells): Int32Array {
    const { heap, starts, ends, count } = cells;
    const { slots, words, counts } = this;
    const codes = hashesOf(cells);
    findCodes(
      heap,
      starts,
      ends,
      codes,
      0,
      count,
      slots,
      slots.length - 2,
      words.subarray(0, this.wordCount + 1),
      counts,
      UNKNOWN,
      0,
    );
    return codes;
  }

  /** The code of some bytes, added if new. `view` must reach 16 bytes past `end`. */
  codeOf(view: DataView, start: number, end: number): number {
    const length = end - start;
    const hash = hashBytes(view, start, length);
    const { slots, words } = this;
    const slot = findSlot(view, start, length, hash, slots, slots.length - 2, words);
    if (slots[slot + 1] !== 0) return words[slots[slot + 1] - HEADER];
    if (this.makeRoom(length)) return this.codeOf(view, start, end);
    fillSlot(view, start, length, hash, slots, slot, words, this.counts);
    return this.size - 1;
  }

  /** All entries in the order of their codes. Each call of the result copies the next `count` into a heap. */
  entries(heap: Heap): (count: number) => Cells {
    const { words } = this;
    let next = 0;
    return (count) => {
      const cells = Cells.blank(heap, count);
      const first = next;
      next = endOfEntries(words, first, count);
      locateEntries(heap, heap.addList(words.subarray(first, next)), count, cells.starts, cells.ends);
      return cells;
    };
  }

  /** Makes room for an entry of this many bytes. Returns whether a list had to be replaced. */
  private makeRoom(length: number): boolean {
    const { slots, words } = this;
    this.words = withRoom(words, this.wordCount + HEADER + paddedWordCount(length));
    if (this.size >= mostEntriesIn(slots)) this.growSlots((slots.length < 2 ** 17 ? 4 : 2) * slots.length);
    return this.slots !== slots || this.words !== words;
  }

  private growSlots(length: number): void {
    const old = this.slots;
    this.slots = new Int32Array(length);
    moveSlots(old, old.length, this.slots, length - 2);
  }
}

/** Each collision is a branch that cannot be predicted, so a table is kept emptier while that costs little memory. */
function mostEntriesIn({ length }: Int32Array): number {
  return Math.floor(length / (length < 2 ** 15 ? 16 : length < 2 ** 18 ? 5 : 3));
}

function endOfEntries(words: Int32Array, first: number, count: number): number {
  let next = first;
  for (let i = 0; i < count; i++) next += HEADER + paddedWordCount(words[next + 1]);
  return next;
}

/** Numbers the distinct cells of one column, and gives the first row of each. Only their bytes are compared. */
export function distinctCells(cells: Cells): { codes: Int32Array; firstRows: Int32Array } {
  const { heap, starts, ends, count } = cells;
  const codes = hashesOf(cells);
  const firstRows = heap.ints(count);
  const mark = heap.mark();
  const slots = heap.ints(4 << (32 - Math.clz32(count))).fill(0);
  const size = numberDistinct(heap, starts, ends, codes, count, slots, slots.length - 2, firstRows);
  heap.release(mark);
  return { codes, firstRows: firstRows.subarray(0, size) };
}

/** The row at which each of the codes from `from` up to `to` first appears. */
export function newRows(heap: Heap, codes: Int32Array, from: number, to: number): Int32Array {
  const rows = heap.ints(to - from);
  listFirstRows(heap, codes, from, to, rows);
  return rows;
}
