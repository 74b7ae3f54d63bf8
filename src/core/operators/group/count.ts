import { withRoom } from '../../arrays';
import type { Batch } from '../../batch/batch';
import type { Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { filledFlags } from '../../batch/texts';
import { cellsOfDoubles, doubleCells, type Accumulator } from './accumulator';
import { addStoredDoubles, countFlagged } from './group.loops';

export class Count implements Accumulator {
  private counts = new Float64Array(16);

  constructor(
    private readonly heap: Heap,
    private readonly spec: { column?: number; origin: number },
  ) {}

  get byteCount(): number {
    return this.counts.byteLength;
  }

  add(batch: Batch, groups: Int32Array, size: number): void {
    const counts = (this.counts = withRoom(this.counts, size));
    const { column } = this.spec;
    const filled = column === undefined ? this.heap.flags(batch.count).fill(1) : filledFlags(batch.cells(column));
    countFlagged(this.heap, filled, groups, groups.length, counts);
  }

  states(size: number): Cells {
    return cellsOfDoubles(this.heap, this.counts, size, 1);
  }

  merge({ starts }: Cells, groups: Int32Array, size: number): void {
    const counts = (this.counts = withRoom(this.counts, size));
    addStoredDoubles(this.heap, starts, groups, groups.length, counts);
  }

  results(size: number): Cells {
    return doubleCells(this.heap, withRoom(this.counts, size).subarray(0, size), { ...this.spec, mark: '.' });
  }
}
