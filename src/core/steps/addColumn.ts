import * as v from 'valibot';
import { Cells } from '../batch/cells';
import { copyShort } from '../batch/heap';
import { byteCountOf, filledFlags, plainCells } from '../batch/texts';
import { countNonValues, valuesOf } from '../batch/values';
import { Counters } from '../execute/stage';
import { calculate, numbersAsCells } from '../expression/calculate';
import { formulaSchema, resolveFormula, type ResolvedFormula } from '../expression/formulas';
import { withAddedColumns } from '../operators/columns';
import { defineMap } from '../operators/mapRows';
import { decimalMarkFor } from '../table/columnTypes';
import { findColumns } from '../table/findColumn';
import { madeColumn } from '../table/table';
import type { DecimalMark } from '../values/numbers';
import { counted, quoted, shortened } from '../wording';
import { nonValueNotices } from './nonValues';
import { defineStep, op } from './step';

const addNumbers = defineMap(
  'addNumbers',
  (
    batch,
    { calculation, inputs, mark, origin }: ResolvedFormula & { mark: DecimalMark; origin: number },
    { report },
  ) => {
    const faults = { divisionsByZero: 0 };
    const cells = numbersAsCells(batch.heap, calculate(batch, calculation, faults), mark, origin);
    report([
      faults.divisionsByZero,
      ...inputs.map(({ column, type }) => countNonValues(valuesOf(batch.cells(column)), type)),
    ]);
    return batch.with({ columns: [...batch.columns, cells] });
  },
);

const joinTexts = defineMap(
  'joinTexts',
  (batch, { columns, separator, origin }: { columns: number[]; separator: string; origin: number }) => {
    const { heap, count } = batch;
    const parts = columns.map((column) => ({
      texts: plainCells(batch.cells(column)),
      filled: filledFlags(batch.cells(column)),
    }));
    const {
      starts: [from],
      ends: [to],
    } = Cells.ofTexts(heap, [separator]);
    const joined = Cells.blank(heap, count, origin);
    let at = heap.take(parts.reduce((sum, { texts }) => sum + byteCountOf(texts) + count * (to - from), 0));
    const { view } = heap;
    for (let row = 0; row < count; row++) {
      joined.starts[row] = at;
      for (const { texts, filled } of parts) {
        if (filled[row] === 0) continue;
        if (at > joined.starts[row]) {
          copyShort(view, from, to, view, at);
          at += to - from;
        }
        copyShort(view, texts.starts[row], texts.ends[row], view, at);
        at += texts.ends[row] - texts.starts[row];
      }
      joined.ends[row] = at;
    }
    return batch.with({ columns: [...batch.columns, joined] });
  },
);

export const addColumn = defineStep({
  schema: v.strictObject({
    op: op('addColumn', 'Add a column that is worked out from others.'),
    name: v.string(),
    formula: formulaSchema,
  }),

  describe: ({ name }) => `Add the column ${shortened(name)}`,

  *apply(run, table, { name, formula }) {
    if (formula.kind === 'joinTexts') {
      const columns = findColumns(table, formula.columns);
      const made = madeColumn(
        name,
        columns.map((column) => table.columns[column]),
      );
      return withAddedColumns(
        table,
        joinTexts(
          table.stage,
          { columns, separator: formula.separator ?? ' ', origin: made.origin },
          { keepsRows: true },
        ),
        [made],
      );
    }
    const resolved = yield* resolveFormula(run, table, formula);
    const { inputs } = resolved;
    const mark = decimalMarkFor(
      run,
      table,
      inputs.flatMap(({ column, type }) => (type === 'number' ? table.columns[column] : [])),
    );
    const made = madeColumn(name, [], mark);
    const stage = addNumbers(table.stage, { ...resolved, mark, origin: made.origin }, { keepsRows: true });
    const counters = new Counters(stage);
    run.noticeWhenDone([counters], () => {
      const [byZero, ...others] = counters.totals;
      const message = `Division by zero left ${counted(byZero, 'cell')} of ${quoted(name)} empty.`;
      const onInputs = inputs.flatMap(({ column, type }, i) =>
        nonValueNotices(others[i], table.nameOf(column), type, 'gave empty results'),
      );
      return byZero > 0 ? [...onInputs, { message, warning: true }] : onInputs;
    });
    return withAddedColumns(table, stage, [made]);
  },
});
