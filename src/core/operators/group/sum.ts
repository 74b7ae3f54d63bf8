import { addUp } from '../../batch/addUp';
import type { Batch } from '../../batch/batch';
import type { Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { countNonValues, valuesOf } from '../../batch/values';
import { decodeUtf8, encodeUtf8 } from '../../text/encoding/utf8';
import { decimalText, toDecimal } from '../../values/decimals';
import { ExactSums, SUM_WIDTH } from '../../values/exactSums';
import type { DecimalMark } from '../../values/numbers';
import { cellsOfDoubles, numberCells, type Accumulator } from './accumulator';

const LIMB_BYTES = 8 * SUM_WIDTH;

/** Sums and means. A state is a sum's limbs, followed by the digits of what they cannot hold. */
export class Sum implements Accumulator {
  leftOut = 0;
  private readonly sums = new ExactSums();

  constructor(
    private readonly heap: Heap,
    private readonly spec: { fn: string; column: number; origin: number; mark: DecimalMark },
  ) {}

  get byteCount(): number {
    return this.sums.limbs.byteLength + 100 * this.sums.rests.size;
  }

  add(batch: Batch, groups: Int32Array, size: number): void {
    const values = valuesOf(batch.cells(this.spec.column));
    this.sums.growTo(size);
    addUp(this.sums, values, groups);
    this.leftOut += countNonValues(values, 'number');
  }

  states(size: number): Cells {
    const { heap, sums } = this;
    for (let group = 0; group < size; group++) sums.carry(group);
    const states = cellsOfDoubles(heap, sums.limbs, size, SUM_WIDTH);
    for (const [group, rest] of sums.rests) {
      const digits = encodeUtf8(decimalText(rest));
      const start = heap.take(LIMB_BYTES + digits.length);
      heap.bytes.copyWithin(start, states.starts[group], states.ends[group]).set(digits, start + LIMB_BYTES);
      states.starts[group] = start;
      states.ends[group] = heap.top;
    }
    return states;
  }

  merge({ starts, ends, heap: { view, bytes } }: Cells, groups: Int32Array, size: number): void {
    const { sums } = this;
    sums.growTo(size);
    for (let row = 0; row < groups.length; row++) {
      const at = starts[row];
      sums.addLimbs(
        groups[row],
        view.getFloat64(at, true),
        view.getFloat64(at + 8, true),
        view.getFloat64(at + 16, true),
        view.getFloat64(at + 24, true),
      );
      if (ends[row] > at + LIMB_BYTES)
        sums.addDecimal(groups[row], 0, toDecimal(decodeUtf8(bytes.subarray(at + LIMB_BYTES, ends[row]))));
    }
  }

  results(size: number): Cells {
    const { sums, spec } = this;
    return numberCells(this.heap, size, spec, (group) =>
      sums.countOf(group) === 0 ? '' : spec.fn === 'sum' ? sums.sumText(group) : sums.meanText(group),
    );
  }
}
