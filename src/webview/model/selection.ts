/** A cell as the page shows it: `place` counts the shown columns from the left. */
export interface Cell {
  row: number;
  place: number;
}

/** A rectangle between the active cell and the corner that Shift moves. */
export interface Selection {
  active: Cell;
  corner: Cell;
  /** Stretches the rectangle across the table. */
  whole?: 'rows' | 'columns' | 'table';
}

export interface Bounds {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export const selectionAt = (cell: Cell): Selection => ({ active: cell, corner: cell });

export function clamped({ row, place }: Cell, last: Cell): Cell {
  return { row: Math.max(0, Math.min(row, last.row)), place: Math.max(0, Math.min(place, last.place)) };
}

/** Both ends count. In a table of no rows, `bottom` is above `top`. */
export function boundsOf({ active, corner, whole }: Selection, last: Cell): Bounds {
  const allRows = whole === 'columns' || whole === 'table';
  const allColumns = whole === 'rows' || whole === 'table';
  return {
    top: allRows ? 0 : Math.min(active.row, corner.row),
    bottom: allRows ? last.row : Math.min(last.row, Math.max(active.row, corner.row)),
    left: allColumns ? 0 : Math.min(active.place, corner.place),
    right: allColumns ? last.place : Math.max(active.place, corner.place),
  };
}

export function contains({ top, bottom, left, right }: Bounds, { row, place }: Cell): boolean {
  return row >= top && row <= bottom && place >= left && place <= right;
}
