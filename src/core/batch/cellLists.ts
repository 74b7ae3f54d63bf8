// A cell can hold a list of other cells, each with a label: the extra cells of a long row, or a pivot's row of results.
import { countEntries, HEAD_BYTES, listEntries, writeEntries } from './cellLists.loops';
import { byteCountOf, Cells, originsOfRows } from './cells';
import type { Heap } from './heap';

/** Adds a range as an entry at the top of the heap. Entries that follow each other there are a list. */
export function addEntry(heap: Heap, label: number, origin: number, start: number, end: number): void {
  heap.reserve(HEAD_BYTES + end - start);
  const { view, top } = heap;
  view.setInt32(top, label, true);
  view.setInt32(top + 4, origin, true);
  view.setInt32(top + 8, end - start, true);
  heap.bytes.copyWithin(top + HEAD_BYTES, start, end);
  heap.top += HEAD_BYTES + end - start;
}

export function forEachEntry(
  lists: Cells,
  row: number,
  visit: (label: number, origin: number, start: number, end: number) => void,
): void {
  const { view } = lists.heap;
  for (let at = lists.starts[row]; at < lists.ends[row];) {
    const end = at + HEAD_BYTES + view.getInt32(at + 8, true);
    visit(view.getInt32(at, true), view.getInt32(at + 4, true), at + HEAD_BYTES, end);
    at = end;
  }
}

/** The entries of one row's list, as a column. */
export function entryCells({ heap, starts, ends }: Cells, row: number): Cells {
  const origins = heap.ints(countEntries(heap, starts[row], ends[row]));
  const cells = Cells.blank(heap, origins.length, origins);
  listEntries(heap, starts[row], cells.count, cells.starts, cells.ends, origins);
  return cells;
}

/** Each cell as a list of just itself. */
export function asEntries(cells: Cells): Cells {
  const { heap, starts, ends, origins, count } = cells;
  const entries = Cells.blank(heap, count);
  const target = heap.take(byteCountOf(cells) + HEAD_BYTES * count);
  writeEntries(heap, starts, ends, originsOfRows(heap, origins, count), count, target, entries.starts, entries.ends);
  return entries;
}

/** For each row, the first list followed by the second. */
export function joinLists(first: Cells | undefined, second: Cells | undefined): Cells | undefined {
  if (!first || !second) return first ?? second;
  const { heap, count } = first;
  const joined = Cells.blank(heap, count);
  for (let row = 0; row < count; row++) {
    joined.starts[row] = heap.top;
    for (const lists of [first, second]) forEachEntry(lists, row, (...entry) => addEntry(heap, ...entry));
    joined.ends[row] = heap.top;
  }
  return joined;
}
