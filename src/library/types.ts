import * as v from 'valibot';
import { readOptionsSchema, wholeNumber, type ReadOptions } from '../core/text/options';
import type { Notice } from '../core/notice';

/** A header name, or a position from 0. */
export type Column = string | number;
/** Numeric text is a number, and an empty cell is null. */
export type Value = string | number | null;
/** All must hold; a list means "any of". */
export type RowFilter = Record<string, Value | Value[]> | Map<Column, Value | Value[]>;
export type ColumnFilter = Column | Column[];
export interface DataFilter {
  rows?: RowFilter;
  columns?: ColumnFilter;
}
/** Which filters apply: true is "both", and false is "none". */
export type Filtered = boolean | 'both' | 'rows' | 'columns' | 'none';
export type Order = Column | { column: Column; order: 'asc' | 'desc' };

export interface Input {
  path: string;
  filter?: DataFilter;
  /** The default is true. */
  hasHeader?: boolean;
  /** The record where data starts, from 1, header counted. 0 is the first to hold a number. */
  firstRow?: number;
  read?: ReadOptions;
  /** Hears what was guessed, repaired or left out. By default, warnings go to `process.emitWarning`. */
  onNotice?: (notice: Notice) => void;
}

export interface Output {
  /** Left out: the first file, in place. */
  output?: string;
  columnNames?: string[];
}

const column = v.union([v.string(), wholeNumber]);
const value = v.union([v.string(), v.pipe(v.number(), v.finite()), v.null()]);
const values = v.union([value, v.array(value)]);

export function isRowFilter(candidate: unknown): candidate is RowFilter {
  if (candidate instanceof Map) return v.is(v.map(column, values), candidate);
  if (typeof candidate !== 'object' || candidate === null) return false;
  // A record schema would pass over a key called __proto__.
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(candidate) as object | null);
  return isPlain && Object.values(candidate).every((wanted) => v.is(values, wanted));
}

const path = v.pipe(v.string(), v.minLength(1), v.excludes('\0'));
const rowFilter = v.custom<RowFilter>(isRowFilter, 'an object or Map from columns to values');
const columnFilter = v.union([column, v.pipe(v.array(column), v.minLength(1))]);
const dataFilter = v.strictObject({ rows: v.optional(rowFilter), columns: v.optional(columnFilter) });
const filtered = v.union([v.boolean(), v.picklist(['both', 'rows', 'columns', 'none'])]);
const order = v.union([column, v.strictObject({ column, order: v.picklist(['asc', 'desc']) })]);
export const listener = v.custom<(notice: Notice) => void>(
  (candidate) => typeof candidate === 'function',
  'a function',
);
const openOptions = {
  filter: v.optional(dataFilter),
  hasHeader: v.optional(v.boolean()),
  firstRow: v.optional(wholeNumber),
  read: v.optional(readOptionsSchema),
  onNotice: v.optional(listener),
};

/** Plain JavaScript callers have no compiler, so every argument is checked against one of these. */
export const schemas = {
  path,
  rowFilter,
  columnFilter,
  dataFilter,
  filtered,
  orders: v.union([order, v.pipe(v.array(order), v.minLength(1))]),
  data: v.array(v.array(value)),
  openOptions: v.strictObject(openOptions),
  input: v.strictObject({ path, ...openOptions }),
  output: v.strictObject({ output: v.optional(path), columnNames: v.optional(v.array(v.string())) }),
};

export const isColumnFilter = (candidate: unknown): candidate is ColumnFilter => v.is(columnFilter, candidate);
export const isDataFilter = (candidate: unknown): candidate is DataFilter =>
  !Array.isArray(candidate) && !(candidate instanceof Map) && v.is(dataFilter, candidate);
export const isFiltered = (candidate: unknown): candidate is Filtered => v.is(filtered, candidate);
export const isOrder = (candidate: unknown): candidate is Order => v.is(order, candidate);
