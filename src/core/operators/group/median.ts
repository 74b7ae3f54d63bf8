import { withRoom } from '../../arrays';
import type { Batch } from '../../batch/batch';
import { addEntry, asEntries, entryCells, forEachEntry } from '../../batch/cellLists';
import { HEAD_BYTES } from '../../batch/cellLists.loops';
import { Cells, flaggedRows, gather } from '../../batch/cells';
import { countItems, firstAbove, gatherDoubles } from '../../batch/lists.loops';
import { valueFlags } from '../../batch/order/sortKeys';
import { PLAIN } from '../../batch/origins';
import { valuesAs, valuesOf } from '../../batch/values';
import type { TaskContext } from '../../execute/plan';
import type { Storage } from '../../execute/platform';
import { typeOfFigures, type Figures } from '../../table/figures';
import { decodeUtf8, encodeUtf8 } from '../../text/encoding/utf8';
import { addDecimals, compareDecimals, decimalText, toDecimal, type Decimal } from '../../values/decimals';
import { isCodeOrNumber } from '../../values/kinds';
import { doubleCells, type Accumulator } from './accumulator';
import { ListStore } from './cellStore';
import {
  addToChunks,
  countAround,
  DOUBLES,
  ELSEWHERE,
  findMedians,
  LONG_CELLS,
  selectRank,
  startChunks,
} from './median.loops';
import { selectRankInChunks, type NumberChunks } from './selectRank';

const LARGE_CHUNK_BYTES = 2 ** 15;
const MOST_DOUBLES_AT_ONCE = 2 ** 18;
const ROWS_IN_SLICE = 2 ** 15;

interface Chunk {
  label: number;
  length: number;
  /** Its place in the heap, if it is there. */
  start?: number;
  storage?: Storage;
}

export class Median implements Accumulator {
  /** A thread has only one median of a column at a time, so each uses the memory of the one before. */
  private readonly rows: { groups: Int32Array; numbers: Float64Array };
  private count = 0;
  /** The cells of long numbers while rows are added, and the chunks while states are merged. */
  private readonly lists: ListStore;

  constructor(
    private readonly context: TaskContext,
    private readonly spec: Figures,
  ) {
    this.lists = context.once(`median lists ${spec.origin}`, () => new ListStore()).clear();
    this.rows = context.once(`median ${spec.origin}`, () => ({
      groups: new Int32Array(16),
      numbers: new Float64Array(16),
    }));
  }

  get byteCount(): number {
    return this.listedBytes + this.lists.byteCount;
  }

  get listedBytes(): number {
    return 12 * this.count;
  }

  add(batch: Batch, groups: Int32Array): void {
    const { heap } = batch;
    const cells = batch.cells(this.spec.column);
    const type = typeOfFigures(this.spec);
    const values = valuesAs(cells, type);
    const rows = flaggedRows(heap, valueFlags(values, type));
    const { count } = this;
    this.count += rows.length;
    (this.rows.groups = withRoom(this.rows.groups, this.count)).set(gather(heap, groups, rows), count);
    this.rows.numbers = withRoom(this.rows.numbers, this.count);
    gatherDoubles(heap, values.values, rows, rows.length, this.rows.numbers.subarray(count, this.count));
    if (!values.hasLongNumbers) return;
    const longRows = values.longRows(isCodeOrNumber);
    this.lists.add(asEntries(cells.select(longRows)), gather(heap, groups, longRows));
  }

  states(size: number): Cells {
    const { heap } = this.context;
    const { count } = this;
    const counts = heap.ints(size).fill(0);
    const states = Cells.blank(heap, size);
    const { starts, ends } = states;
    this.forEachSlice((groups) => countItems(heap, groups, groups.length, counts));
    startChunks(heap, counts, size, heap.take(HEAD_BYTES * size + 8 * count), starts, ends);
    this.forEachSlice((groups, numbers) => addToChunks(heap, numbers, groups, groups.length, ends));
    const hasLongs = this.lists.byteCount > 0;
    const mostDoubles = Math.floor(this.largeChunkBytes / 8);
    if (!hasLongs && firstAbove(heap, counts, size, mostDoubles) === size) return states;

    const longs = this.lists.lists(heap, size);
    for (let group = 0; group < size; group++) {
      if (counts[group] <= mostDoubles && longs.starts[group] === longs.ends[group]) continue;
      const doubles = this.chunkOf(DOUBLES, starts[group] + HEAD_BYTES, ends[group]);
      const cells = this.chunkOf(LONG_CELLS, longs.starts[group], longs.ends[group]);
      starts[group] = heap.top;
      if (doubles.end > doubles.start) addEntry(heap, doubles.label, PLAIN, doubles.start, doubles.end);
      if (cells.end > cells.start) addEntry(heap, cells.label, PLAIN, cells.start, cells.end);
      ends[group] = heap.top;
    }
    return states;
  }

  merge(states: Cells, groups: Int32Array): void {
    this.lists.add(states, groups);
  }

