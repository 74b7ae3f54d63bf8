import * as v from 'valibot';
import { calculate, formulaSchema } from '../calculate/formulas';
import { appendColumns } from '../table/combine';
import { shortened } from '../words';
import { defineStep, op } from './step';

export const addColumn = defineStep({
  schema: v.strictObject({
    op: op('addColumn', 'Add a column that is worked out from others.'),
    name: v.string(),
    formula: formulaSchema,
  }),

  describe: ({ name }) => `Add the column ${shortened(name)}`,

  run: (table, { name, formula }, context) => appendColumns(table, [calculate(table, formula, name, context)]),
});
