import { sum } from '../arrays';
import { flaggedRows } from '../batch/cells';
import { RowsmithError } from '../errors';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { spellingsOf, typesOf } from '../table/columnTypes';
import { findColumn } from '../table/findColumn';
import type { Table } from '../table/table';
import { toPattern } from '../text/pattern';
import { parseDate } from '../values/dates';
import { comparable, type ColumnType } from '../values/kinds';
import { isCode, isPlainNumber, plainNumber } from '../values/numbers';
import { counted, quoted } from '../wording';
import type { Condition } from './conditions';
import { evaluateTest } from './evaluateTest';
import { hasPattern, type Bound, type Operand, type Test } from './tree';

type Value = string | number;

/** One condition on one column. */
interface Subject {
  run: Execution;
  table: Table;
  column: number;
  condition: Condition;
}

const NEVER: Test = { kind: 'any', tests: [] };

/** The test that says whether a row meets all, or any, of some conditions. Without conditions, every row does. */
export function* resolveConditions(
  run: Execution,
  table: Table,
  conditions: readonly Condition[],
  match: 'all' | 'any' = 'all',
): Work<Test> {
  const tests: Test[] = [];
  for (const condition of conditions) {
    checkValueCount(condition);
    const columns = condition.column === undefined ? [...table.columns.keys()] : [findColumn(table, condition.column)];
    // Asking for all types at once lets one pass find them.
    if (needsType(condition))
      yield* typesOf(
        run,
        columns.map((column) => table.columns[column]),
      );
    const either: Test[] = [];
    for (const column of columns) either.push(yield* resolve({ run, table, column, condition }));
    const test: Test = { kind: 'any', tests: either };
    tests.push(condition.not ? { kind: 'not', test } : test);
  }
  return { kind: tests.length === 0 ? 'all' : match, tests };
}

const countBatches = defineTask(
  'countPassing',
  ({ input, tests }: { input: Plan; tests: Test[] }, from, to, context) => {
    const counts: number[][] = [];
    context.forEachBatch(input, from, to, (batch) =>
      counts.push(tests.map((test) => flaggedRows(batch.heap, evaluateTest(batch, test)).length)),
    );
    return counts;
  },
);

/** For each test, how many rows of each partition pass it. */
export function* countPassing(run: Execution, table: Table, tests: Test[]): Work<number[][]> {
  const options = { reads: [table.stage], activity: 'Filtering', mayRunAway: tests.some(hasPattern) };
  const partitions = (yield* run.runPass(countBatches, { input: table.plan, tests }, options)).results.flat();
  return tests.map((_, i) => partitions.map((counts) => counts[i]));
}

function checkValueCount({ is, values }: Condition): void {
  const needed = is === 'between' ? 2 : is in PASSES ? 1 : undefined;
  if (is === 'empty' || (values && (needed === undefined || values.length === needed))) return;
  const what = needed === undefined ? 'a list of values' : counted(needed, 'value');
  throw new RowsmithError('INVALID_RECIPE', `The condition "${is}" needs ${what} in "values".`);
}

function needsType({ is, values = [] }: Condition): boolean {
  return is === 'in' ? values.some((value) => /\d/.test(String(value))) : is === 'between' || is in PASSES;
}

const PASSES = {
  lt: [true, false, false],
  le: [true, true, false],
  gt: [false, false, true],
  ge: [false, true, true],
} as const;

function folded(text: string, { condition }: Subject): string {
  return condition.ignoreCase ? text.toLowerCase() : text;
}

