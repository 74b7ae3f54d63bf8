import * as v from 'valibot';
import { RowsmithError } from '../core/errors';
import { checked } from '../core/recipe/check';
import type { Step } from '../core/steps';
import type { Table } from '../core/table/table';
import { writeTableFile } from '../node/writeFile';
import { checkFilter, conditionsOf, filterSteps, sortStep } from './filters';
import { listeningJob } from './notices';
import { OpenedFile } from './openedFile';
import { schemas, type Input, type Order, type Output, type Value } from './types';
import { tableOfValues } from './values';

/** Opens an input, and gives it also as its filter leaves it. */
async function open(
  input: Input,
  argument: string,
  between: Step[] = [],
): Promise<{ file: OpenedFile; filtered: Table }> {
  const { filter = {} } = checked(schemas.input, input, `Argument "${argument}"`);
  const file = await OpenedFile.open(input);
  checkFilter(filter, file.table);
  return { file, filtered: file.run(filterSteps(filter, file.table, between)) };
}

async function combine(first: Input, second: Input, options: Output, step: (path: string) => Step): Promise<void> {
  const { output, columnNames } = checked(schemas.output, options, 'Argument "options"');
  const { file, filtered } = await open(first, 'first');
  const other = await open(second, 'second');
  const renaming: Step[] = columnNames ? [{ op: 'rename', names: columnNames }] : [];
  await file.write(file.run([step(second.path), ...renaming], filtered, other.filtered), output);
}

/** The second file's rows below the first's, lined up by position. */
export function concatenate(first: Input, second: Input, options: Output = {}): Promise<void> {
  return combine(first, second, options, (path) => ({ op: 'concat', with: [{ path }], by: 'position' }));
}

/** The second file's columns to the right of the first's. */
export function merge(first: Input, second: Input, options: Output = {}): Promise<void> {
  return combine(first, second, options, (path) => ({ op: 'merge', with: { path } }));
}

/** Overwrites the cells that the target's filter picks with those that the replacement's picks. */
export async function replace(target: Input, replacement: Input, options: Output = {}): Promise<void> {
  const { output, columnNames } = checked(schemas.output, options, 'Argument "options"');
  const { file } = await open(target, 'target');
  const other = await open(replacement, 'replacement');
  const { rows, columns = [...file.table.columns.keys()] } = target.filter ?? {};
  const step: Step = {
    op: 'replace',
    columns: [columns].flat(),
    where: conditionsOf(rows, file.table),
    with: { path: replacement.path },
    names: columnNames,
  };
  await file.write(file.run([step], file.table, other.filtered), output);
}

/** Sorts the rows that the input's filter keeps. */
export async function sort(input: Input, order: Order | Order[], options: Pick<Output, 'output'> = {}): Promise<void> {
  const { output } = checked(v.pick(schemas.output, ['output']), options, 'Argument "options"');
  const { file, filtered } = await open(input, 'input', [sortStep(checked(schemas.orders, order, 'Argument "order"'))]);
  await file.write(filtered, output);
}

/** Adds rows to a file in its own format, or makes it in the excel dialect. `append: false` replaces it. */
export async function write(path: string, data: Value[][], options: { append?: boolean } = {}): Promise<void> {
  checked(schemas.path, path, 'Argument "path"');
  checked(schemas.data, data, 'Argument "data"');
  const { append = true } = checked(v.strictObject({ append: v.optional(v.boolean()) }), options, 'Argument "options"');
  if (data.every((row) => row.length === 0))
    throw new RowsmithError('NOTHING_TO_WRITE', `There are no cells to write to ${path}.`);
  await writeTableFile(path, tableOfValues(data), { append, anyColumns: true }, listeningJob());
}
