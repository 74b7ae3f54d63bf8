import { addUp } from '../../batch/addUp';
import type { Batch } from '../../batch/batch';
import type { Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { valuesAs } from '../../batch/values';
import { typeOfFigures, type Figures } from '../../table/figures';
import { decodeUtf8, encodeUtf8 } from '../../text/encoding/utf8';
import { decimalText, INFINITE, toDecimal } from '../../values/decimals';
import { POWERS_OF_TEN } from '../../values/doubles';
import { ExactSums } from '../../values/exactSums';
import { addStoredSums, carryFractions, listShortResults, SUM_WIDTH } from '../../values/exactSums.loops';
import { cellsOfDoubles, doubleCells, type Accumulator } from './accumulator';

const LIMB_BYTES = 8 * SUM_WIDTH;

/** Sums and means. A state is a sum's limbs, followed by the digits of what they cannot hold, or by its infinity. */
export class Sum implements Accumulator {
  private readonly sums = new ExactSums();
  /** For the groups that have an infinite number, the sum of those, which is NaN if they have both signs. */
  private readonly infinities = new Map<number, number>();

  constructor(
    private readonly heap: Heap,
    private readonly spec: Figures & { fn: string },
  ) {}

  get byteCount(): number {
    return this.sums.limbs.byteLength + 100 * this.sums.rests.size;
  }

  add(batch: Batch, groups: Int32Array, size: number): void {
    const type = typeOfFigures(this.spec);
    const numbers = valuesAs(batch.cells(this.spec.column), type);
    this.sums.growTo(size);
    addUp(this.sums, numbers, groups, type);
    for (let row = 0; numbers.hasLongNumbers && row < groups.length; row++) {
      const value = numbers.values[row];
      if (!Number.isFinite(value) && numbers.plain(row).endsWith(INFINITE)) this.addInfinity(groups[row], value);
    }
  }

  private addInfinity(group: number, value: number): void {
    this.infinities.set(group, (this.infinities.get(group) ?? 0) + value);
  }

  states(size: number): Cells {
    const { heap, sums } = this;
    this.carry(size);
    const states = cellsOfDoubles(heap, sums.limbs, size, SUM_WIDTH);
    for (const group of new Set([...sums.rests.keys(), ...this.infinities.keys()])) {
      const digits = encodeUtf8(String(this.infinities.get(group) ?? decimalText(sums.rests.get(group)!)));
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
    const left = this.heap.ints(groups.length);
    for (const row of left.subarray(
      0,
      addStoredSums(this.heap, starts, ends, groups, groups.length, sums.limbs, left),
    )) {
      const at = starts[row];
      sums.addLimbs(
        groups[row],
        view.getFloat64(at, true),
        view.getFloat64(at + 8, true),
        view.getFloat64(at + 16, true),
        view.getFloat64(at + 24, true),
      );
      if (ends[row] === at + LIMB_BYTES) continue;
      const rest = decodeUtf8(bytes.subarray(at + LIMB_BYTES, ends[row]));
      if (/\d/.test(rest)) sums.addDecimal(groups[row], 0, toDecimal(rest));
      else this.addInfinity(groups[row], Number(rest));
    }
  }

  results(size: number): Cells {
    const { heap, sums, spec, infinities } = this;
    this.carry(size);
    const short = heap.doubles(size);
    listShortResults(heap, sums.limbs, size, Number(spec.fn === 'mean'), POWERS_OF_TEN, short);
    for (const group of [...sums.rests.keys(), ...infinities.keys()]) short[group] = NaN;
    return doubleCells(heap, short, spec, (group) => {
      if (infinities.has(group)) return String(infinities.get(group)).replace('Infinity', 'Inf');
      return sums.countOf(group) === 0 ? '' : spec.fn === 'sum' ? sums.sumText(group) : sums.meanText(group);
    });
  }

  private carry(size: number): void {
    const { heap, sums } = this;
    sums.growTo(size);
    const large = heap.ints(size);
    for (const group of large.subarray(0, carryFractions(heap, sums.limbs, size, large))) sums.carry(group);
  }
}