function* resolve(subject: Subject): Work<Test> {
  const { run, table, column, condition } = subject;
  const { is, values = [], ignoreCase = false } = condition;
  if (is === 'empty') return { kind: 'text', column, relation: 'in', texts: [''], ignoreCase: false };
  if (is === 'matches') {
    for (const value of values) toPattern(String(value), ignoreCase);
    return { kind: 'text', column, relation: is, texts: values.map(String), ignoreCase };
  }
  if (is === 'contains' || is === 'startsWith' || is === 'endsWith') {
    const texts = values.map((value) => folded(comparable(String(value)) || String(value), subject));
    return { kind: 'text', column, relation: is, texts, ignoreCase };
  }
  const [type] = needsType(condition) ? yield* typesOf(run, [table.columns[column]]) : ['text' as const];
  if (is === 'in') return yield* resolveEqual(subject, type, values);
  return yield* resolveRange(
    subject,
    type,
    (is === 'between' ? [PASSES.ge, PASSES.le] : [PASSES[is]]).map((passes, i) => ({ at: values[i], passes })),
  );
}

function* toOperand(
  value: Value,
  type: ColumnType,
  { run, table, column, condition }: Subject,
): Work<Operand | undefined> {
  const [spelling] = yield* spellingsOf(run, [table.columns[column]]);
  const text = comparable(String(value));
  if (type === 'date') {
    const time = parseDate(condition.is === 'in' ? text : text.replace(/^\d{4}$/, '$&-01'), spelling.dateOrder);
    return Number.isNaN(time) ? undefined : { value: time };
  }
  if (condition.is === 'in' && isCode(text)) return undefined;
  const spelt = typeof value === 'number' ? undefined : plainNumber(text, spelling.decimal);
  let plain = isPlainNumber(text) ? text.replace(/^\+/, '') : spelt;
  // In a file with decimal commas, 1.002 is a plain number unless it was taken from a cell.
  if (spelt !== undefined && Number(spelt) !== Number(plain)) {
    const [counts] = yield* countPassing(run, table, [
      { kind: 'text', column, relation: 'in', texts: [text], ignoreCase: false },
    ]);
    if (sum(counts) > 0) plain = spelt;
  }
  return plain === undefined ? undefined : { value: Number(plain), plain };
}

function* resolveEqual(subject: Subject, type: ColumnType, wanted: readonly Value[]): Work<Test> {
  const { column, condition } = subject;
  const texts: string[] = [];
  const operands: Operand[] = [];
  for (const value of wanted) {
    const operand = type !== 'text' || typeof value === 'number' ? yield* toOperand(value, type, subject) : undefined;
    if (operand) operands.push(operand);
    // Several files may spell their values differently, so a spelt value also matches by its text.
    if (!operand || (typeof value === 'string' && !isPlainNumber(value)))
      texts.push(folded(comparable(String(value)), subject));
  }
  const tests: Test[] = [];
  if (texts.length > 0)
    tests.push({ kind: 'text', column, relation: 'in', texts, ignoreCase: condition.ignoreCase ?? false });
  if (operands.length > 0) tests.push({ kind: 'equals', column, type: type === 'date' ? type : 'number', operands });
  return { kind: 'any', tests };
}

function* resolveRange(subject: Subject, columnType: ColumnType, given: Array<Bound<Value>>): Work<Test> {
  const { table, column, condition } = subject;
  const isAnyColumn = condition.column === undefined;
  const type = columnType === 'text' && given.every(({ at }) => typeof at === 'number') ? 'number' : columnType;
  if (type === 'text') {
    if (isAnyColumn && given.every(({ at }) => isPlainNumber(String(at)))) return NEVER;
    const bounds = given.map(({ at, passes }) => ({ at: folded(comparable(String(at)), subject), passes }));
    return { kind: 'textRange', column, bounds, ignoreCase: condition.ignoreCase ?? false };
  }
  const bounds: Array<Bound<Operand>> = [];
  for (const { at, passes } of given) {
    const operand = yield* toOperand(at, type, subject);
    if (!operand && isAnyColumn) return NEVER;
    if (!operand) {
      const example = type === 'date' ? 'a date such as 2025-01-31' : 'a number';
      throw new RowsmithError(
        'INVALID_ARGUMENT',
        `Column ${quoted(table.nameOf(column))} holds ${type}s, and ${quoted(String(at))} is not ${example}.`,
      );
    }
    bounds.push({ at: operand, passes });
  }
  return { kind: 'range', column, type, bounds };
}
