// Ways to change the texts of a column. Each gives only the cells that differ, so that the others keep their bytes.
import { Cells, flaggedRows, gather, NO_ROW, rowRange, stackCells } from './cells';
import { distinctStrings, filledFlags, plainCells, trimmedCells } from './texts';

/** Row `rows[i]` gets cell `i`. */
export interface CellChanges {
  rows: Int32Array;
  cells: Cells;
}

export function emptyRows(cells: Cells): Int32Array {
  const flags = filledFlags(cells);
  for (let row = 0; row < flags.length; row++) flags[row] ^= 1;
  return flaggedRows(cells.heap, flags);
}

/** Calls `change` once for each distinct text among `rows`, or among all rows. */
export function textChanges(
  column: Cells,
  origin: number,
  change: (text: string) => string,
  rows = rowRange(column.heap, 0, column.count),
): CellChanges {
  const { heap } = column;
  const { strings, codes } = distinctStrings(plainCells(column.select(rows)));
  const texts = Cells.blank(heap, strings.length, origin);
  const isChanged = heap.flags(strings.length).fill(0);
  strings.forEach((text, code) => {
    const changed = change(text);
    if (changed === text) return;
    isChanged[code] = 1;
    texts.setText(code, changed);
  });
  const flags = heap.flags(rows.length);
  for (let i = 0; i < rows.length; i++) flags[i] = isChanged[codes[i]];
  const places = flaggedRows(heap, flags);
  return { rows: gather(heap, rows, places), cells: texts.select(gather(heap, codes, places)) };
}

export function trimChanges(column: Cells, origin: number): CellChanges {
  const plain = plainCells(column);
  const trimmed = trimmedCells(plain, origin);
  const flags = column.heap.flags(column.count);
  for (let row = 0; row < flags.length; row++)
    flags[row] = Number(trimmed.starts[row] !== plain.starts[row] || trimmed.ends[row] !== plain.ends[row]);
  const rows = flaggedRows(column.heap, flags);
  return { rows, cells: trimmed.select(rows) };
}

/** `above` is the last filled text before these cells. */
export function fillDownChanges(column: Cells, origin: number, above: string | undefined): CellChanges {
  const { heap, count } = column;
  const filled = filledFlags(column);
  const { starts, ends } = stackCells([plainCells(column), Cells.ofTexts(heap, [above ?? ''])]);
  const rows = heap.ints(count);
  const sources = heap.ints(count);
  let found = 0;
  for (let row = 0, last = above === undefined ? NO_ROW : count; row < count; row++) {
    if (filled[row] === 1) {
      last = row;
    } else if (last !== NO_ROW) {
      rows[found] = row;
      sources[found++] = last;
    }
  }
  return {
    rows: rows.subarray(0, found),
    cells: new Cells(heap, starts, ends, origin).select(sources.subarray(0, found)),
  };
}
