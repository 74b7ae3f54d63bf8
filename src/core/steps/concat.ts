import * as v from 'valibot';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import type { Job } from '../job';
import { checkSize } from '../limits';
import { emptyColumn, stackTables, withFullHeader } from '../table/combine';
import { looseName } from '../table/findColumn';
import { pickedColumn } from '../table/madeColumn';
import type { Column, Table } from '../table/table';
import { counted, listed, quoted } from '../words';
import { atLeastOne, defineStep, fileNameOf, op, sourceSchema } from './step';

export const concat = defineStep({
  schema: v.strictObject({
    op: op('concat', 'Add the rows of other files below.'),
    with: atLeastOne(sourceSchema),
    by: v.optional(described(v.picklist(['name', 'position']), 'The default is by name if every file has a header.')),
    sourceColumn: v.optional(described(v.string(), "Adds a column of this name with each row's file name.")),
  }),

  describe: (step) => `Add the rows of ${listed(step.with.map(fileNameOf), 'and', 3)}`,

  run(table, step, context) {
    const tables = [table, ...step.with.map((source) => context.tableOf(source))];
    const by = step.by ?? (tables.every(({ hasHeader }) => hasHeader) ? 'name' : 'position');
    const result = stackTables(by === 'name' ? alignByName(tables, context) : alignByPosition(tables));
    if (step.sourceColumn === undefined) return result;
    const picks = new Int32Array(result.rowCount);
    tables.reduce((first, { rowCount }, i) => (picks.fill(i, first, first + rowCount), first + rowCount), 0);
    const files = pickedColumn(
      step.sourceColumn,
      tables.map(({ base }) => base.name),
      picks,
    );
    return withFullHeader(result.withColumns([...result.columns, files]));
  },
});

function alignByPosition(tables: Table[]): Table[] {
  const [first, ...others] = tables;
  const misfit = others.find(({ columns }) => columns.length !== first.columns.length);
  if (misfit) {
    const has = ({ base, columns }: Table): string => `${base.name} has ${counted(columns.length, 'column')}`;
    throw new RowsmithError(
      'COLUMN_COUNT_MISMATCH',
      `${has(first)} and ${has(misfit)}. To line up by position they need the same number.`,
    );
  }
  const named = tables.find(({ hasHeader }) => hasHeader) ?? first;
  const columns = first.columns.map((column, i) => ({
    ...column,
    name: named.columns[i].name,
    heading: named.columns[i].heading,
  }));
  return [first.with({ columns }), ...others];
}

/**
 * For each of `names`, the position of the column of `table` that has it, or -1.
 * Exact names are paired first, and a repeated name pairs in order.
 */
export function pairByName(names: readonly string[], table: Table): number[] {
  const positions = names.map(() => -1);
  const taken = new Set<number>();
  for (const normal of [String, looseName]) {
    const free = new Map<string, number[]>();
    table.names.forEach(
      (name, index) => taken.has(index) || free.set(normal(name), [...(free.get(normal(name)) ?? []), index]),
    );
    names.forEach((name, i) => {
      if (positions[i] < 0) taken.add((positions[i] = free.get(normal(name))?.shift() ?? -1));
    });
  }
  return positions;
}

function alignByName(tables: Table[], job: Job): Table[] {
  const nameless = tables.find(({ hasHeader }) => !hasHeader);
  if (nameless)
    throw new RowsmithError(
      'NO_HEADER',
      `${nameless.base.name} has no header, so its columns cannot be lined up by name.`,
    );
  const all: Column[] = [];
  const names = (): string[] => all.map(({ name }) => name ?? '');
  for (const table of tables) {
    const paired = new Set(pairByName(names(), table));
    for (const [index, column] of table.columns.entries()) if (!paired.has(index)) all.push(column);
  }
  checkSize('The result', all.length, 'columns');
  const pairings = tables.map((table) => pairByName(names(), table));
  const partial = names().filter((_, i) => pairings.some((positions) => positions[i] < 0));
  if (partial.length > 0) {
    const lacking = tables.filter((_, t) => pairings[t].includes(-1)).map(({ base }) => base.name);
    job.notice({
      message: `Not every file has ${listed(partial.map(quoted))}, so the rows of ${listed(lacking, 'and', 3)} have empty cells there.`,
    });
  }
  return tables.map((table, t) => {
    const positions = pairings[t];
    return table.withColumns(
      positions.map((at, i) => table.columns[at] ?? { ...emptyColumn(table, all[i].name), heading: all[i].heading }),
    );
  });
}
