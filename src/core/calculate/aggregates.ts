import { countCodes } from '../decode/texts';
import { columnType, columnValues, type Values } from '../decode/values';
import { RowsmithError } from '../errors';
import type { Job } from '../job';
import { columnKeys, combineKeys, type Groups } from '../match/keys';
import { orderBy } from '../order/radix';
import { sortKeys } from '../order/sortKeys';
import { selectCells } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import { cellText, renamed, type Column, type Table } from '../table/table';
import { addDecimals, decimalText, unitsAt, type Decimal } from '../values/decimals';
import { DATE, isCodeOrNumber } from '../values/kinds';
import { doubleText, markFor, numberColumn, valuesOf } from './numberColumn';

export const aggregateFunctions = [
  'count',
  'distinct',
  'sum',
  'mean',
  'median',
  'min',
  'max',
  'first',
  'last',
  'gcd',
] as const;
export type AggregateFunction = (typeof aggregateFunctions)[number];

export function aggregateName(fn: AggregateFunction, column: string | undefined): string {
  return column === undefined ? fn : fn === 'distinct' ? `distinct ${column}` : `${fn} of ${column}`;
}

/** One cell for each group. Empty cells count for nothing, except as the first or last. */
export function aggregate(
  table: Table,
  groups: Groups,
  fn: AggregateFunction,
  index: number | undefined,
  name: string,
  job: Job,
): Column {
  const { groupOf, firstRows } = groups;
  const size = firstRows.length;
  const counts = (numbers: Uint32Array): Column => numberColumn(name, size, (group) => String(numbers[group]), '.');
  if (index === undefined) {
    if (fn === 'count') return counts(countCodes(groupOf, size));
    throw new RowsmithError('INVALID_RECIPE', `The aggregate "${fn}" needs a column.`);
  }
  const column = table.columns[index];
  const cells = (rows: Int32Array): Column => renamed(selectCells(column, rows), name);
  job.progress(`Working out ${name}`);
  if (fn === 'count' || fn === 'distinct') return counts(countFilled(column, groups, fn === 'distinct', job));
  if (fn === 'first') return cells(firstRows);
  if (fn === 'last') return cells(groupOf.reduce((rows, group, row) => ((rows[group] = row), rows), firstRows.slice()));
  if (fn === 'min' || fn === 'max') return cells(extremeRows(column, groups, fn, job));

  const values = valuesOf(table, index, 'number', 'got left out', job);
  const plainOf = { sum: fromTotals(sumText), mean: fromTotals(meanText), median: medians, gcd: divisors }[fn](
    values,
    groups,
    column,
    job,
  );
  return numberColumn(name, size, plainOf, markFor(table, [values]));
}

function countFilled(column: Column, { groupOf, firstRows }: Groups, onlyDistinct: boolean, job: Job): Uint32Array {
  const keys = columnKeys(column, job, onlyDistinct ? undefined : 'text');
  const pairs = onlyDistinct
    ? combineKeys([{ codes: groupOf, size: firstRows.length }, keys], groupOf.length)
    : undefined;
  const isSeen = new Uint8Array(pairs?.size ?? 0);
  const counts = new Uint32Array(firstRows.length);
  for (let row = 0; row < groupOf.length; row++) {
    if (keys.codes[row] === 0 || (pairs && isSeen[pairs.codes[row]] === 1)) continue;
    if (pairs) isSeen[pairs.codes[row]] = 1;
    counts[groupOf[row]]++;
  }
  return counts;
}

/** The row of each group's least or greatest cell, in the column's own order. */
function extremeRows(column: Column, { groupOf, firstRows }: Groups, fn: 'min' | 'max', job: Job): Int32Array {
  const keys = sortKeys(column, { order: fn === 'max' ? 'desc' : 'asc' }, job);
  const best = firstRows.slice();
  for (let row = 0; row < groupOf.length; row++) {
    const rival = best[groupOf[row]];
    let k = 0;
    while (k < keys.length && keys[k].values[row] === keys[k].values[rival]) k++;
    if (k < keys.length && keys[k].values[row] < keys[k].values[rival]) best[groupOf[row]] = row;
  }
  const type = columnType(column);
  const kinds = type === 'text' ? undefined : columnValues(column, job).kinds;
  const isValue = (row: number): boolean =>
    !kinds ? cellText(column, row).trim() !== '' : type === 'date' ? kinds[row] === DATE : isCodeOrNumber(kinds[row]);
  return best.map((row) => (row !== NO_ROW && isValue(row) ? row : NO_ROW));
}

