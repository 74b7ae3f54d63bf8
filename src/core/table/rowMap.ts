import { lastAtMost } from '../arrays';
import { checkSize } from '../limits';
import type { Sheet } from './sheet';

/** In a list of rows or ids: no record, so every cell is empty. */
export const NO_ROW = -1;

/** Which record each row of a table shows. An id counts through the records of all the sheets, one after another. */
export class RowMap {
  /** The first id of each sheet, then the total. */
  readonly firstIds: number[] = [0];
  readonly length: number;

  /** Without `ids`, the rows are all the records in order. */
  constructor(
    readonly sheets: readonly Sheet[],
    readonly ids?: Int32Array,
  ) {
    sheets.forEach((sheet, i) => this.firstIds.push(this.firstIds[i] + sheet.recordCount));
    checkSize('The result', this.firstIds[sheets.length], 'rows', 2 ** 31 - 1);
    this.length = ids?.length ?? this.firstIds[sheets.length];
  }

  /** The rows of each map below those of the one before. */
  static stack(maps: readonly RowMap[]): RowMap {
    const sheets = maps.flatMap((map) => map.sheets);
    if (maps.every((map) => !map.ids)) return new RowMap(sheets);
    const ids = new Int32Array(maps.reduce((sum, map) => sum + map.length, 0));
    let next = 0;
    let shift = 0;
    for (const map of maps) {
      for (let row = 0; row < map.length; row++) {
        const id = map.idOf(row);
        ids[next++] = id === NO_ROW ? NO_ROW : id + shift;
      }
      shift += map.firstIds[map.sheets.length];
    }
    return new RowMap(sheets, ids);
  }

  idOf(row: number): number {
    return this.ids === undefined ? row : this.ids[row];
  }

  /** The index in `sheets` of the sheet that has this id. */
  sheetOf(id: number): number {
    return this.sheets.length === 1 ? 0 : lastAtMost(this.firstIds, id);
  }

  recordOf(row: number): { sheet: Sheet; sheetIndex: number; record: number } | undefined {
    const id = this.idOf(row);
    if (id === NO_ROW) return undefined;
    const sheetIndex = this.sheetOf(id);
    return { sheet: this.sheets[sheetIndex], sheetIndex, record: id - this.firstIds[sheetIndex] };
  }

  select(rows: Int32Array): RowMap {
    const { ids } = this;
    if (!ids) return new RowMap(this.sheets, rows);
    const selected = new Int32Array(rows.length);
    for (let i = 0; i < rows.length; i++) selected[i] = rows[i] === NO_ROW ? NO_ROW : ids[rows[i]];
    return new RowMap(this.sheets, selected);
  }

  /** One value for each row, from one array for each sheet. A row or sheet without one gets 0. */
  gather<T extends Uint8Array | Uint32Array | Float64Array>(
    perSheet: ReadonlyArray<T | undefined>,
    make: (length: number) => T,
  ): T {
    const { ids, firstIds } = this;
    let all = perSheet.length === 1 ? perSheet[0] : undefined;
    if (!all) {
      all = make(firstIds[this.sheets.length]);
      for (const [i, values] of perSheet.entries()) if (values) all.set(values, firstIds[i]);
    }
    if (!ids) return all;
    const gathered = make(ids.length);
    for (let row = 0; row < ids.length; row++) if (ids[row] !== NO_ROW) gathered[row] = all[ids[row]];
    return gathered;
  }
}
