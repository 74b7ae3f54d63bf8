import * as v from 'valibot';
import { flagged } from '../arrays';
import { conditionSchema, describeCondition, rowsWhere } from '../match/conditions';
import { defineStep, op } from './step';

export const filter = defineStep({
  schema: v.strictObject({
    op: op('filter', 'Keep the rows that meet all, or any, of the conditions.'),
    where: v.array(conditionSchema),
    match: v.optional(v.picklist(['all', 'any'])),
  }),

  describe: ({ where, match }, nameOf) =>
    where.map((condition) => describeCondition(condition, nameOf)).join(match === 'any' ? ' or ' : ' and ') ||
    'All rows',

  run(table, { where, match = 'all' }, context) {
    const rows = flagged(rowsWhere(table, where, match, context));
    return rows.length === table.rowCount ? table : table.selectRows(rows);
  },

  inParts: true,
});
