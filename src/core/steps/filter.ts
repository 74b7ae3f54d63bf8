import * as v from 'valibot';
import { conditionSchema, describeCondition } from '../expression/conditions';
import { evaluateTest } from '../expression/evaluateTest';
import { resolveConditions } from '../expression/resolveConditions';
import { hasPattern, type Test } from '../expression/tree';
import { defineMap } from '../operators/mapRows';
import { flagged } from '../operators/rowSet';
import type { Table } from '../table/table';
import { defineStep, op } from './step';

const keepRows = defineMap('filter', (batch, test: Test) => flagged(batch, evaluateTest(batch, test)));

export function keepPassing(table: Table, test: Test): Table {
  const stage = keepRows(table.stage, test);
  stage.mayRunAway = hasPattern(test);
  return table.withStage(stage).with({ filters: [...table.filters, [table.stage, stage]] });
}

export const filter = defineStep({
  schema: v.strictObject({
    op: op('filter', 'Keep the rows that meet all, or any, of the conditions.'),
    where: v.array(conditionSchema),
    match: v.optional(v.picklist(['all', 'any'])),
  }),

  describe: ({ where, match }, nameOf) =>
    where.map((condition) => describeCondition(condition, nameOf)).join(match === 'any' ? ' or ' : ' and ') ||
    'All rows',

  *apply(run, table, { where, match }) {
    return keepPassing(table, yield* resolveConditions(run, table, where, match));
  },
});
