// Running sums, and each row's share of its group's sum.
import { addUp } from '../../batch/addUp';
import { Cells } from '../../batch/cells';
import { valueFlags } from '../../batch/order/sortKeys';
import { valuesAs } from '../../batch/values';
import { figureText, typeOfFigures, type Figures } from '../../table/figures';
import { doubleText, INFINITE } from '../../values/decimals';
import { DOUBLE_DIGITS } from '../../values/doubles';
import { writeDurationIn } from '../../values/durationPattern';
import { ExactSums } from '../../values/exactSums';
import { LONG } from '../../values/plainNumbers.loops';
import { NUMBER_BYTES, writeRounded, writeUnits } from '../../values/writeNumber';
import type { Scanner } from './scanGroups';

/** A row without a value has the sum so far, and none before its group's first value. */
export function runningSums(figures: Figures): Scanner {
  const { origin, mark, duration, places: keptPlaces = 0 } = figures;
  const type = typeOfFigures(figures);
  const sums = new ExactSums();
  /** For the groups that have had an infinite number, the sum of those, which is NaN if they have both signs. */
  const infinities = new Map<number, number>();
  const textOf = (plain: string): string =>
    duration ? writeDurationIn(duration, Number(plain)) : figureText(plain, figures);
  return {
    scan({ rows, groups, size }) {
      const { heap, count } = rows;
      const numbers = valuesAs(rows.cells(0), type);
      const { values, places } = numbers;
      const hasValue = valueFlags(numbers, type);
      const cells = Cells.blank(heap, count, origin);
      sums.growTo(size);
      for (let row = 0; row < count; row++) {
        const group = groups[row];
        if (hasValue[row] === 1) {
          if (places[row] !== LONG) sums.add(group, values[row], places[row]);
          else if (!numbers.plain(row).endsWith(INFINITE)) sums.addDecimal(group, 1, numbers.exact(row));
          else infinities.set(group, (infinities.get(group) ?? 0) + values[row]);
        }
        const small = type === 'number' ? sums.small(group) : undefined;
        if (infinities.size > 0 && infinities.has(group)) {
          cells.setText(row, String(infinities.get(group)).replace('Infinity', 'Inf'));
        } else if (sums.countOf(group) === 0) {
          cells.starts[row] = cells.ends[row] = 0;
        } else if (small) {
          heap.reserve(NUMBER_BYTES);
          cells.starts[row] = heap.top;
          let end = writeUnits(heap.bytes, heap.top, small.units, small.places, mark.charCodeAt(0));
          if (small.places === 0 && keptPlaces > 0) heap.bytes[end++] = mark.charCodeAt(0);
          for (let place = small.places; place < keptPlaces; place++) heap.bytes[end++] = 0x30;
          cells.ends[row] = heap.top = end;
        } else {
          cells.setText(row, textOf(sums.sumText(group)));
        }
      }
      return rows.with({ columns: [cells] });
    },
  };
}

/** A share has 15 digits, as any quotient has. The tally counts the values whose group adds up to zero or infinity. */
export function shares(figures: Figures): Scanner {
  const { origin, mark } = figures;
  const type = typeOfFigures(figures);
  const sums = new ExactSums();
  const infinite = new Set<number>();
  let totals: Float64Array | undefined;
  return {
    tally: 0,
    prepare({ rows, groups, size }) {
      sums.growTo(size);
      const numbers = valuesAs(rows.cells(0), type);
      addUp(sums, numbers, groups, type);
      for (let row = 0; numbers.hasLongNumbers && row < groups.length; row++)
        if (!Number.isFinite(numbers.values[row])) infinite.add(groups[row]);
    },
    scan({ rows, groups, size }) {
      const { heap, count } = rows;
      totals ??= new Float64Array(size).map((_, group) => (infinite.has(group) ? NaN : Number(sums.sumText(group))));
      const numbers = valuesAs(rows.cells(0), type);
      const hasValue = valueFlags(numbers, type);
      const cells = Cells.blank(heap, count, origin);
      for (let row = 0; row < count; row++) {
        const share = numbers.values[row] / totals[groups[row]];
        heap.reserve(NUMBER_BYTES);
        cells.starts[row] = cells.ends[row] = heap.top;
        if (hasValue[row] === 0) continue;
        if (!Number.isFinite(share)) {
          this.tally!++;
          continue;
        }
        const end = writeRounded(heap.bytes, heap.top, share, mark.charCodeAt(0));
        if (end >= 0) cells.ends[row] = heap.top = end;
        else cells.setText(row, doubleText(Number(share.toPrecision(DOUBLE_DIGITS))).replace('.', mark));
      }
      return rows.with({ columns: [cells] });
    },
  };
}
