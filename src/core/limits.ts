import { RowsmithError } from './errors';
import { grouped } from './wording';

export const limits = {
  /** One record, and so one cell, has to fit one batch. */
  recordBytes: 64 * 2 ** 20,
  columns: 100_000,
  rows: 500_000_000,
  /** Of a pivot, where each takes memory even if it is empty. */
  cells: 200_000_000,
  /** Problems listed one by one. All are counted. */
  problems: 500,
} as const;

export function checkSize(
  what: string,
  count: number,
  unit: 'rows' | 'columns' | 'cells',
  most: number = limits[unit],
): void {
  if (count <= most) return;
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${what} would have ${grouped(count)} ${unit}, and the limit is ${grouped(most)}.`,
  );
}