/** Each group's exact sum, and how many numbers went into it. */
export function totals(
  { kinds, values, scale, hasLongNumbers, exact }: Values,
  { groupOf, firstRows }: Groups,
): { sumOf(group: number): Decimal; counts: Uint32Array } {
  const counts = new Uint32Array(firstRows.length);
  // Counted in the last decimal place, the numbers are whole, and doubles add them exactly while they stay small.
  const factor = 10 ** scale;
  const units = new Float64Array(firstRows.length);
  let isExact = !hasLongNumbers && scale <= 15;
  for (let row = 0; row < kinds.length; row++) {
    if (!isCodeOrNumber(kinds[row])) continue;
    const group = groupOf[row];
    const addend = Math.round(values[row] * factor);
    counts[group]++;
    if (Math.abs(addend) > 1e15 || Math.abs((units[group] += addend)) > Number.MAX_SAFE_INTEGER) isExact = false;
  }
  if (isExact) return { counts, sumOf: (group) => ({ units: BigInt(units[group]), scale }) };
  const decimals = new Array<Decimal>(firstRows.length).fill({ units: 0n, scale: 0 });
  for (let row = 0; row < kinds.length; row++) {
    if (isCodeOrNumber(kinds[row])) decimals[groupOf[row]] = addDecimals(decimals[groupOf[row]], exact(row));
  }
  return { counts, sumOf: (group) => decimals[group] };
}

type PlainOf = (group: number) => string;

export function sumText(sum: Decimal, count: number): string {
  return count === 0 ? '' : decimalText(sum);
}

const MEAN_PLACES = 30;

export function meanText(sum: Decimal, count: number): string {
  if (count === 0) return '';
  const scale = sum.scale + MEAN_PLACES;
  const units = unitsAt(sum, scale);
  const text = decimalText({ units: units / BigInt(count), scale });
  return units % BigInt(count) === 0n ? text : doubleText(Number(text));
}

function fromTotals(textOf: (sum: Decimal, count: number) => string): (values: Values, groups: Groups) => PlainOf {
  return (values, groups) => {
    const { sumOf, counts } = totals(values, groups);
    return (group) => textOf(sumOf(group), counts[group]);
  };
}

function medians({ kinds, exact }: Values, { groupOf, firstRows }: Groups, column: Column, job: Job): PlainOf {
  const size = firstRows.length;
  const order = orderBy(
    [{ values: groupOf.slice(), size }, ...sortKeys(column, { as: 'number' }, job)],
    groupOf.length,
  );
  const starts = new Uint32Array(size + 1);
  const counts = new Uint32Array(size);
  for (let row = 0; row < groupOf.length; row++) {
    starts[groupOf[row] + 1]++;
    if (isCodeOrNumber(kinds[row])) counts[groupOf[row]]++;
  }
  for (let group = 0; group < size; group++) starts[group + 1] += starts[group];
  return (group) => {
    if (counts[group] === 0) return '';
    const [low, high] = [counts[group] - 1, counts[group]].map((count) => exact(order[starts[group] + (count >> 1)]));
    const { units, scale } = addDecimals(low, high);
    return decimalText({ units: units * 5n, scale: scale + 1 });
  };
}

/** The greatest number of which each is a whole multiple: 0.25 for 0.5 and 0.75. */
function divisors({ kinds, scale, exact }: Values, { groupOf }: Groups): PlainOf {
  const found: bigint[] = [];
  for (let row = 0; row < kinds.length; row++) {
    if (!isCodeOrNumber(kinds[row])) continue;
    let [a, b] = [unitsAt(exact(row), scale), found[groupOf[row]] ?? 0n];
    while (b !== 0n) [a, b] = [b, a % b];
    found[groupOf[row]] = a < 0n ? -a : a;
  }
  return (group) => (found[group] === undefined ? '' : decimalText({ units: found[group], scale }));
}
