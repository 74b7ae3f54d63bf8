import { RowsmithError } from '../core/errors';
import type { Condition } from '../core/expression/conditions';
import type { Step } from '../core/steps';
import { columnsNamed, findColumn, findColumns } from '../core/table/findColumn';
import type { Table } from '../core/table/table';
import { quoted } from '../core/wording';
import type { Column, DataFilter, Filtered, Order, RowFilter, Value } from './types';

/** In an object, a key that is no header name but a whole number is a position. */
function entriesOf(filter: RowFilter, table: Table): Array<[Column, Value[]]> {
  const asColumn = (key: string): Column =>
    /^(0|[1-9]\d*)$/.test(key) && columnsNamed(table, key).length === 0 ? Number(key) : key;
  const entries =
    filter instanceof Map
      ? [...filter]
      : Object.entries(filter).map(([key, wanted]) => [asColumn(key), wanted] as const);
  if (entries.length === 0)
    throw new RowsmithError('EMPTY_ROW_FILTER', 'The row filter is empty. Name a column, or leave the filter out.');
  return entries.map(([column, wanted]) => {
    const values = [wanted].flat();
    if (values.length > 0) return [column, values];
    throw new RowsmithError(
      'EMPTY_ROW_FILTER',
      `The row filter has an empty list of values for column ${quoted(String(column))}.`,
    );
  });
}

export function conditionsOf(filter: RowFilter | undefined, table: Table): Condition[] {
  if (!filter) return [];
  return entriesOf(filter, table).map(([column, values]) => ({
    column,
    is: 'in',
    values: values.map((value) => value ?? ''),
  }));
}

/** Throws if the filter is empty or names a column that the table lacks. */
export function checkFilter({ rows, columns }: DataFilter, table: Table): void {
  if (rows) for (const [column] of entriesOf(rows, table)) findColumn(table, column);
  if (columns !== undefined) findColumns(table, [columns].flat());
}

/** The part of `filter` that `filtered` asks for. */
export function applying({ rows, columns }: DataFilter, filtered: Filtered): DataFilter {
  const both = filtered === true || filtered === 'both';
  return {
    rows: both || filtered === 'rows' ? rows : undefined,
    columns: both || filtered === 'columns' ? columns : undefined,
  };
}

/** `between` runs on the kept rows while they still have all their columns. */
export function filterSteps({ rows, columns }: DataFilter, table: Table, between: Step[] = []): Step[] {
  return [
    ...(rows ? [{ op: 'filter', where: conditionsOf(rows, table) } satisfies Step] : []),
    ...between,
    ...(columns === undefined ? [] : [{ op: 'columns', columns: [columns].flat() } satisfies Step]),
  ];
}

export function sortStep(order: Order | Order[]): Step {
  return { op: 'sort', by: [order].flat().map((key) => (typeof key === 'object' ? key : { column: key })) };
}

/** Adds the columns of `added`, and unites the values of a column that both filter on. */
export function united(filter: DataFilter, added: DataFilter, table: Table): DataFilter {
  const both = filter.columns !== undefined && added.columns !== undefined;
  const columns = both ? [filter.columns!, added.columns!].flat() : (filter.columns ?? added.columns);
  if (!filter.rows || !added.rows) return { rows: filter.rows ?? added.rows, columns };
  const byPosition = new Map<number, [Column, Value[]]>();
  for (const [column, values] of [...entriesOf(filter.rows, table), ...entriesOf(added.rows, table)]) {
    const position = findColumn(table, column);
    const [firstCalled, earlier] = byPosition.get(position) ?? [column, []];
    byPosition.set(position, [firstCalled, [...new Set([...earlier, ...values])]]);
  }
  const areObjects = !(filter.rows instanceof Map) && !(added.rows instanceof Map);
  return { rows: areObjects ? Object.fromEntries(byPosition.values()) : new Map(byPosition.values()), columns };
}

/** The same for filters that mean the same, however they are written. */
export function filterIdentity({ rows, columns }: DataFilter, table: Table): string {
  const conditions =
    rows &&
    entriesOf(rows, table).map(([column, values]) =>
      JSON.stringify([findColumn(table, column), values.map((value) => JSON.stringify(value)).sort()]),
    );
  return JSON.stringify([conditions?.sort(), columns === undefined ? null : findColumns(table, [columns].flat())]);
}
