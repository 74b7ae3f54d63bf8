import type { Step, StepOf } from '../../core/steps';
import { askFilter } from '../prompts/conditions';
import { askFormula } from '../prompts/formula';
import { forFilter } from '../prompts/startingPoints';
import type { Command } from './command';

export const filterByFormula: Command<{ formula: string }, StepOf<'filter'>> = {
  title: 'Filter by Formula',
  takes: ['formula'],
  isAnswered: ({ formula }) => typeof formula === 'string',
  async prompt(context, args, old) {
    const { outline, cursor } = context.table;
    // A recipe may give one filter both conditions and a formula.
    const conditions = old?.where?.length ? await askFilter(context, context.table, { current: old }) : old;
    if (old) context.ask.expect(1);
    const stepFor = (formula: string): Step => ({ ...conditions, op: 'filter', formula });
    const formula =
      args.formula ??
      (await askFormula(context, {
        placeholder: 'Type a formula that is TRUE for the rows to keep, with [ for a column',
        submitLabel: 'Keep these rows',
        starts: forFilter(outline.columns, outline.columns[cursor ?? -1]),
        value: old?.formula,
        isTest: true,
        last: true,
        stepFor,
      }));
    return { steps: [stepFor(formula)], suffix: 'filtered', selectsRows: true };
  },
};
