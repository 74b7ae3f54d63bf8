import { Cells } from '../batch/cells';
import type { Stage } from '../execute/stage';
import { checkSize } from '../limits';
import { nameDispenser } from '../table/columnNames';
import { renamed, type Column, type NewColumn, type Table } from '../table/table';
import { defineMap } from './mapRows';

const pick = defineMap('pick', (batch, positions: readonly number[]) => {
  const absent = positions.includes(-1) ? Cells.absent(batch.heap, batch.count) : undefined;
  return batch.with({ columns: positions.map((position) => batch.columns[position] ?? absent) });
});

/** Other columns for the same rows. A position of -1 gives a column whose cells are all absent. */
export function pickColumns(table: Table, positions: readonly number[]): Table {
  if (positions.length === table.columns.length && positions.every((position, i) => position === i)) return table;
  const columns = positions.map((position) => table.columns[position] ?? { from: [] });
  return table.withStage(pick(table.stage, positions, { keepsRows: true }), columns).reshaped();
}

/** The table of a stage that adds named columns at the right. A table without a header stays without. */
export function withAddedColumns(table: Table, stage: Stage, added: ReadonlyArray<Column | NewColumn>): Table {
  checkSize('The result', table.columns.length + added.length, 'columns');
  const freeName = nameDispenser(table.names);
  const named = added.map((column) => renamed(column, table.hasHeader ? freeName(column.name ?? '') : undefined));
  return table.withStage(stage, [...table.columns, ...named]).reshaped();
}