  results(size: number): Cells {
    const { heap } = this.context;
    const lists = this.lists.lists(heap, size);
    const medians = heap.doubles(size);
    const room = heap.doubles(Math.min(MOST_DOUBLES_AT_ONCE, Math.ceil(this.lists.byteCount / 8)));
    findMedians(heap, lists.starts, lists.ends, size, room, room.length, medians);
    return doubleCells(heap, medians, this.spec, (group) => {
      const chunks: Chunk[] = [];
      forEachEntry(lists, group, (label, _, start, end) =>
        chunks.push(
          label === ELSEWHERE
            ? (JSON.parse(decodeUtf8(heap.bytes.subarray(start, end))) as Chunk)
            : { label, start, length: end - start },
        ),
      );
      const mark = heap.mark();
      const text = this.medianOf(chunks);
      heap.release(mark);
      return text;
    });
  }

  private get largeChunkBytes(): number {
    return Math.min(LARGE_CHUNK_BYTES, this.context.memoryShare / 64);
  }

  /** Visits its rows some at a time, in lists of the heap. */
  private forEachSlice(visit: (groups: Int32Array, numbers: Float64Array) => void): void {
    const { heap } = this.context;
    const mark = heap.mark();
    for (let from = 0; from < this.count; from += ROWS_IN_SLICE) {
      const to = Math.min(this.count, from + ROWS_IN_SLICE);
      const numbers = heap.doublesOf(this.rows.numbers.subarray(from, to));
      visit(heap.intsOf(this.rows.groups.subarray(from, to)), numbers);
      heap.release(mark);
    }
  }

  private chunkOf(label: number, start: number, end: number): { label: number; start: number; end: number } {
    const { context } = this;
    const storage = end - start > this.largeChunkBytes ? context.store(start, end) : undefined;
    if (!storage || 'bytes' in storage) return { label, start, end };
    const place = context.heap.add(encodeUtf8(JSON.stringify({ label, length: end - start, storage })));
    return { label: ELSEWHERE, start: place, end: context.heap.top };
  }

  /** Visits chunks in the heap, each starting at a multiple of eight. */
  private forEachChunk(chunks: readonly Chunk[], visit: (start: number, end: number) => void): void {
    const { heap } = this.context;
    const mark = heap.mark();
    for (const { start = 0, length, storage } of chunks) {
      const at = heap.take(length);
      if (storage) this.context.load(storage, 0, length, at);
      else heap.bytes.copyWithin(at, start, start + length);
      visit(at, at + length);
      heap.release(mark);
    }
  }

  private medianOf(chunks: readonly Chunk[]): string {
    const { heap, memoryShare } = this.context;
    const [doubles, longs] = [DOUBLES, LONG_CELLS].map((wanted) => chunks.filter(({ label }) => label === wanted));
    const count = doubles.reduce((sum, { length }) => sum + length / 8, 0);
    if (count === 0) return '';
    const all: NumberChunks = (visit) =>
      this.forEachChunk(doubles, (start, end) => visit(new Float64Array(heap.bytes.buffer, start, (end - start) / 8)));
    const room = heap.doubles(Math.min(count, Math.max(16, Math.floor(memoryShare / 16))));
    let filled = 0;
    for (const { start, length, storage } of room.length === count ? doubles : []) {
      const at = start ?? heap.take(length);
      if (storage) this.context.load(storage, 0, length, at);
      new Uint8Array(room.buffer, room.byteOffset + 8 * filled, length).set(heap.bytes.subarray(at, at + length));
      filled += length / 8;
    }
    const [low, high] = [Math.floor((count - 1) / 2), Math.floor(count / 2)].map((rank, i) => {
      // The search for the lower middle leaves the greater numbers after it, so the upper one is the least from its place on.
      const skipped = i * rank;
      const value =
        filled > 0
          ? selectRank(heap, room.subarray(skipped), count - skipped, rank - skipped)
          : selectRankInChunks(heap, all, count, rank, room);
      return longs.length === 0 ? toDecimal(String(value)) : this.exactAt(rank, value, all, longs);
    });
    const { units, scale } = addDecimals(low, high);
    return decimalText({ units: units * 5n, scale: scale + 1 });
  }

  /** Several long numbers can share the double `value`, and then their digits say which is at `rank`. */
  private exactAt(rank: number, value: number, all: NumberChunks, longs: readonly Chunk[]): Decimal {
    const { heap } = this.context;
    const counts = heap.doubles(2).fill(0);
    all((chunk) => countAround(heap, chunk, chunk.length, value, counts));
    let [below, equal] = counts;
    const tied = new Map<string, number>();
    this.forEachChunk(longs, (start, end) => {
      const numbers = valuesOf(entryCells(new Cells(heap, Int32Array.of(start), Int32Array.of(end), PLAIN), 0));
      for (let row = numbers.values.indexOf(value); row >= 0; row = numbers.values.indexOf(value, row + 1), equal--)
        tied.set(numbers.plain(row), (tied.get(numbers.plain(row)) ?? 0) + 1);
    });
    const counted = [...tied, [String(value), equal] as const].map(([plain, count]) => ({
      exact: toDecimal(plain),
      count,
    }));
    return counted.sort((a, b) => compareDecimals(a.exact, b.exact)).find(({ count }) => (below += count) > rank)!
      .exact;
  }
}
