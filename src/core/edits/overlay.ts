import { cached } from '../arrays';
import { NO_ROW } from '../batch/cells';
import type { RowReader } from '../table/rowReader';
import type { Table } from '../table/table';
import type { Edit, IdRanges } from './edit';
import { editedText, type Layer, type Rule } from './layers';
import { RowOrder } from './rowOrder';

export interface EditedColumn {
  readonly id: number;
  readonly name: string | undefined;
}

/** A change to which rows there are, for whoever keeps another order of them. */
export type RowChange = { editIndex: number } & (
  { removed: IdRanges } | { anchor: number; side: 'before' | 'after'; firstId: number; count: number }
);

/** A table as some edits leave it. Making one costs as much as the edits are long, whatever the table's size. */
export class Overlay {
  readonly rows: RowOrder;
  columns: EditedColumn[];
  /** For each added row, the row of the table that it is a copy of, or NO_ROW. */
  readonly addedRows: number[] = [];
  readonly rowChanges: RowChange[] = [];
  nextColumnId: number;
  private readonly layers = new Map<number, Layer[]>();

  constructor(
    readonly table: Table,
    /** Reads the cells of that table. */
    readonly unedited: RowReader,
    edits: readonly Edit[],
  ) {
    this.rows = RowOrder.upTo(unedited.rowCount);
    this.columns = table.columns.map(({ name }, id) => ({ id, name }));
    this.nextColumnId = this.columns.length;
    edits.forEach((edit, index) => this.apply(edit, index));
  }

  get nextRowId(): number {
    return this.unedited.rowCount + this.addedRows.length;
  }

  get hasHeader(): boolean {
    return this.columns.some(({ name }) => name !== undefined);
  }

  nameAt(position: number): string {
    return this.columns[position].name ?? `Column ${position + 1}`;
  }

  /** By ids. */
  text(row: number, column: number): string {
    return editedText(this.layersOf(column), row, this.uneditedText(row, column));
  }

  /** By ids. A copied row starts with its original's text, and any other added cell with none. */
  uneditedText(row: number, column: number): string {
    const source = this.sourceOf(row);
    return source === NO_ROW || column >= this.table.columns.length ? '' : this.unedited.text(source, column);
  }

  layersOf(column: number): Layer[] {
    return this.layers.get(column) ?? [];
  }

  private sourceOf(row: number): number {
    return row < this.unedited.rowCount ? row : this.addedRows[row - this.unedited.rowCount];
  }

  private apply(edit: Edit, editIndex: number): void {
    switch (edit.op) {
      case 'set':
        return edit.values.forEach((texts, i) =>
          texts.forEach((text, j) => this.set(edit.rows[i], edit.columns[j], text)),
        );
      case 'fill':
        return this.addRule(edit.columns, { rows: edit.rows, text: edit.text });
      case 'replace':
        return this.addRule(edit.columns, { rows: edit.rows, search: edit.search, replacement: edit.replacement });
      case 'insertRows':
        return this.addRows(edit.anchor ?? NO_ROW, edit.side, new Array<number>(edit.count).fill(NO_ROW), editIndex);
      case 'duplicateRows':
        for (const column of this.layers.keys()) {
          edit.rows.forEach((row, i) => this.set(this.nextRowId + i, column, this.text(row, column)));
        }
        return this.addRows(
          edit.rows[edit.rows.length - 1],
          'after',
          edit.rows.map((row) => this.sourceOf(row)),
          editIndex,
        );
      case 'deleteRows':
        this.rowChanges.push({ editIndex, removed: edit.rows });
        return this.rows.remove(edit.rows);
      case 'insertColumn':
        this.columns.splice(edit.at, 0, {
          id: this.nextColumnId++,
          name: edit.name || (this.hasHeader ? '' : undefined),
        });
        return;
      case 'renameColumn':
        this.columns = this.columns.map((column) =>
          column.id === edit.column ? { ...column, name: edit.name } : column,
        );
        return;
      case 'deleteColumns':
        this.columns = this.columns.filter(({ id }) => !edit.columns.includes(id));
        return;
    }
  }

  private set(row: number, column: number, text: string): void {
    const layers = cached(this.layers, column, () => []);
    const top = layers.at(-1);
    if (top instanceof Map) top.set(row, text);
    else layers.push(new Map([[row, text]]));
  }

  private addRule(columns: number[], rule: Rule): void {
    for (const column of columns) cached(this.layers, column, () => []).push(rule);
  }

  private addRows(anchor: number, side: 'before' | 'after', sources: number[], editIndex: number): void {
    const change = { editIndex, anchor, side, firstId: this.nextRowId, count: sources.length };
    this.rowChanges.push(change);
    this.rows.insert(anchor, side, change.firstId, change.count);
    for (const source of sources) this.addedRows.push(source);
  }
}
