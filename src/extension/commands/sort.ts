import type { StepOf } from '../../core/steps';
import type { ColumnRef } from '../../core/table/findColumn';
import type { ColumnType } from '../../core/values/kinds';
import { askColumn, columnLabel } from '../prompts/columns';
import { columnOf } from '../prompts/stepColumns';
import type { Command } from './command';
import type { CommandContext } from './context';

type Sort = StepOf<'sort'>;
type Order = 'asc' | 'desc';

const DIRECTIONS: Record<ColumnType, Record<Order, string>> = {
  number: { asc: 'smallest first', desc: 'largest first' },
  date: { asc: 'oldest first', desc: 'newest first' },
  duration: { asc: 'shortest first', desc: 'longest first' },
  text: { asc: 'A to Z', desc: 'Z to A' },
};

export const sort: Command<Sort & { column: ColumnRef; order: Order }, Sort> = {
  title: 'Sort',
  takes: ['by', 'column', 'order'],
  isAnswered: ({ by, column, order }) => Boolean(by ?? (column !== undefined && order)),
  async prompt(context, { by, column, order }, old) {
    const keys =
      by ?? (column !== undefined && order ? [{ column, order }] : await askKeys(context, column, order, old?.by));
    return { steps: [{ op: 'sort', by: keys }], suffix: 'sorted' };
  },
};

async function askKeys(
  context: CommandContext,
  givenColumn: ColumnRef | undefined,
  givenOrder: Order | undefined,
  oldKeys: Sort['by'] = [],
): Promise<Sort['by']> {
  const { ask, table } = context;
  const keys: Sort['by'] = [];
  const coming = [...oldKeys];
  const find = (ref: ColumnRef) => columnOf(table.outline, ref);
  for (;;) {
    const isGiven = keys.length === 0 && givenColumn !== undefined;
    ask.expect(isGiven || givenOrder ? 1 : 2);
    const placeholder = keys.length === 0 ? 'Sort by which column?' : 'Then, among equal rows, by which column?';
    const column = isGiven
      ? await context.column(givenColumn)
      : await askColumn(ask, table, {
          placeholder,
          except: keys.map((key) => key.column),
          current: coming[0]?.column,
          last: givenOrder !== undefined,
        });
    if (givenOrder) return [{ column: column.ref, order: givenOrder }];
    const own = coming.findIndex((key) => find(key.column) === find(column.ref));
    const old = coming.splice(Math.max(0, own), 1).at(0);
    // A type and a locale belong to their column, or to the one that takes the place of a missing column.
    const key = { ...((own >= 0 || (old && !find(old.column))) && old), column: column.ref };
    const row = (order: Order, more: boolean) => ({
      label: `${order === 'asc' ? 'Ascending' : 'Descending'}${more ? ', then by another column…' : ''}`,
      description: more ? undefined : DIRECTIONS[column.type][order],
      icon: order === 'asc' ? 'arrow-up' : 'arrow-down',
      picked: order === (old?.order ?? 'asc') && more === coming.length > 0,
      value: { order, more },
    });
    const further =
      coming.length > 0 || keys.length + 1 < table.outline.columns.length
        ? [{ heading: '' }, row('asc', true), row('desc', true)]
        : [];
    const { order, more } = await ask.pick({
      placeholder: `Sort by ${columnLabel(column)} in which direction?`,
      rows: [row('asc', false), row('desc', false), ...further],
      onActive: (active) => context.preview(active && [{ op: 'sort', by: [...keys, { ...key, order: active.order }] }]),
      last: true,
    });
    keys.push({ ...key, order });
    if (!more) return keys;
  }
}
