import { addUp } from '../batch/addUp';
import { flaggedRows } from '../batch/cells';
import { filledFlags } from '../batch/texts';
import { valuesAs } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { likelyTypes, spellingsOf, typesOf } from '../table/columnTypes';
import type { Table } from '../table/table';
import { writingOf } from '../table/writing';
import { addDecimals, decimalText, ZERO, type Decimal } from '../values/decimals';
import { ExactSums } from '../values/exactSums';
import { EMPTY, KIND_OF } from '../values/kinds';
import { writeDuration } from '../values/writeValue';
import { grouped } from '../wording';

/** Figures for some cells. The sum and mean are of those that are numbers, or of durations if all columns hold those. */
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

interface AddedCells {
  input: Plan;
  columns: readonly number[];
  /** The columns of words, whose cells are only counted. */
  wordy: readonly number[];
  type: 'number' | 'duration';
}

const addUpCells = defineTask('addUpCells', ({ input, columns, wordy, type }: AddedCells, from, to, context) => {
  // Codes go to a second sum, which nobody reads.
  const sums = new ExactSums();
  let [filled, scale] = [0, 0];
  context.forEachBatch(input, from, to, (batch) => {
    const groups = batch.heap.ints(batch.count);
    for (const column of wordy) filled += flaggedRows(batch.heap, filledFlags(batch.cells(column))).length;
    for (const column of columns) {
      const values = valuesAs(batch.cells(column), type);
      for (let row = 0; row < groups.length; row++) groups[row] = Number(values.kinds[row] !== KIND_OF[type]);
      addUp(sums, values, groups, type);
      filled += batch.count - values.kindCounts[EMPTY];
      scale = Math.max(scale, values.scale);
    }
  });
  return { filled, sum: sums.exact(0), count: sums.countOf(0), scale };
});

export function* totalsOf(run: Execution, table: Table, columns: readonly number[]): Work<Totals> {
  likelyTypes(
    run,
    columns.map((column) => table.columns[column]),
  );
  const [wordy, others] = [true, false].map((is) =>
    columns.filter((column) => table.columns[column].survey.isSurelyText === is),
  );
  const added = others.map((column) => table.columns[column]);
  yield* spellingsOf(run, added);
  const areDurations = added.length > 0 && (yield* typesOf(run, added)).every((type) => type === 'duration');
  const { results } = yield* run.runPass(
    addUpCells,
    { input: table.plan, columns: others, wordy, type: areDurations ? ('duration' as const) : ('number' as const) },
    { reads: [table.stage], activity: 'Adding up' },
  );
  const filled = results.reduce((total, result) => total + result.filled, 0);
  const tally = combinedTallies(results);
  if (!areDurations || tally.count === 0) return { filled, ...sumAndMean(tally) };
  const [writing, sum] = [yield* writingOf(run, added[0]), Number(decimalText(tally.sum))];
  return { filled, sum: writeDuration(sum, writing), mean: writeDuration(sum / tally.count, writing) };
}

/** With thousands marks, and at least `decimals` digits after the point. */
export function readable(number: Decimal, decimals: number): string {
  const [whole, fraction = ''] = decimalText(number).split('.');
  const digits = fraction.padEnd(Math.min(decimals, MEAN_DIGITS), '0');
  return (
    whole.replace(/\d{1,15}/, (part) => (whole.length > 15 ? part : grouped(Number(part)))) + (digits && `.${digits}`)
  );
}
