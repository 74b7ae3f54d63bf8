import * as v from 'valibot';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import type { Job } from '../job';
import { columnSchema } from '../steps/step';
import { findColumn, type ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { counted, listed, shortened } from '../words';
import { markPassing } from './cellTests';

const TESTS = [
  'in',
  'lt',
  'le',
  'gt',
  'ge',
  'between',
  'contains',
  'startsWith',
  'endsWith',
  'matches',
  'empty',
] as const;

export const conditionSchema = v.strictObject({
  column: v.optional(columnSchema),
  is: described(v.picklist(TESTS), 'The test. Without a column, any column may pass it.'),
  values: v.optional(v.array(v.union([v.string(), v.pipe(v.number(), v.finite())]))),
  not: v.optional(v.boolean()),
  ignoreCase: v.optional(v.boolean()),
});

export type Condition = v.InferOutput<typeof conditionSchema>;

/** For each row, 1 if it meets the conditions. */
export function rowsWhere(table: Table, conditions: readonly Condition[], match: 'all' | 'any', job: Job): Uint8Array {
  let kept: Uint8Array | undefined;
  for (const condition of conditions) {
    checkValueCount(condition);
    const passing = new Uint8Array(table.rowCount);
    const columns = condition.column === undefined ? table.columns.keys() : [findColumn(table, condition.column)];
    for (const index of columns) {
      job.progress('Filtering');
      markPassing({ column: table.columns[index], name: table.nameOf(index), condition, passing, job });
    }
    if (condition.not) for (let row = 0; row < passing.length; row++) passing[row] ^= 1;
    if (kept && match === 'all') for (let row = 0; row < passing.length; row++) passing[row] &= kept[row];
    if (kept && match === 'any') for (let row = 0; row < passing.length; row++) passing[row] |= kept[row];
    kept = passing;
  }
  return kept ?? new Uint8Array(table.rowCount).fill(1);
}

function checkValueCount({ is, values }: Condition): void {
  const needed = is === 'between' ? 2 : ['lt', 'le', 'gt', 'ge'].includes(is) ? 1 : undefined;
  if (is === 'empty' || (values && (needed === undefined || values.length === needed))) return;
  const what = needed === undefined ? 'a list of values' : counted(needed, 'value');
  throw new RowsmithError('INVALID_RECIPE', `The condition "${is}" needs ${what} in "values".`);
}

const WORDS: Record<Condition['is'], [plain: string, negated: string]> = {
  in: ['is', 'is not'],
  lt: ['<', 'is not <'],
  le: ['≤', 'is not ≤'],
  gt: ['>', 'is not >'],
  ge: ['≥', 'is not ≥'],
  between: ['is between', 'is not between'],
  contains: ['contains', 'does not contain'],
  startsWith: ['starts with', 'does not start with'],
  endsWith: ['ends with', 'does not end with'],
  matches: ['matches', 'does not match'],
  empty: ['is empty', 'is not empty'],
};

export function describeCondition(
  { column, is, values = [], not }: Condition,
  nameOf: (column: ColumnRef) => string,
): string {
  const subject = column === undefined ? (not ? 'no cell' : 'any cell') : shortened(nameOf(column), 30);
  const shown = is === 'empty' ? [] : values.map((value) => shortened(String(value), 30) || '(empty)');
  const verb = WORDS[is][Number(Boolean(not) && column !== undefined)];
  return `${subject} ${verb} ${listed(shown, is === 'between' ? 'and' : 'or', 4)}`.trim();
}
