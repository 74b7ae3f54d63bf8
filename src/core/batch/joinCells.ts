import { kernelsOn } from '../loops/kernels';
import { byteCountOf, Cells } from './cells';
import { copyShort, type Heap } from './heap';

interface Kernel {
  joinRows(parts: number, partsEnd: number, count: number, to: number, rowEnds: number): void;
}

/** A range of the heap for each row, or a single one that all rows share. */
export type Part = Pick<Cells, 'starts' | 'ends'>;

export function sharedPart(heap: Heap, bytes: Uint8Array): Part {
  const start = heap.add(bytes);
  return { starts: Int32Array.of(start), ends: Int32Array.of(start + bytes.length) };
}

/** For each of `count` rows, the bytes of all parts. The rows lie one after another, with nothing between them. */
export function joinCells(heap: Heap, count: number, parts: readonly Part[]): Cells {
  if (count === 0 || parts.length === 0) return Cells.absent(heap, count);
  const joined = Cells.blank(heap, count);
  const first = heap.take(
    parts.reduce(
      (sum, part) => sum + byteCountOf({ heap, starts: part.starts, ends: part.ends }) * (count / part.starts.length),
      0,
    ),
  );
  if (!joinInKernel(parts, first, joined)) joinHere(parts, first, joined);
  joined.starts.set(joined.ends.subarray(0, count - 1), 1);
  joined.starts[0] = first;
  return joined;
}

function joinInKernel(parts: readonly Part[], to: number, { heap, count, ends: rowEnds }: Cells): boolean {
  if (!heap.hasKernels) return false;
  const { top } = heap;
  // Growing would leave the addresses behind, so there is room first for a copy of every list.
  heap.reserve((parts.length + 1) * (8 * count + 64));
  const kernel = kernelsOn<Kernel>(heap);
  // The kernel writes past the last row, so its lists keep some way off.
  const rowEndsAt = heap.take(32 + 4 * count) + 32;
  const table = new Int32Array(3 * parts.length);
  parts.forEach(({ starts, ends }, i) => {
    table[3 * i] = heap.addressOf(starts);
    table[3 * i + 1] = heap.addressOf(ends);
    table[3 * i + 2] = starts.length === count ? -1 : 0;
  });
  const tableAt = heap.addList(table);
  kernel?.joinRows(tableAt, heap.top, count, to, rowEndsAt);
  rowEnds.set(heap.words.subarray(rowEndsAt >> 2, (rowEndsAt >> 2) + count));
  heap.top = top;
  return kernel !== undefined;
}

function joinHere(parts: readonly Part[], to: number, { heap: { view }, count, ends: rowEnds }: Cells): void {
  for (let row = 0, at = to; row < count; rowEnds[row++] = at) {
    for (let i = 0; i < parts.length; i++) {
      const { starts, ends } = parts[i];
      const own = row < starts.length ? row : 0;
      copyShort(view, starts[own], ends[own], view, at);
      at += ends[own] - starts[own];
    }
  }
}
