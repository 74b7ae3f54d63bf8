import type { ColumnSummary } from '../../engine/grid/types';

/** How the page arranges columns, by their keys. */
export interface Layout {
  /** Empty until a column has been moved. */
  order: string[];
  hidden: string[];
  /** Only the widths that the user set. */
  widths: [key: string, width: number][];
  /** The last of the columns that do not scroll. */
  frozenThrough?: string;
}

export const plainLayout: Layout = { order: [], hidden: [], widths: [] };

/** All columns in the layout's order. One that the layout does not know follows its neighbour in the file. */
function ordered(layout: Layout, columns: ColumnSummary[]): number[] {
  if (!layout.order.length) return columns.map((_, index) => index);
  const indexByKey = new Map(columns.map(({ key }, index) => [key, index]));
  const order = layout.order.flatMap((key) => indexByKey.get(key) ?? []);
  const placed = new Set(order);
  for (const index of columns.keys()) {
    if (!placed.has(index)) order.splice(order.indexOf(index - 1) + 1, 0, index);
  }
  return order;
}

export function shownColumns(layout: Layout, columns: ColumnSummary[]): number[] {
  const hidden = new Set(layout.hidden);
  const all = ordered(layout, columns);
  const shown = all.filter((index) => !hidden.has(columns[index].key));
  return shown.length ? shown : all;
}

export function withColumnMoved(layout: Layout, columns: ColumnSummary[], column: number, onto: number): Layout {
  const order = ordered(layout, columns);
  const target = order.indexOf(onto);
  order.splice(order.indexOf(column), 1);
  order.splice(target, 0, column);
  const isFileOrder = order.every((index, place) => index === place);
  return { ...layout, order: isFileOrder ? [] : order.map((index) => columns[index].key) };
}

/** Drops whatever names a column that is gone. */
export function fitted(layout: Layout, columns: ColumnSummary[]): Layout {
  const keys = new Set<string | undefined>(columns.map(({ key }) => key));
  return {
    order: layout.order.filter((key) => keys.has(key)),
    hidden: layout.hidden.filter((key) => keys.has(key)),
    widths: layout.widths.filter(([key]) => keys.has(key)),
    frozenThrough: keys.has(layout.frozenThrough) ? layout.frozenThrough : undefined,
  };
}
