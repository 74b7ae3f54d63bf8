import * as v from 'valibot';
import type { Values } from '../decode/values';
import { described } from '../format/options';
import type { Job } from '../job';
import { columnSchema, columnsSchema } from '../steps/step';
import { findColumn, findColumns } from '../table/findColumn';
import { madeColumn } from '../table/madeColumn';
import type { Column, Table } from '../table/table';
import { addDecimals, decimalText, toDecimal, type Decimal } from '../values/decimals';
import { DATE, isCodeOrNumber } from '../values/kinds';
import { counted, quoted } from '../words';
import { markFor, numberColumn, valuesOf, roundedText } from './numberColumn';

const MILLISECONDS = { seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000, weeks: 604_800_000 };
export const timeUnits = ['seconds', 'minutes', 'hours', 'days', 'weeks'] as const;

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

interface Operand {
  values?: Values;
  has(row: number): boolean;
  value(row: number): number;
  exact(row: number): Decimal;
}

function toOperand(table: Table, source: v.InferOutput<typeof operand>, job: Job): Operand {
  if (typeof source === 'object') {
    const exact = toDecimal(String(source.number));
    return { has: () => true, value: () => source.number, exact: () => exact };
  }
  const values = valuesOf(table, findColumn(table, source), 'number', 'gave empty results', job);
  return {
    values,
    has: (row) => isCodeOrNumber(values.kinds[row]),
    value: (row) => values.values[row],
    exact: values.exact,
  };
}

const EXACT: Record<'+' | '-' | '*', (a: Decimal, b: Decimal) => Decimal> = {
  '+': addDecimals,
  '-': (a, b) => addDecimals(a, { units: -b.units, scale: b.scale }),
  '*': (a, b) => ({ units: a.units * b.units, scale: a.scale + b.scale }),
};

/** The column that a formula gives. A row whose inputs are missing gets an empty cell. */
export function calculate(table: Table, formula: Formula, name: string, job: Job): Column {
  let divisionsByZero = 0;
  const quotient = (dividend: number, divisor: number, offset = 0): string =>
    divisor === 0 ? (divisionsByZero++, '') : roundedText(offset + dividend / divisor);
  const watched = (textOf: (row: number) => string) => (row: number) => {
    if (row % 50_000 === 0) job.progress('Calculating', row / table.rowCount);
    return textOf(row);
  };
  const numbers = (inputs: Operand[], plainOf: (row: number) => string): Column => {
    const mark = markFor(
      table,
      inputs.flatMap(({ values }) => values ?? []),
    );
    const column = numberColumn(
      name,
      table.rowCount,
      watched((row) => (inputs.every(({ has }) => has(row)) ? plainOf(row) : '')),
      mark,
    );
    if (divisionsByZero > 0) {
      job.notice({
        message: `Division by zero left ${counted(divisionsByZero, 'cell')} of ${quoted(name)} empty.`,
        warning: true,
      });
    }
    return column;
  };

  switch (formula.kind) {
    case 'arithmetic': {
      const { operator } = formula;
      const [a, b] = [formula.left, formula.right].map((source) => toOperand(table, source, job));
      return numbers([a, b], (row) =>
        operator === '/'
          ? quotient(a.value(row), b.value(row))
          : decimalText(EXACT[operator](a.exact(row), b.exact(row))),
      );
    }
    case 'percentDifference': {
      const [from, to] = [formula.from, formula.to].map((source) => toOperand(table, source, job));
      const difference = (row: number): number => Number(decimalText(EXACT['-'](to.exact(row), from.exact(row))));
      return numbers([from, to], (row) => quotient(100 * difference(row), Math.abs(from.value(row))));
    }
    case 'scale': {
      const { lowerBound = 0 } = formula;
      const input = toOperand(table, formula.column, job);
      let [least, greatest] = [Infinity, -Infinity];
      for (let row = 0; row < table.rowCount; row++) {
        if (input.has(row))
          [least, greatest] = [Math.min(least, input.value(row)), Math.max(greatest, input.value(row))];
      }
      return numbers([input], (row) =>
        quotient((1 - lowerBound) * (input.value(row) - least), greatest - least, lowerBound),
      );
    }
    case 'elapsed': {
      const [from, to] = findColumns(table, [formula.from, formula.to]).map((index) =>
        valuesOf(table, index, 'date', 'gave empty results', job),
      );
      const unit = MILLISECONDS[formula.unit ?? 'days'];
      return numbers([], (row) =>
        from.kinds[row] === DATE && to.kinds[row] === DATE ? quotient(to.values[row] - from.values[row], unit) : '',
      );
    }
    case 'joinTexts': {
      const positions = findColumns(table, formula.columns);
      const joined = (row: number): string =>
        positions
          .map((index) => table.text(row, index))
          .filter((text) => text.trim() !== '')
          .join(formula.separator ?? ' ');
      return madeColumn(name, table.rowCount, watched(joined));
    }
  }
}
