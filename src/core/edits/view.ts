import { cached, range } from '../arrays';
import { addRow, emptyRowSet, type RowSet } from '../operators/rowSet';
import type { Arrangement } from './arrangement';
import type { IdRanges } from './edit';
import { isInRanges, rangesOf } from './idRanges';
import type { Overlay } from './overlay';
import { RowOrder } from './rowOrder';

const IDS_AT_ONCE = 4096;

/** An edited table as the grid shows it. Later edits leave rows where an arrangement put them, as in a spreadsheet. */
export class EditedView {
  private readonly order: RowOrder;

  constructor(
    readonly overlay: Overlay,
    private readonly arrangement?: Arrangement,
  ) {
    this.order = arrangement ? arrangedOrder(overlay, arrangement) : overlay.rows;
  }

  get rowCount(): number {
    return this.order.length;
  }

  /** The ids of some of its rows, or undefined where those are all the rows that the edited table has. */
  rowSet(firstRow = 0, count = this.rowCount): RowSet | undefined {
    if (count >= this.overlay.rows.length) return undefined;
    const set = emptyRowSet(this.overlay.nextRowId);
    for (let row = firstRow; row < firstRow + count; row += IDS_AT_ONCE) {
      for (const id of this.rowIds(row, Math.min(IDS_AT_ONCE, firstRow + count - row))) addRow(set, id);
    }
    return set;
  }

  /** As many of them as there are. */
  rowIds(firstRow: number, count: number): Int32Array {
    const { arrangement, rowCount } = this;
    const slots = this.order.slice(Math.min(firstRow, rowCount), Math.min(firstRow + count, rowCount));
    for (let i = 0; arrangement && i < slots.length; i++) slots[i] = arrangement.idOf(slots[i]);
    return slots;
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

/** Finding the slots of removed rows means reading the whole arrangement, so it is done once for each edit. */
const removedSlots = new WeakMap<Arrangement, Map<string, IdRanges>>();

function slotsOf(arrangement: Arrangement, ids: IdRanges, nextRowId: number): IdRanges {
  return cached(
    cached(removedSlots, arrangement, () => new Map<string, IdRanges>()),
    ids.join(),
    () => {
      const added = [...range(nextRowId - arrangement.nextRowId, arrangement.nextRowId)].filter((id) =>
        isInRanges(ids, id),
      );
      return rangesOf(
        Int32Array.from([
          ...arrangement.slotsWhere((id) => isInRanges(ids, id)),
          ...added.map((id) => arrangement.slotOf(id)),
        ]),
      );
    },
  );
}

function arrangedOrder(overlay: Overlay, arrangement: Arrangement): RowOrder {
  const order = RowOrder.upTo(arrangement.length);
  for (const change of overlay.rowChanges.filter(({ editIndex }) => editIndex >= arrangement.editCount)) {
    if ('removed' in change) order.remove(slotsOf(arrangement, change.removed, overlay.nextRowId));
    else order.insert(arrangement.slotOf(change.anchor), change.side, arrangement.slotOf(change.firstId), change.count);
  }
  return order;
}
