import { cached, range } from '../arrays';
import { checkSize } from '../limits';
import { NO_ROW, RowMap } from './rowMap';
import { NO_FIELD, renamed, type Column, type Table } from './table';

/** Stacks row maps, giving the same result for the same maps: columns that share their rows are written in one piece. */
function mapStacker(finish: (stacked: RowMap) => RowMap = (map) => map): (maps: RowMap[]) => RowMap {
  const numbers = new Map<RowMap, number>();
  const stacks = new Map<string, RowMap>();
  return (maps) => {
    const key = maps.map((map) => cached(numbers, map, () => numbers.size)).join();
    return cached(stacks, key, () => finish(RowMap.stack(maps)));
  };
}

/** A column of empty cells, as long as the table. */
export function emptyColumn({ origin }: Table, name?: string): Column {
  return { name, rows: origin, fields: origin.sheets.map(() => NO_FIELD) };
}

/** Tables of one width, each below the one before. The result has the first's names and format. */
export function stackTables(tables: readonly Table[]): Table {
  const [first] = tables;
  checkSize(
    'The result',
    tables.reduce((sum, table) => sum + table.rowCount, 0),
    'rows',
  );
  const stack = mapStacker();
  const columns = first.columns.map((column, index) => {
    const parts = tables.map((table) => table.columns[index]);
    return { ...column, rows: stack(parts.map(({ rows }) => rows)), fields: parts.flatMap(({ fields }) => fields) };
  });
  const noPartner = (table: Table): RowMap => new RowMap([], new Int32Array(table.rowCount).fill(NO_ROW));
  const partners = Array.from({ length: Math.max(...tables.map((table) => table.partners.length)) }, (_, i) =>
    stack(tables.map((table) => table.partners[i] ?? noPartner(table))),
  );
  return first.with({ columns, partners, origin: stack(tables.map(({ origin }) => origin)) });
}

/** Two tables of one length, side by side. If only one has a header, the other's columns are named by position. */
export function placeBeside(left: Table, right: Table): Table {
  const columns = [...left.columns, ...right.columns];
  checkSize('The result', columns.length, 'columns');
  return withFullHeader(
    left.with({ columns, partners: [...left.partners, right.origin, ...right.partners], asides: 'none' }),
  );
}

/** Names the nameless columns of a table in which others have names. */
export function withFullHeader(table: Table): Table {
  if (!table.hasHeader) return table;
  return table.with({ columns: table.columns.map((column, index) => renamed(column, table.nameOf(index))) });
}

/** Gives row `rows[i]` of each listed column the cell in row `i` of its replacement. All else keeps its bytes. */
export function patchCells(table: Table, rows: ArrayLike<number>, replacements: ReadonlyMap<number, Column>): Table {
  if (rows.length === 0) return table;
  const picks = range(table.rowCount);
  for (let i = 0; i < rows.length; i++) picks[rows[i]] = table.rowCount + i;
  const stack = mapStacker((stacked) => stacked.select(picks));
  const columns = table.columns.map((column, index) => {
    const from = replacements.get(index);
    return from
      ? { ...column, rows: stack([column.rows, from.rows]), fields: [...column.fields, ...from.fields] }
      : column;
  });
  return table.with({ columns });
}

/** One column's cells below another's. */
export function stackColumns(parts: readonly Column[]): Column {
  return {
    ...parts[0],
    rows: RowMap.stack(parts.map(({ rows }) => rows)),
    fields: parts.flatMap(({ fields }) => fields),
  };
}

export function selectCells(column: Column, rows: Int32Array): Column {
  return { ...column, rows: column.rows.select(rows) };
}

/** Gives each name back, or with _2, _3 and so on if it is taken. */
export function nameDispenser(taken: Iterable<string> = []): (name: string) => string {
  const used = new Set(taken);
  return (name) => {
    let free = name;
    for (let number = 2; used.has(free); number++) free = `${name}_${number}`;
    used.add(free);
    return free;
  };
}

/** Adds named columns at the right. A table without a header stays without. */
export function appendColumns(table: Table, added: readonly Column[]): Table {
  checkSize('The result', table.columns.length + added.length, 'columns');
  const freeName = nameDispenser(table.names);
  const named = added.map((column) => renamed(column, table.hasHeader ? freeName(column.name ?? '') : undefined));
  return table.withColumns([...table.columns, ...named]);
}
