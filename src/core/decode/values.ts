import { cached, spread } from '../arrays';
import type { Job } from '../job';
import { cellText, NO_FIELD, type Column } from '../table/table';
import { toDecimal, type Decimal } from '../values/decimals';
import {
  countKinds,
  DATE,
  kindOf,
  NUMBER,
  TEXT,
  typeFromCounts,
  type ColumnType,
  type Spelling,
} from '../values/kinds';
import { plainNumber } from '../values/numbers';
import { fieldValues, type FieldValues } from './fieldValues';

/** A column's numbers and dates, by row. Each file's cells are read in that file's spelling. */
export interface Values extends Readonly<Omit<FieldValues, 'doubts'>> {
  /** The exact value of a cell that is a number or a code. */
  exact(row: number): Decimal;
}

const DEFAULT_SPELLING: Spelling = { decimal: '.', dateOrder: 'dmy' };

function fieldsOf({ rows, fields }: Column): Array<FieldValues | undefined> {
  return rows.sheets.map((sheet, i) => (fields[i] === NO_FIELD ? undefined : fieldValues(sheet, fields[i])));
}

/** Tells `job` of any spelling that had to be guessed. */
export function columnValues(column: Column, job: Job): Values {
  const { rows } = column;
  const parts = fieldsOf(column);
  const present = parts.filter((part) => part !== undefined);
  for (const doubt of present.flatMap(({ doubts }) => doubts)) job.notice(doubt);
  for (const { spelling } of present) job.decided?.(spelling.decimal + spelling.dateOrder);
  return {
    kinds: rows.gather(
      parts.map((part) => part?.kinds),
      (length) => new Uint8Array(length),
    ),
    values: rows.gather(
      parts.map((part) => part?.values),
      (length) => new Float64Array(length),
    ),
    spelling: present[0]?.spelling ?? DEFAULT_SPELLING,
    scale: Math.max(0, ...present.map(({ scale }) => scale)),
    hasLongNumbers: present.some(({ hasLongNumbers }) => hasLongNumbers),
    exact(row) {
      const { decimal } = parts[rows.sheetOf(rows.idOf(row))]?.spelling ?? DEFAULT_SPELLING;
      return toDecimal(plainNumber(cellText(column, row).trim(), decimal) ?? '0');
    },
  };
}

function sampleCounts(column: Column, most: number): Uint32Array {
  return countKinds(spread(column.rows.length, most).map((row) => kindOf(cellText(column, row).trim())));
}

/** The type that a sample suggests: quick at any size, and good enough to show. */
export function likelyType(column: Column, sampleSize = 100): ColumnType {
  return typeFromCounts(sampleCounts(column, sampleSize));
}

/** Parsing millions of words only to learn that they are words is the one cost worth a shortcut. */
function isSurelyText(column: Column): boolean {
  const few = sampleCounts(column, 40);
  if (few[TEXT] === 40 || few[TEXT] < few[NUMBER] + few[DATE]) return few[TEXT] === 40;
  const more = sampleCounts(column, 300);
  return more[TEXT] > 100 && more[TEXT] > 9 * (more[NUMBER] + more[DATE]);
}

const types = new WeakMap<Column, ColumnType>();

/** The type that steps compare by, from every cell. */
export function columnType(column: Column, job?: Job): ColumnType {
  const type = cached(types, column, () => {
    if (isSurelyText(column)) return 'text';
    const kinds = column.rows.gather(
      fieldsOf(column).map((part) => part?.kinds),
      (length) => new Uint8Array(length),
    );
    return typeFromCounts(countKinds(kinds));
  });
  job?.decided?.(type);
  return type;
}
