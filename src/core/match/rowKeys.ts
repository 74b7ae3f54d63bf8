import { flagged } from '../arrays';
import { Dictionary } from '../decode/dictionary';
import { countCodes } from '../decode/texts';
import { columnType } from '../decode/values';
import type { Job } from '../job';
import { selectCells } from '../table/combine';
import { cellText, type Column, type Table } from '../table/table';
import { comparable } from '../values/kinds';
import { columnKeys, combineKeys, type Keys } from './keys';

/** Reading a cell by itself costs about this many times its share of decoding a whole column. */
const ONE_BY_ONE = 4;

/** Keys that are the same for rows whose cells at `positions` compare as equal. */
export function rowKeys(table: Table, positions: readonly number[], job: Job): Keys {
  const { rowCount } = table;
  const columns = positions.map((index) => table.columns[index]);
  let keys: Keys | undefined;
  for (const [done, column] of columns.entries()) {
    // Mostly a few columns tell nearly all rows apart, and the others matter only for the rest.
    const tied = keys && keys.size > rowCount / 2 ? tiedRows(keys) : undefined;
    if (keys && tied && ONE_BY_ONE * tied.length < rowCount) return refined(keys, tied, columns.slice(done), job);
    const own = columnKeys(column, job);
    keys = keys ? combineKeys([keys, own], rowCount) : own;
  }
  return keys ?? combineKeys([], rowCount);
}

function tiedRows({ codes, size }: Keys): Int32Array {
  const counts = countCodes(codes, size);
  const isTied = new Uint8Array(codes.length);
  for (let row = 0; row < codes.length; row++) isTied[row] = Number(counts[codes[row]] > 1);
  return flagged(isTied);
}

/** `keys`, with some rows told apart by more columns. */
function refined(keys: Keys, rows: Int32Array, columns: readonly Column[], job: Job): Keys {
  if (rows.length === 0) return keys;
  const before = { codes: Uint32Array.from(rows, (row) => keys.codes[row]), size: keys.size };
  const after = combineKeys([before, ...columns.map((column) => keysAt(column, rows, job))], rows.length);
  const codes = keys.codes.slice();
  rows.forEach((row, i) => (codes[row] = keys.size + after.codes[i]));
  return { codes, size: keys.size + after.size };
}

function keysAt(column: Column, rows: Int32Array, job: Job): Keys {
  const type = columnType(column, job);
  if (type !== 'text') return columnKeys(selectCells(column, rows), job, type);
  job.progress('Comparing values');
  const dictionary = new Dictionary();
  const codes = Uint32Array.from(rows, (row) => dictionary.codeOfText(comparable(cellText(column, row))));
  return { codes, size: dictionary.size };
}

/** Keys for the extra cells of long rows, through all the tables, so that whole rows compare whole. */
export function extrasKeys(tables: readonly Table[]): Keys[] {
  const sheets = tables.flatMap(({ origin, partners }) => [origin, ...partners].flatMap((map) => map.sheets));
  if (sheets.every(({ isRegular }) => isRegular)) return [];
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
