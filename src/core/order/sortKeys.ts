import { flagged } from '../arrays';
import { columnTexts, recode } from '../decode/texts';
import { columnType, columnValues, type Values } from '../decode/values';
import type { Job } from '../job';
import { selectCells } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import { NO_FIELD, type Column } from '../table/table';
import { compareDecimals } from '../values/decimals';
import { CODE, DATE, EMPTY, NUMBER, type ColumnType } from '../values/kinds';
import { rankTexts } from './collation';
import type { SortKey } from './radix';
import { fieldCells, isNearlyDistinct, usedEntries, type TextList } from './textLists';

export interface Ordering {
  order?: 'asc' | 'desc';
  as?: ColumnType;
  locale?: string;
}

/** Keys that put a column's values in order, then its cells of other types, then its empty cells. */
export function sortKeys(column: Column, { order, as, locale }: Ordering, job: Job): SortKey[] {
  const descending = order === 'desc';
  const type = as ?? columnType(column);
  if (type === 'text') return [textKey(column, descending, locale)];

  const values = columnValues(column, job);
  const { kinds } = values;
  const isValue = new Uint8Array(256);
  for (const kind of type === 'date' ? [DATE] : [NUMBER, CODE]) isValue[kind] = 1;
  const keys =
    values.hasLongNumbers && type === 'number'
      ? [exactKey(values, isValue)]
      : numberKeys(values, isValue, type === 'date' ? 0 : values.scale);
  if (descending) keys.forEach(reverse);

  const otherRows: number[] = [];
  const emptyOrOther = new Uint8Array(kinds.length);
  let hasGaps = false;
  for (let row = 0; row < kinds.length; row++) {
    if (isValue[kinds[row]] === 1) continue;
    hasGaps = true;
    emptyOrOther[row] = 1;
    if (kinds[row] !== EMPTY) otherRows.push(row);
  }
  if (!hasGaps) return keys;
  const others =
    otherRows.length > 0 ? textKey(selectCells(column, Int32Array.from(otherRows)), descending, locale) : undefined;
  const size = (others?.size ?? 0) + 2;
  const places = Uint32Array.from(emptyOrOther, (flag) => flag * (size - 1));
  otherRows.forEach((row, i) => (places[row] = 1 + others!.values[i]));
  return [{ values: places, size }, ...keys];
}

function reverse({ values, size }: SortKey): void {
  for (let row = 0; row < values.length; row++) values[row] = size - 1 - values[row];
}

function textKey(column: Column, descending: boolean, locale: string | undefined): SortKey {
  const { rows } = column;
  const [sheet] = rows.sheets;
  const [field] = column.fields;
  const placesOf = (texts: TextList): SortKey => {
    const { ranks, size } = rankTexts(texts, locale);
    for (let id = 0; id < ranks.length; id++)
      ranks[id] = ranks[id] === 0 ? size : descending ? size - ranks[id] : ranks[id] - 1;
    return { values: ranks, size: size + 1 };
  };
  const isOneField = rows.sheets.length === 1 && field !== NO_FIELD && !rows.ids?.includes(NO_ROW);
  // A dictionary of distinct texts would only copy them all.
  if (isOneField && 2 * rows.length > sheet.recordCount && isNearlyDistinct(sheet, field)) {
    const { values, size } = placesOf(fieldCells(sheet, field));
    return { values: rows.gather([values], (length) => new Uint32Array(length)), size };
  }
  const { codes, dictionary } = columnTexts(column);
  const { values, size } = placesOf(usedEntries(dictionary, codes));
  return { values: recode(codes, values), size };
}

/** One key where the values, counted in their last decimal place, span few enough; else two from their bits. */
function numberKeys({ kinds, values }: Values, isValue: Uint8Array, scale: number): SortKey[] {
  let lowest = Infinity;
  let highest = -Infinity;
  let areWholeDays = scale === 0;
  let areWhole = true;
  for (let row = 0; row < kinds.length; row++) {
    if (isValue[kinds[row]] === 0) continue;
    const value = values[row];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    if (scale === 0 && value !== Math.floor(value)) areWhole = false;
    if (areWholeDays && value !== Math.round(value / DAY) * DAY) areWholeDays = false;
  }
  if (lowest > highest) return [];
  const factor = areWholeDays ? 1 / DAY : 10 ** scale;
  const first = Math.round(lowest * factor);
  const size = Math.round(highest * factor) - first + 1;
  const key = new Uint32Array(kinds.length);
  if (areWhole && size <= 2 ** 32 && Math.max(-lowest, highest) * factor < 1e15) {
    for (let row = 0; row < kinds.length; row++)
      if (isValue[kinds[row]] === 1) key[row] = Math.round(values[row] * factor) - first;
    return [{ values: key, size }];
  }
  // With the sign bit flipped, and every bit of a negative number, doubles compare as their bits do.
  const low = new Uint32Array(kinds.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < kinds.length; row++) {
    if (isValue[kinds[row]] === 0) continue;
    bits.setFloat64(0, values[row]);
    const flip = bits.getInt32(0) >> 31;
    key[row] = bits.getInt32(0) ^ (flip | 0x80000000);
    low[row] = bits.getInt32(4) ^ flip;
  }
  return [key, low].map((half) => ({ values: half, size: 2 ** 32 }));
}

const DAY = 86_400_000;

/** Ranks numbers that may be too long for a double: where the doubles are equal, the digits decide. */
function exactKey({ kinds, values, exact }: Values, isValue: Uint8Array): SortKey {
  const compare = (a: number, b: number): number => values[a] - values[b] || compareDecimals(exact(a), exact(b));
  const rows = flagged(kinds.map((kind) => isValue[kind])).sort(compare);
  const ranks = new Uint32Array(kinds.length);
  for (let i = 1; i < rows.length; i++)
    ranks[rows[i]] = ranks[rows[i - 1]] + Number(compare(rows[i - 1], rows[i]) !== 0);
  return { values: ranks, size: rows.length + 1 };
}
