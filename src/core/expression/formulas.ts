import * as v from 'valibot';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { columnSchema, columnsSchema } from '../table/columnSchema';
import { spellingsOf } from '../table/columnTypes';
import { findColumn, type ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { described } from '../text/options';
import { calculate } from './calculate';
import type { Calculation } from './tree';

const MILLISECONDS = { seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000, weeks: 604_800_000 };
const timeUnits = ['seconds', 'minutes', 'hours', 'days', 'weeks'] as const;

const finite = v.pipe(v.number(), v.finite());
const operand = described(
  v.union([columnSchema, v.strictObject({ number: finite })]),
  'A column, or { "number": 2.5 }.',
);

export const formulaSchema = v.variant('kind', [
  v.strictObject({
    kind: v.literal('arithmetic'),
    left: operand,
    operator: v.picklist(['+', '-', '*', '/']),
    right: operand,
  }),
  v.strictObject({
    kind: described(v.literal('percentDifference'), '(to − from) ÷ |from| × 100.'),
    from: columnSchema,
    to: columnSchema,
  }),
  v.strictObject({
    kind: described(v.literal('scale'), 'The least value becomes lowerBound, or 0, and the greatest becomes 1.'),
    column: columnSchema,
    lowerBound: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1))),
  }),
  v.strictObject({
    kind: v.literal('elapsed'),
    from: columnSchema,
    to: columnSchema,
    unit: v.optional(v.picklist(timeUnits)),
  }),
  v.strictObject({
    kind: described(v.literal('joinTexts'), 'Empty cells are skipped.'),
    columns: columnsSchema,
    separator: v.optional(v.string()),
  }),
]);

export type Formula = v.InferOutput<typeof formulaSchema>;

/** A formula of numbers as a tree, with the columns that it reads. */
export interface ResolvedFormula {
  calculation: Calculation;
  inputs: Array<{ column: number; type: 'number' | 'date' }>;
}

const findExtremes = defineTask(
  'findExtremes',
  ({ input, of }: { input: Plan; of: Calculation }, from, to, context) => {
    let [least, greatest] = [Infinity, -Infinity];
    context.forEachBatch(input, from, to, (batch) => {
      const { has, values } = calculate(batch, of, { divisionsByZero: 0 });
      for (let row = 0; row < has.length; row++) {
        if (has[row] === 1 && values[row] < least) least = values[row];
        if (has[row] === 1 && values[row] > greatest) greatest = values[row];
      }
    });
    return { least, greatest };
  },
);

export function* resolveFormula(
  run: Execution,
  table: Table,
  formula: Exclude<Formula, { kind: 'joinTexts' }>,
): Work<ResolvedFormula> {
  const inputs: ResolvedFormula['inputs'] = [];
  const column = (ref: ColumnRef, type: 'number' | 'date' = 'number'): Calculation => {
    inputs.push({ column: findColumn(table, ref), type });
    return { kind: 'column', ...inputs[inputs.length - 1] };
  };
  const constant = (value: number): Calculation => ({ kind: 'constant', value });
  const apply = (left: Calculation, kind: '+' | '-' | '*' | '/', right: Calculation): Calculation => ({
    kind,
    left,
    right,
  });
  const readInputs = (): Work<unknown> =>
    spellingsOf(
      run,
      inputs.map((input) => table.columns[input.column]),
    );

  let calculation: Calculation;
  if (formula.kind === 'arithmetic') {
    const [left, right] = [formula.left, formula.right].map((side) =>
      typeof side === 'object' ? constant(side.number) : column(side),
    );
    calculation = apply(left, formula.operator, right);
  } else if (formula.kind === 'percentDifference') {
    const [from, to] = [column(formula.from), column(formula.to)];
    calculation = apply(apply(constant(100), '*', { kind: 'double', of: apply(to, '-', from) }), '/', {
      kind: 'size',
      of: from,
    });
  } else if (formula.kind === 'elapsed') {
    const [from, to] = [column(formula.from, 'date'), column(formula.to, 'date')];
    calculation = apply(apply(to, '-', from), '/', constant(MILLISECONDS[formula.unit ?? 'days']));
  } else {
    const { lowerBound = 0 } = formula;
    const of: Calculation = { kind: 'double', of: column(formula.column) };
    yield* readInputs();
    const { results } = yield* run.runPass(
      findExtremes,
      { input: table.plan, of },
      { reads: [table.stage], activity: 'Calculating' },
    );
    const least = results.reduce((found, result) => Math.min(found, result.least), Number.MAX_VALUE);
    const span = results.reduce((found, result) => Math.max(found, result.greatest), least) - least;
    const share = apply(
      apply(constant(1 - lowerBound), '*', apply(of, '-', constant(least))),
      '/',
      constant(Math.min(span, Number.MAX_VALUE)),
    );
    calculation = apply(constant(lowerBound), '+', share);
  }
  yield* readInputs();
  return { calculation, inputs };
}
