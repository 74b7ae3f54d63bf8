import { RowMap } from '../table/rowMap';
import type { Table } from '../table/table';
import { editedTable } from './apply';
import { idsIn, rangesOf } from './idRanges';
import type { Overlay } from './overlay';
import { RowOrder } from './rowOrder';

/** The rows that filters and sorts chose, in their order, when there had been `editCount` edits. */
export class Arrangement {
  private slots?: Int32Array;

  constructor(
    readonly ids: Int32Array,
    readonly editCount: number,
    readonly nextRowId: number,
  ) {}

  /** `arrange` may only filter and sort. */
  static of(overlay: Overlay, editCount: number, arrange: (table: Table) => Table): Arrangement {
    // Steps carry partners along with their rows, so this one tells afterwards which row is which.
    const tagged = editedTable(overlay).with({ partners: [new RowMap([], overlay.rows.slice())] });
    return new Arrangement(arrange(tagged).partners[0].ids!, editCount, overlay.nextRowId);
  }

  /** A slot is a position among the chosen rows; the slots after those stand for rows added since. */
  idOf(slot: number): number {
    return slot < this.ids.length ? this.ids[slot] : slot - this.ids.length + this.nextRowId;
  }

  /** -1 for a row that was not chosen. */
  slotOf(id: number): number {
    if (id >= this.nextRowId) return id - this.nextRowId + this.ids.length;
    if (!this.slots) {
      this.slots = new Int32Array(this.nextRowId).fill(-1);
      for (let slot = 0; slot < this.ids.length; slot++) this.slots[this.ids[slot]] = slot;
    }
    return this.slots[id] ?? -1;
  }
}

/** An edited table as the grid shows it. Later edits leave rows where an arrangement put them, as in a spreadsheet. */
export class EditedView {
  private readonly order: RowOrder;
  private wholeTable?: Table;

  constructor(
    readonly overlay: Overlay,
    private readonly arrangement?: Arrangement,
  ) {
    this.order = arrangement ? arrangedOrder(overlay, arrangement) : overlay.rows;
  }

  get rowCount(): number {
    return this.order.length;
  }

  /** For work on whole columns. Unlike the rest of the view, it costs time in proportion to the rows. */
  get table(): Table {
    return (this.wholeTable ??= editedTable(this.overlay, this.arrangement && this.rowIds(0, this.rowCount)));
  }

  /** As many of them as there are. */
  rowIds(firstRow: number, count: number): Int32Array {
    const { arrangement, rowCount } = this;
    const slots = this.order.slice(Math.min(firstRow, rowCount), Math.min(firstRow + count, rowCount));
    return arrangement ? slots.map((slot) => arrangement.idOf(slot)) : slots;
  }

  /** -1 if the row is not shown. */
  rowOf(id: number): number {
    return this.order.positionOf(this.arrangement?.slotOf(id) ?? id);
  }

  columnIds(columns: readonly number[]): number[] {
    return columns.map((column) => this.overlay.columns[column].id);
  }

  texts(firstRow: number, count: number, columns: readonly number[]): string[][] {
    const columnIds = this.columnIds(columns);
    return Array.from(this.rowIds(firstRow, count), (row) => columnIds.map((column) => this.overlay.text(row, column)));
  }
}

function arrangedOrder(overlay: Overlay, arrangement: Arrangement): RowOrder {
  const order = new RowOrder(arrangement.ids.length);
  const slotOf = (id: number): number => arrangement.slotOf(id);
  for (const change of overlay.rowChanges.filter(({ editIndex }) => editIndex >= arrangement.editCount)) {
    if ('removed' in change)
      order.remove(
        rangesOf(
          idsIn(change.removed)
            .map(slotOf)
            .filter((slot) => slot >= 0),
        ),
      );
    else order.insert(slotOf(change.anchor), change.side, slotOf(change.firstId), change.count);
  }
  return order;
}
