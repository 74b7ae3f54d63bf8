import type { StepOf } from '../../core/steps';
import type { ColumnRef } from '../../core/table/findColumn';
import { askColumnsOrAll } from '../prompts/columns';
import { askFilter, type Filter } from '../prompts/conditions';
import type { Command } from './command';

export const filter: Command<Filter & { column: ColumnRef }, StepOf<'filter'>> = {
  title: 'Filter Rows',
  takes: ['where', 'match', 'column'],
  isAnswered: ({ where }) => Boolean(where),
  async prompt(context, { where, match, column }, old) {
    const step: Filter = where
      ? { op: 'filter', where, match }
      : await askFilter(context, context.table, {
          column: column === undefined ? undefined : await context.column(column),
          current: old,
          last: true,
          preview: (tried) => context.preview(tried && [tried]),
        });
    return { steps: [step], suffix: 'filtered', selectsRows: true };
  },
};

export const removeEmptyRows: Command<{ columns: ColumnRef[] }> = {
  title: 'Remove Rows with Empty Cells',
  takes: ['columns'],
  async prompt({ ask, table }, args) {
    const columns =
      args.columns ??
      (await askColumnsOrAll(ask, table, {
        placeholder: 'Tick the columns that must not be empty, or none for all of them',
        last: true,
      }));
    const where = (columns?.length ? columns : [undefined]).map(
      (column) => ({ column, is: 'empty', not: true }) as const,
    );
    return { steps: [{ op: 'filter', where }], suffix: 'complete', selectsRows: true };
  },
};
