import { addUp } from '../batch/addUp';
import { valuesOf } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { spellingsOf } from '../table/columnTypes';
import type { Table } from '../table/table';
import { addDecimals, decimalText, ZERO, type Decimal } from '../values/decimals';
import { ExactSums } from '../values/exactSums';
import { countKinds, EMPTY, NUMBER } from '../values/kinds';
import { grouped } from '../wording';

/** Figures for some cells. The sum and mean are of those that are numbers, if any is. */
export interface Totals {
  filled: number;
  sum?: string;
  mean?: string;
}

const MEAN_DIGITS = 4;

/** An exact sum of `count` numbers, none of which has more than `scale` decimal places. */
export interface Tally {
  sum: Decimal;
  count: number;
  scale: number;
}

export function combinedTallies(tallies: readonly Tally[]): Tally {
  return tallies.reduce(
    (a, b) => ({ sum: addDecimals(a.sum, b.sum), count: a.count + b.count, scale: Math.max(a.scale, b.scale) }),
    { sum: ZERO, count: 0, scale: 0 },
  );
}

export function sumAndMean({ sum, count, scale }: Tally): Omit<Totals, 'filled'> {
  if (count === 0) return {};
  const meanScale = scale + Math.max(2, MEAN_DIGITS - scale);
  const twice = (2n * sum.units * 10n ** BigInt(meanScale)) / (BigInt(count) * 10n ** BigInt(sum.scale));
  const mean = { units: (twice + (twice < 0n ? -1n : 1n)) / 2n, scale: meanScale };
  return { sum: readable(sum, scale), mean: readable(mean, scale) };
}

const addUpCells = defineTask(
  'addUpCells',
  ({ input, columns }: { input: Plan; columns: readonly number[] }, from, to, context) => {
    // Codes go to a second sum, which nobody reads.
    const sums = new ExactSums();
    let [filled, scale] = [0, 0];
    context.forEachBatch(input, from, to, (batch) => {
      const groups = batch.heap.ints(batch.count);
      for (const column of columns) {
        const values = valuesOf(batch.cells(column));
        for (let row = 0; row < groups.length; row++) groups[row] = Number(values.kinds[row] !== NUMBER);
        addUp(sums, values, groups);
        filled += batch.count - countKinds(values.kinds)[EMPTY];
        scale = Math.max(scale, values.scale);
      }
    });
    return { filled, sum: sums.exact(0), count: sums.countOf(0), scale };
  },
);

export function* totalsOf(run: Execution, table: Table, columns: readonly number[]): Work<Totals> {
  yield* spellingsOf(
    run,
    columns.map((column) => table.columns[column]),
  );
  const { results } = yield* run.runPass(
    addUpCells,
    { input: table.plan, columns },
    { reads: [table.stage], activity: 'Adding up' },
  );
  return { filled: results.reduce((total, { filled }) => total + filled, 0), ...sumAndMean(combinedTallies(results)) };
}

/** With thousands marks, and at least `decimals` digits after the point. */
export function readable(number: Decimal, decimals: number): string {
  const [whole, fraction = ''] = decimalText(number).split('.');
  const digits = fraction.padEnd(Math.min(decimals, MEAN_DIGITS), '0');
  return (
    whole.replace(/\d{1,15}/, (part) => (whole.length > 15 ? part : grouped(Number(part)))) + (digits && `.${digits}`)
  );
}
