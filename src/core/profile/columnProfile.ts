import { lastAtMost, runningTotals, sum } from '../arrays';
import { valuesAs, valuesOf, type Values } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan, type TaskContext } from '../execute/plan';
import type { Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { sortStage } from '../operators/sort';
import { typesOf } from '../table/columnTypes';
import type { Column, Table } from '../table/table';
import { writingOf } from '../table/writing';
import { addDecimals, ZERO, type Decimal } from '../values/decimals';
import { POWERS_OF_TEN } from '../values/doubles';
import { ExactSums } from '../values/exactSums';
import { isMisfitKind, KIND_OF, MISSING, NUMBER, type ColumnType, type ValueType } from '../values/kinds';
import { LONG } from '../values/plainNumbers.loops';
import { writeDuration } from '../values/writeValue';
import { combinedTallies, readable, sumAndMean } from './totals';
import { commonestTexts, countTexts, type ValueCounts } from './valueCounts';

/** `from` and `to` are the least and greatest cell in it, so filtering between them gives just its rows. */
export interface Bar {
  from: string;
  to: string;
  count: number;
}

export interface ColumnProfile {
  type: ColumnType;
  rows: number;
  empty: number;
  /** Different texts, not counting the empty one. */
  distinct: number;
  /** Stand-ins for a value, such as n/a. */
  missing?: number;
  /** Filled cells that are neither stand-ins nor of the column's type. */
  other?: number;
  min?: string;
  max?: string;
  mean?: string;
  median?: string;
  histogram: Bar[];
  top: ValueCounts['values'];
}

const BARS = 20;
const TOP_VALUES = 10;

/** What to do with a table of distinct texts and their counts, whose cells are mostly of one kind. */
interface Spread {
  input: Plan;
  type: ValueType;
}

interface Cell {
  text: string;
  /** It is NaN for a number that a double does not tell from its neighbours. */
  value: number;
  exact: Decimal;
}

const NO_CELL: Cell = { text: '', value: NaN, exact: ZERO };

function cellAt(values: Values, row: number): Cell {
  return {
    text: values.cells.text(row).trim(),
    value: values.places[row] === LONG ? NaN : values.values[row],
    exact: values.kinds[row] === NUMBER ? values.exact(row) : ZERO,
  };
}

function forEachValue(
  { input, type }: Spread,
  from: number,
  to: number,
  context: TaskContext,
  visit: (values: Values, row: number, count: number, partition: number) => void,
  visitOther?: (kind: number, count: number) => void,
): void {
  context.forEachBatch(input, from, to, (batch, partition) => {
    const [values, counts] = [valuesAs(batch.cells(0), type), valuesOf(batch.cells(1)).values];
    for (let row = 0; row < batch.count; row++) {
      if (values.kinds[row] === KIND_OF[type]) visit(values, row, counts[row], partition);
      else visitOther?.(values.kinds[row], counts[row]);
    }
  });
}

const measure = defineTask('measureValues', (spread: Spread, from, to, context) => {
  const sums = new ExactSums();
  let [least, greatest, total, scale] = [Infinity, -Infinity, 0, 0];
  const others = { missing: 0, other: 0 };
  const countOther = (kind: number, count: number): void => {
    if (kind === MISSING) others.missing += count;
    else if (isMisfitKind(kind, spread.type)) others.other += count;
  };
  const addValue = (values: Values, row: number, count: number): void => {
    const value = values.values[row];
    const places = values.places[row];
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    total += count;
    scale = Math.max(scale, values.scale);
    if (spread.type !== 'number') return;
    const units = places === LONG ? Infinity : Math.round(value * POWERS_OF_TEN[places]) * count;
    if (Math.abs(units) < 1e15) return sums.add(0, units / POWERS_OF_TEN[places], places);
    const exact = values.exact(row);
    sums.addDecimal(0, 0, { ...exact, units: exact.units * BigInt(count) });
  };
  forEachValue(spread, from, to, context, addValue, countOther);
  return { ...others, least, greatest, sum: sums.exact(0), count: total, scale };
});

/** The values come in ascending order. `weights` are the rows that each partition stands for. */
const fillBars = defineTask(
  'fillBars',
  (
    { least, width, length, ...spread }: Spread & { least: number; width: number; length: number },
    from,
    to,
    context,
  ) => {
    const bars = Array.from({ length }, () => ({ from: NO_CELL, to: NO_CELL, count: 0 }));
    const weights = new Array<number>(to - from).fill(0);
    const barOf = (value: number): number => Math.min(length - 1, Math.floor((value - least) / width) || 0);
    forEachValue(spread, from, to, context, (all, row, count, partition) => {
      const { values, kinds } = all;
      const bar = bars[barOf(values[row])];
      if (bar.count === 0) bar.from = cellAt(all, row);
      if (kinds[row + 1] !== KIND_OF[spread.type] || bars[barOf(values[row + 1])] !== bar) bar.to = cellAt(all, row);
      bar.count += count;
      weights[partition - from] += count;
    });
    return { bars, weights };
  },
);

const findSpellings = defineTask(
  'findSpellings',
  ({ input, type, wanted }: Spread & { wanted: Set<number> }, from, to, context) => {
    const found: Array<Cell & { position: number }> = [];
    context.forEachBatch(input, from, to, (batch) => {
      const values = valuesAs(batch.cells(0), type);
      for (let row = 0; row < batch.count; row++)
        if (values.kinds[row] === KIND_OF[type] && wanted.has(values.values[row]) && values.places[row] !== LONG)
          found.push({ ...cellAt(values, row), position: batch.positions![row] });
    });
    return found;
  },
);

/** One value may be spelt in several ways, as 2.5 and 2.50. The first in the table is the one to show. */
function* firstSpellings(run: Execution, texts: Stage, type: ValueType, cells: Cell[]): Work<(cell: Cell) => Cell> {
  const params = { input: texts.plan, type, wanted: new Set(cells.map(({ value }) => value)) };
  const { results } = yield* run.runPass(findSpellings, params, { reads: [texts], activity: 'Profiling' });
  const found = results.flat().sort((a, b) => a.position - b.position);
  return (cell) => found.find(({ value }) => value === cell.value) ?? cell;
}

export function* profileOf(run: Execution, table: Table, column: number): Work<ColumnProfile> {
  const [type] = yield* typesOf(run, [table.columns[column]]);
  const distinctTexts = yield* countTexts(run, table, column);
  const { values, distinct, empty } = yield* commonestTexts(run, distinctTexts, '', TOP_VALUES);
  const rows = yield* run.rowCount(table.stage);
  // Where no value repeats, the first ten say nothing.
  const top = type === 'text' || values[0]?.count > 1 ? values : [];
  const profile = { type, rows, empty, distinct: distinct - Math.sign(empty), histogram: [], top };
  if (type === 'text') return profile;
  return { ...profile, ...(yield* spreadOf(run, distinctTexts, table.columns[column], type)) };
}

function* spreadOf(run: Execution, texts: Stage, column: Column, type: ValueType): Work<Partial<ColumnProfile>> {
  const activity = 'Profiling';
  const { results: measures } = yield* run.runPass(measure, { input: texts.plan, type }, { reads: [texts], activity });
  const tally = combinedTallies(measures);
  const { count } = tally;
  const others = { missing: sum(measures.map((one) => one.missing)), other: sum(measures.map((one) => one.other)) };
  if (count === 0) return others;
  const least = Math.min(...measures.map((one) => one.least));
  const span = Math.max(...measures.map((one) => one.greatest)) - least;
  const hasBars = span > 0 && Number.isFinite(span);
  // Whole numbers get bars of a whole width, or some would hold more of the possible values than others.
  const width = type === 'number' && tally.scale === 0 ? Math.ceil((span + 1) / BARS) : span / BARS;
  const length = hasBars ? Math.min(BARS, Math.floor(span / width) + 1) : 1;

  const sorted = yield* sortStage(run, texts, 2, [{ column: 0, type }]);
  const spread = { input: sorted.plan, type };
  const { results } = yield* run.runPass(fillBars, { ...spread, least, width, length }, { reads: [sorted], activity });
  const filled = results
    .map((result) => result.bars)
    .reduce((before, after) =>
      before.map((bar, i) => ({
        from: bar.count > 0 ? bar.from : after[i].from,
        to: after[i].count > 0 ? after[i].to : bar.to,
        count: bar.count + after[i].count,
      })),
    );
  const firstRanks = runningTotals(results.flatMap(({ weights }) => weights)).slice(0, -1);
  const middle = [Math.floor((count - 1) / 2), Math.floor(count / 2)].map((rank) =>
    run.readHere([sorted], (context) => {
      const partition = lastAtMost(firstRanks, rank);
      let [left, found] = [rank - firstRanks[partition], NO_CELL];
      forEachValue(spread, partition, partition + 1, context, (values, row, weight) => {
        if (left >= 0 && left < weight) found = cellAt(values, row);
        left -= weight;
      });
      return found;
    }),
  );
  const first = yield* firstSpellings(run, texts, type, [...middle, ...filled.flatMap(({ from, to }) => [from, to])]);
  const [low, high] = middle.map(first);
  const bars = filled.map(({ from, to, count }): Bar => ({ from: first(from).text, to: first(to).text, count }));
  const figures = {
    ...others,
    min: bars[0].from,
    max: bars.findLast(({ to }) => to !== '')?.to,
    median: low.text,
    histogram: hasBars ? bars : [],
  };
  if (type === 'date') return figures;
  if (type === 'duration')
    return { ...figures, median: writeDuration((low.value + high.value) / 2, yield* writingOf(run, column)) };
  const { units, scale } = addDecimals(low.exact, high.exact);
  return { ...figures, median: readable({ units: units * 5n, scale: scale + 1 }, scale), mean: sumAndMean(tally).mean };
}
