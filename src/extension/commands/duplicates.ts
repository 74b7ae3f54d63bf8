import type { StepOf } from '../../core/steps';
import { counted } from '../../core/wording';
import { askColumnsOrAll } from '../prompts/columns';
import type { Command } from './command';

type Dedupe = StepOf<'dedupe'>;

const WHICH_COLUMNS = 'Tick the columns that make rows duplicates, or none for the whole row';
const orWholeRow = (columns: Dedupe['columns']): Dedupe['columns'] => (columns?.length ? columns : undefined);

export const removeDuplicates: Command<Dedupe> = {
  title: 'Remove Duplicates',
  takes: ['columns', 'keep'],
  async prompt(context, args) {
    const { ask, table } = context;
    ask.expect(2);
    const columns = orWholeRow(args.columns ?? (await askColumnsOrAll(ask, table, WHICH_COLUMNS)));
    const askKeep = async (): Promise<Dedupe['keep']> => {
      const kept = await context.request('countRows', {
        query: await context.query(table, [{ op: 'dedupe', columns, keep: 'first' }]),
      });
      const description = `removes ${counted(table.outline.rowCount - kept, 'row')}`;
      const rows = (['first', 'last'] as const).map((value) => ({ label: `Keep the ${value}`, description, value }));
      return ask.pick({ placeholder: 'Which row of each set stays?', rows, last: true });
    };
    const keep = args.keep ?? (args.columns ? 'first' : await askKeep());
    return { steps: [{ op: 'dedupe', columns, keep }], suffix: 'unique', selectsRows: true };
  },
};

export const showDuplicates: Command<Pick<Dedupe, 'columns'>> = {
  title: 'Show Duplicates',
  takes: ['columns'],
  async prompt({ ask, table }, args) {
    const columns = orWholeRow(args.columns ?? (await askColumnsOrAll(ask, table, WHICH_COLUMNS, true)));
    return { steps: [{ op: 'duplicates', columns }], suffix: 'duplicates', selectsRows: true };
  },
};
