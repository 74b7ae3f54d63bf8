import { Cells, differingFlags } from '../batch/cells';
import { type Key } from '../batch/keys';
import { hasClash, hasUnitThatMatters, unitsClash } from '../batch/mixedUnits';
import { valuesOf } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { groupRows } from '../operators/group/groupRows';
import { defineMap } from '../operators/mapRows';
import type { Table } from '../table/table';
import { noticeMixedUnits } from '../table/valueNotices';

/** Adds a column with the number of each cell's unit, where that could clash with another. */
const addUnits = defineMap('addUnits', (batch, { column, countsBare }: { column: number; countsBare: boolean }) => {
  const values = valuesOf(batch.cells(column));
  const texts = Array.from(values.kinds, (_, row) => {
    const unit = values.units?.[row] ?? 0;
    return hasUnitThatMatters(values, row) && (unit !== 0 || countsBare) ? String(unit) : '';
  });
  return batch.with({ columns: [...batch.columns, Cells.ofTexts(batch.heap, texts)] });
});

const findDifference = defineTask(
  'findDifference',
  ({ input, first }: { input: Plan; first: number }, from, to, context) => {
    let isFound = false;
    context.forEachBatch(input, from, to, (batch) => {
      isFound ||= differingFlags(batch.cells(first), batch.cells(first + 1)).includes(1);
    });
    return isFound;
  },
);

/** Tells of different units in a column, unless the rows of each group share one. */
export function* noticeUnitsMixedInGroups(
  run: Execution,
  table: Table,
  column: number,
  key: Key,
  consequence: string,
): Work<void> {
  const { survey } = table.columns[column];
  if (key.columns.length > 0) {
    if (!run.relyOn(survey.lineage, () => hasClash(survey.evidence!.units))) return;
    const countsBare = run.relyOn(survey.lineage, () => survey.evidence!.units.some((unit) => unitsClash(unit, 0)));
    const units = { column: table.columns.length, type: 'number' } as const;
    const { stage } = yield* groupRows(run, addUnits(table.stage, { column, countsBare }, { keepsRows: true }), {
      key,
      aggregations: [
        { fn: 'min', ...units },
        { fn: 'max', ...units },
      ],
      isUnordered: true,
    });
    const { results } = yield* run.runPass(
      findDifference,
      { input: stage.plan, first: key.columns.length },
      { reads: [stage], activity: 'Summarizing' },
    );
    if (stage.holdings) run.discard(stage.holdings);
    if (!results.includes(true)) return;
  }
  noticeMixedUnits(run, table, column, consequence);
}
