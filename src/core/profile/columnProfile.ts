import { columnTexts, countCodes } from '../decode/texts';
import { columnType, columnValues, type Values } from '../decode/values';
import type { Job } from '../job';
import { cellText, type Column } from '../table/table';
import { addDecimals } from '../values/decimals';
import { comparable, DATE, NUMBER, type ColumnType } from '../values/kinds';
import { readable, Tally } from './totals';

export interface ValueCounts {
  /** The commonest first. Values are in the form in which filters compare them. */
  values: { value: string; count: number }[];
  /** Listed or not. */
  distinct: number;
}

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
  /** Cells that are neither empty nor of the column's type. */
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

export function valueCounts(
  column: Column,
  containing: string,
  most: number,
  job: Job,
): ValueCounts & { empty: number } {
  const { codes, dictionary } = columnTexts(column);
  const counts = countCodes(codes, dictionary.size);
  const part = comparable(containing).toLowerCase();
  let [best, least, distinct] = [[] as number[], 0, 0];
  const trimmed = (): number[] => best.sort((a, b) => counts[b] - counts[a]).slice(0, most);
  for (let code = 0; code < counts.length; code++) {
    if (code % 2 ** 16 === 0) job.progress('Counting values', code / counts.length);
    if (!counts[code] || (part && !dictionary.text(code).toLowerCase().includes(part))) continue;
    distinct++;
    if (counts[code] <= least || best.push(code) < 2 * most) continue;
    best = trimmed();
    least = counts[best[most - 1]];
  }
  const values = trimmed().map((code) => ({ value: dictionary.text(code), count: counts[code] }));
  return { values, distinct, empty: counts[0] };
}

export function profileOf(column: Column, job: Job): ColumnProfile {
  const type = columnType(column);
  const rows = column.rows.length;
  const { values, distinct, empty } = valueCounts(column, '', TOP_VALUES, job);
  // Where no value repeats, the first ten say nothing.
  const top = type === 'text' || values[0]?.count > 1 ? values : [];
  const profile = { type, rows, empty, distinct: distinct - Math.sign(empty), histogram: [], top };
  if (type === 'text') return profile;
  job.progress('Profiling');
  const { count, ...figures } = spreadOf(column, columnValues(column, job), type === 'number' ? NUMBER : DATE);
  return { ...profile, ...figures, other: rows - empty - count };
}

function sortedValues({ kinds, values }: Values, kind: number): Float64Array {
  const ofKind = new Float64Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) if (kinds[row] === kind) ofKind[count++] = values[row];
  return ofKind.subarray(0, count).sort();
}

function spreadOf(column: Column, cells: Values, kind: number): Partial<ColumnProfile> & { count: number } {
  const { kinds, values } = cells;
  const sorted = sortedValues(cells, kind);
  const count = sorted.length;
  const rowOf = (rank: number): number => {
    let row = values.indexOf(sorted[rank]);
    while (row >= 0 && kinds[row] !== kind) row = values.indexOf(sorted[rank], row + 1);
    return row;
  };
  const textAt = (row: number): string => cellText(column, row).trim();
  const middle = [rowOf((count - 1) >>> 1), rowOf(count >>> 1)];
  const figures = { count, min: textAt(rowOf(0)), max: textAt(rowOf(count - 1)), median: textAt(middle[0]) };
  const histogram = histogramOf(cells, kind, sorted, textAt);
  if (kind === DATE) return { ...figures, histogram };
  const { units, scale } = addDecimals(cells.exact(middle[0]), cells.exact(middle[1]));
  const median = readable({ units: units * 5n, scale: scale + 1 }, scale);
  return { ...figures, histogram, median, mean: new Tally().add(cells).totals.mean };
}

function histogramOf(cells: Values, kind: number, sorted: Float64Array, textAt: (row: number) => string): Bar[] {
  const { kinds, values } = cells;
  const min = sorted[0];
  const span = sorted[sorted.length - 1] - min;
  if (!(span > 0 && Number.isFinite(span))) return [];
  // Whole numbers get bars of a whole width, or some would hold more of the possible values than others.
  const isWhole = kind === NUMBER && cells.scale === 0;
  const width = isWhole ? Math.ceil((span + 1) / BARS) : span / BARS;
  const length = Math.min(BARS, Math.floor(span / width) + 1);
  const bins = Array.from({ length }, () => ({ count: 0, least: 0, greatest: 0 }));
  for (let row = 0; row < values.length; row++) {
    if (kinds[row] !== kind) continue;
    const bin = bins[Math.min(length - 1, Math.floor((values[row] - min) / width))];
    if (!bin.count++) bin.least = bin.greatest = row;
    else if (values[row] < values[bin.least]) bin.least = row;
    else if (values[row] > values[bin.greatest]) bin.greatest = row;
  }
  return bins.map(({ count, least, greatest }) => ({
    count,
    from: count ? textAt(least) : '',
    to: count ? textAt(greatest) : '',
  }));
}
