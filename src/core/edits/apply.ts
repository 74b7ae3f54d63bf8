import { range } from '../arrays';
import { emptyColumn, patchCells, withFullHeader } from '../table/combine';
import { madeColumn } from '../table/madeColumn';
import { renamed, type Column, type Table } from '../table/table';
import type { Edit } from './edit';
import { Overlay } from './overlay';

/** The edited table, for steps and for writing. Every cell whose text is unchanged keeps its bytes. */
export function applyEdits(table: Table, edits: readonly Edit[]): Table {
  return editedTable(new Overlay(table, edits));
}

/** With `rowIds`, those rows instead of the file's. */
export function editedTable(overlay: Overlay, rowIds?: Int32Array): Table {
  const { table, addedRows } = overlay;
  const sources = range(addedRows.length ? overlay.nextRowId : 0);
  if (addedRows.length) sources.set(addedRows, table.rowCount);
  // Here a row's position is its id, and deleted rows are still there.
  const byId = addedRows.length ? table.selectRows(sources) : table;

  const columns = overlay.columns.map(({ id, name }): Column => {
    const column = renamed(byId.columns[id] ?? emptyColumn(byId), name);
    const changed = overlay.changedRows(id);
    const texts = madeColumn(name, changed.length, (i) => overlay.text(changed[i], id));
    return patchCells(byId.with({ columns: [column] }), changed, new Map([[0, texts]])).columns[0];
  });
  const edited = withFullHeader(byId.with({ columns }));
  const ids = rowIds ?? (overlay.rowChanges.length ? overlay.rows.slice() : undefined);
  return (ids ? edited.selectRows(ids) : edited).with({ asides: table.asides });
}
