import { Dictionary } from '../decode/dictionary';
import { columnTexts } from '../decode/texts';
import { columnType, columnValues } from '../decode/values';
import type { Job } from '../job';
import { stackColumns } from '../table/combine';
import { cellText, type Column, type Table } from '../table/table';
import { decimalText } from '../values/decimals';
import { comparable, DATE, EMPTY, NUMBER, type ColumnType } from '../values/kinds';

/** A number below `size` for each row, the same for rows that compare as equal. Never written to. */
export interface Keys {
  readonly codes: Uint32Array;
  readonly size: number;
}

/** Code 0 is the empty cell. */
export function columnKeys(column: Column, job: Job, type: ColumnType = columnType(column)): Keys {
  job.progress('Comparing values');
  if (type === 'text') {
    const { codes, dictionary } = columnTexts(column);
    return { codes, size: dictionary.size };
  }
  const { kinds, values, hasLongNumbers, exact } = columnValues(column, job);
  const kind = type === 'date' ? DATE : NUMBER;
  const dictionary = new Dictionary();
  const codes = new Uint32Array(kinds.length);
  // A value's first byte, 0xFF, is in no UTF-8 text.
  const value = new DataView(new ArrayBuffer(16));
  value.setUint8(0, 0xff);
  for (let row = 0; row < codes.length; row++) {
    if (kinds[row] === EMPTY) continue;
    if (kinds[row] !== kind) {
      codes[row] = dictionary.codeOfText(comparable(cellText(column, row)));
    } else if (hasLongNumbers && kind === NUMBER) {
      codes[row] = dictionary.codeOfText(` ${decimalText(exact(row))}`);
    } else {
      value.setFloat64(1, values[row]);
      codes[row] = dictionary.codeOf(value, 0, 9);
    }
  }
  return { codes, size: dictionary.size };
}

/** Keys for the rows of `left` followed by those of `right`. By value only if both columns are of one type. */
export function sharedKeys(left: Column, right: Column, job: Job): Keys {
  const type = columnType(left);
  return columnKeys(stackColumns([left, right]), job, type === columnType(right) ? type : 'text');
}

/** Up to this many combinations are simply multiplied out. */
const DIRECT = 2 ** 20;

/** One key for several. Without any, all rows are equal. */
export function combineKeys(parts: readonly Keys[], rowCount: number): Keys {
  if (parts.length === 0) return { codes: new Uint32Array(rowCount), size: 1 };
  return parts.reduce((a, b) => {
    const codes = new Uint32Array(rowCount);
    if (a.size * b.size <= DIRECT) {
      for (let row = 0; row < rowCount; row++) codes[row] = a.codes[row] * b.size + b.codes[row];
      return { codes, size: a.size * b.size };
    }
    const dictionary = new Dictionary();
    const pair = new DataView(new ArrayBuffer(12));
    for (let row = 0; row < rowCount; row++) {
      pair.setUint32(0, a.codes[row]);
      pair.setUint32(4, b.codes[row]);
      codes[row] = dictionary.codeOf(pair, 0, 8);
    }
    return { codes, size: dictionary.size };
  });
}

export function rowKeys(table: Table, positions: readonly number[], job: Job): Keys {
  return combineKeys(
    positions.map((index) => columnKeys(table.columns[index], job)),
    table.rowCount,
  );
}

/** Keys for the extra cells of long rows, through all the tables, so that whole rows compare whole. */
export function extrasKeys(tables: readonly Table[]): Keys[] {
  const sheets = tables.flatMap(({ origin, partners }) => [origin, ...partners].flatMap((map) => map.sheets));
  const mayBeLong = sheets.some(({ blocks, width }) =>
    blocks.some((block) => block.starts.length > 0 && block.width !== width),
  );
  if (!mayBeLong) return [];
  const dictionary = new Dictionary();
  const codes = new Uint32Array(tables.reduce((sum, { rowCount }) => sum + rowCount, 0));
  let next = 0;
  for (const table of tables) {
    for (let row = 0; row < table.rowCount; row++, next++) {
      const extras = table.extras(row);
      if (extras.length > 0) codes[next] = dictionary.codeOfText(JSON.stringify(extras.map(comparable)));
    }
  }
  return [{ codes, size: dictionary.size }];
}

export interface Groups {
  /** Each row's group. Groups are numbered in order of first appearance. */
  readonly groupOf: Uint32Array;
  readonly firstRows: Int32Array;
}

export function groupRows({ codes, size }: Keys): Groups {
  const numbers = new Int32Array(size).fill(-1);
  const firstRows = new Int32Array(Math.min(size, codes.length));
  const groupOf = new Uint32Array(codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    if (numbers[codes[row]] < 0) firstRows[(numbers[codes[row]] = count++)] = row;
    groupOf[row] = numbers[codes[row]];
  }
  return { groupOf, firstRows: firstRows.subarray(0, count) };
}

/** The rows of each code, in order: those of code `c` are `rows[starts[c]]` up to `rows[starts[c + 1]]`. */
export function rowsByCode({ codes, size }: Keys): { starts: Int32Array; rows: Int32Array } {
  const next = new Int32Array(size + 2);
  for (let row = 0; row < codes.length; row++) next[codes[row] + 2]++;
  for (let code = 2; code < next.length; code++) next[code] += next[code - 1];
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[next[codes[row] + 1]++] = row;
  return { starts: next, rows };
}
