import { withRoom } from '../../arrays';
import { byteCountOf, Cells, gather, originAt, originsOfRows, rowRange, shortenedOrigins } from '../../batch/cells';
import { copyShort, SLACK, type Heap } from '../../batch/heap';
import { joinCells } from '../../batch/joinCells';
import { addToEach } from '../../batch/lists.loops';
import { findSpan, sortItemsByGroup, spanParts } from './group.loops';

/** Numbered cells with bytes of their own, which outlive the batches that they come from. */
export class CellStore {
  size = 0;
  private starts = new Int32Array(16);
  private ends = new Int32Array(16);
  private origins = new Int32Array(16);
  private bytes = new Uint8Array(256);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  get byteCount(): number {
    return this.length + 12 * this.size;
  }

  /** Forgets all cells, but keeps the memory. */
  clear(): void {
    for (const list of [this.starts, this.ends, this.origins]) list.fill(0, 0, this.size);
    this.size = this.length = 0;
  }

  /** Cells that have not been set are absent. */
  growTo(size: number): void {
    if (size > this.starts.length)
      [this.starts, this.ends, this.origins] = [this.starts, this.ends, this.origins].map((list) =>
        withRoom(list, size),
      );
    this.size = Math.max(this.size, size);
  }

  set(index: number, cells: Cells, row: number): void {
    const start = cells.starts[row];
    const end = cells.ends[row];
    this.reserve(end - start);
    copyShort(cells.heap.view, start, end, this.view, this.length);
    this.starts[index] = this.length;
    this.ends[index] = this.length += end - start;
    this.origins[index] = originAt(cells.origins, row);
  }

  /** Adds cells at the end. */
  append(cells: Cells): void {
    const { heap, count } = cells;
    if (count === 0) return;
    const mark = heap.mark();
    const first = this.size;
    const { starts, ends } = joinCells(heap, count, [cells]);
    const bytes = heap.bytes.subarray(starts[0], ends[count - 1]);
    const shift = this.length - starts[0];
    this.growTo(first + count);
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    addToEach(heap, starts, count, shift, this.starts.subarray(first, this.size));
    addToEach(heap, ends, count, shift, this.ends.subarray(first, this.size));
    this.origins.set(originsOfRows(heap, cells.origins, count), first);
    heap.release(mark);
  }

  /** Copies some of its cells into a heap, or all of them. */
  cells(heap: Heap, indexes = rowRange(heap, 0, this.size)): Cells {
    const [starts, ends, origins] = [this.starts, this.ends, this.origins].map((list) =>
      gather(heap, list.subarray(0, this.size), indexes),
    );
    const cells = new Cells(heap, starts, ends, shortenedOrigins(heap, origins));
    const { count } = cells;
    const byteCount = byteCountOf(cells);
    const span = heap.ints(2);
    findSpan(heap, starts, ends, count, span);
    // Cells that lie close together are copied in one piece, with whatever is between them.
    if (span[1] - span[0] <= 2 * byteCount + 64 * count) {
      const shift = heap.add(this.bytes.subarray(span[0], span[1])) - span[0];
      for (const list of [starts, ends]) addToEach(heap, list, count, shift, list);
      return cells;
    }
    for (let i = 0, at = heap.take(byteCount); i < count; i++) {
      copyShort(this.view, starts[i], ends[i], heap.view, at);
      const length = ends[i] - starts[i];
      starts[i] = at;
      ends[i] = at += length;
    }
    return cells;
  }

  private reserve(byteCount: number): void {
    if (this.length + byteCount + SLACK <= this.bytes.length) return;
    this.bytes = withRoom(this.bytes, this.length + byteCount + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }
}

/** The items of each group in their order: those of group `g` are `items[starts[g]]` up to `items[starts[g + 1]]`. */
export function itemsByGroup(
  heap: Heap,
  groups: Int32Array,
  size: number,
  items: Int32Array = new Int32Array(groups.length),
): { starts: Int32Array; items: Int32Array } {
  const starts = new Int32Array(size + 2);
  sortItemsByGroup(heap, groups, groups.length, size, starts, items);
  return { starts, items };
}

/** For each group, the bytes of all the cells that it has been given, one after another. */
export class ListStore {
  private readonly store = new CellStore();
  private groups = new Int32Array(16);

  get byteCount(): number {
    return this.store.byteCount + 4 * this.store.size;
  }

  clear(): this {
    this.store.clear();
    return this;
  }

  add(cells: Cells, groups: Int32Array): void {
    const { store } = this;
    this.groups = withRoom(this.groups, store.size + cells.count);
    this.groups.set(groups, store.size);
    store.append(cells);
  }

  lists(heap: Heap, size: number): Cells {
    const { starts, items } = itemsByGroup(
      heap,
      this.groups.subarray(0, this.store.size),
      size,
      heap.ints(this.store.size),
    );
    const parts = joinCells(heap, items.length, [this.store.cells(heap, items)]);
    const lists = Cells.blank(heap, size);
    spanParts(heap, parts.starts, parts.ends, starts, size, lists.starts, lists.ends);
    return lists;
  }
}
