import { withRoom } from '../arrays';
import { hashBytes, paddedWordCount } from '../loops/primitives';
import { byteCountOf, Cells, hashesOf } from './cells';
import { fillSlot, findCodes, findSlot, HEADER, locateEntries, moveSlots, numberDistinct } from './dictionary.loops';
import { Heap } from './heap';
import { joinCells } from './joinCells';
import { addToEach, listFirstRows } from './lists.loops';
import { PLAIN } from './origins';

/** What `lookUp` gives for bytes that the dictionary lacks. */
export const UNKNOWN = -1;

/** From this size on, copying a batch's cells to the dictionary is quicker than copying the dictionary for a loop. */
const OWN_HEAP_FROM_BYTES = 3 * 2 ** 20;
/** Its own heap has room for this many times the lists that it needs at first, since untouched pages cost nothing. */
const GROWTH = 4;
/** Its own heap also keeps this much room for the lists of a batch. */
const BATCH_BYTES = 2 ** 22;
/** A larger room for lists could not be addressed. */
const MOST_OWN_BYTES = 2 ** 30;

/** Numbers distinct byte strings from 0, in order of first appearance. dictionary.loops.ts describes its lists. */
export class Dictionary {
  private slots: Int32Array = new Int32Array(2 * 64);
  private words: Int32Array = new Int32Array(128);
  /** The heap in which the lists of a large one lie. */
  private own: Heap | undefined = undefined;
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
    if (this.slots.length > 64 * Math.max(this.size, 512)) this.slots = this.slots.subarray(0, this.slots.length / 8);
    this.slots.fill(0);
    this.counts.fill(0);
    return this;
  }

  /** Makes room for `count` more entries at once, which saves growing step by step. */
  expect(count: number): void {
    this.makeRoom(count, count * (HEADER + 4));
  }

  /** The code of each cell's bytes. New ones are added. */
  encode(given: Cells): Int32Array {
    const { count } = given;
    const newWords = (HEADER + 4) * count + Math.ceil(byteCountOf(given) / 4);
    if (this.wantsOwnHeap(given)) this.makeRoom(count, newWords, true);
    return this.withCells(given, (cells) => {
      const { heap, starts, ends } = cells;
      const codes = hashesOf(cells);
      const mostWords = this.wordCount + newWords;
      for (let row = 0; ; this.makeRoom(1, HEADER + paddedWordCount(ends[row] - starts[row]))) {
        const { slots, counts } = this;
        const words = this.words.subarray(0, mostWords);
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
          mostEntriesIn(slots.length),
          words.length,
        );
        if (row === count) return codes;
      }
    });
  }

  lookUp(given: Cells): Int32Array {
    if (this.wantsOwnHeap(given)) this.makeRoom(0, 0, true);
    return this.withCells(given, (cells) => {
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
    });
  }

  /** The code of some bytes, added if new. `view` must reach 16 bytes past `end`. */
  codeOf(view: DataView, start: number, end: number): number {
    const length = end - start;
    const hash = hashBytes(view, start, length);
    const { slots, words } = this;
    const slot = findSlot(view, start, length, hash, slots, slots.length - 2, words);
    if (slots[slot + 1] !== 0) return words[slots[slot + 1] - HEADER];
    if (this.makeRoom(1, HEADER + paddedWordCount(length))) return this.codeOf(view, start, end);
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

  private wantsOwnHeap({ heap }: Cells): boolean {
    return (
      this.own !== undefined || (heap.hasKernels && this.slots.byteLength + 4 * this.wordCount >= OWN_HEAP_FROM_BYTES)
    );
  }

  /** Finds the codes of some cells in the heap that its lists lie in, if it has one. */
  private withCells(cells: Cells, find: (cells: Cells) => Int32Array): Int32Array {
    const { own } = this;
    const { heap, count } = cells;
    if (!own || count === 0) return find(cells);
    const codes = heap.ints(count);
    const marks = [heap.mark(), own.mark()];
    const joined = joinCells(heap, count, [cells]);
    const shift = own.add(heap.bytes.subarray(joined.starts[0], joined.ends[count - 1])) - joined.starts[0];
    const [starts, ends] = [joined.starts, joined.ends].map((list) => own.intsOf(list));
    for (const list of [starts, ends]) addToEach(own, list, count, shift, list);
    codes.set(find(new Cells(own, starts, ends, PLAIN)));
    heap.release(marks[0]);
    own.release(marks[1]);
    return codes;
  }

  /** Makes room for some more entries, and the words that they take. Returns whether a list had to be replaced. */
  private makeRoom(entries: number, wordCount: number, wantsOwnHeap = false): boolean {
    const { slots, words } = this;
    let length = slots.length;
    while (this.size + entries > mostEntriesIn(length)) length *= length < 2 ** 17 ? 4 : 2;
    const wordsNeeded = this.wordCount + wordCount;
    if (wantsOwnHeap && this.own && length === slots.length && wordsNeeded <= words.length) return false;
    if (wantsOwnHeap) {
      this.moveToOwnHeap(length, wordsNeeded);
    } else {
      this.words = withRoom(words, wordsNeeded);
      if (length > slots.length) this.slots = new Int32Array(length);
      if (this.slots !== slots || this.words !== words) this.own = undefined;
    }
    if (this.slots !== slots) moveSlots(slots, slots.length, this.slots, length - 2);
    return this.slots !== slots || this.words !== words;
  }

  /** It leaves the slots empty. */
  private moveToOwnHeap(slotCount: number, wordCount: number): void {
    const words = this.words.subarray(0, this.wordCount);
    const fits = this.own && wordCount <= this.words.length && this.own.lists.fits(4 * slotCount + BATCH_BYTES);
    if (!fits) {
      this.own = new Heap();
      this.own.enableKernels(Math.min(MOST_OWN_BYTES, 4 * GROWTH * (2 * slotCount + wordCount) + BATCH_BYTES));
      (this.words = this.own.ints(GROWTH * wordCount)).set(words);
    }
    this.slots = this.own!.ints(slotCount).fill(0);
  }
}

/** Each collision is a branch that cannot be predicted, so a table is kept emptier while that costs little memory. */
function mostEntriesIn(slotWords: number): number {
  return Math.floor(slotWords / (slotWords < 2 ** 15 ? 16 : slotWords < 2 ** 18 ? 5 : 3));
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
