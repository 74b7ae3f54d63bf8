import { cached } from '../../core/arrays';
import type { Reading } from '../../core/format/read/readSheet';
import { matcherFor, type Search } from '../../core/profile/search';
import { changeMarks, type ChangeMark } from '../../core/steps/compare';
import { TILE_TEXT_LENGTH, type Area, type CellMark, type Tile } from '../../webview/protocol';
import type { OpenView, ViewQuery } from './views';

export interface TileRequest {
  area: Area;
  search: Search | null;
  view: ViewQuery;
}

const CHANGE_MARKS: Record<ChangeMark, CellMark> = {
  added: { kind: 'added' },
  removed: { kind: 'removed' },
  old: { kind: 'old', note: 'Old value' },
  new: { kind: 'new', note: 'New value' },
};

const problemsByCell = new WeakMap<Reading, Map<string, string>>();

function problemsOf({ problems, sheet }: Reading): Map<string, string> {
  // The extra cells of a long row have no column, so its mark goes on the last one.
  return new Map(
    problems.listed.map(({ record, field, message }) => [`${record}:${Math.min(field, sheet.width - 1)}`, message]),
  );
}

export function tileOf(
  { view, reading, saved }: OpenView,
  { area, search, view: { showsProblems } }: TileRequest,
): Tile {
  const { overlay } = view;
  const problems = showsProblems && saved ? cached(problemsByCell, reading, () => problemsOf(reading)) : undefined;
  const changeAt = changeMarks(overlay.table);
  const matcher = search && matcherFor(search);

  function markOf(row: number, column: number, text: string): CellMark | undefined {
    if (saved && saved !== overlay) {
      if (row >= saved.nextRowId) return { kind: 'added' };
      const before = saved.text(row, column);
      if (text !== before)
        return { kind: 'edited', note: before ? `Was: ${before.slice(0, TILE_TEXT_LENGTH)}` : 'Was empty' };
    }
    const change = row < overlay.table.rowCount ? changeAt?.(row, column) : undefined;
    if (change) return CHANGE_MARKS[change];
    const problem = problems?.get(`${row}:${column}`);
    if (!problem || text !== overlay.uneditedText(row, column)) return undefined;
    const extras = column === reading.sheet.width - 1 ? overlay.table.extras(row) : [];
    const note = extras.length ? `${problem} It goes on: ${extras.join(' | ').slice(0, TILE_TEXT_LENGTH)}` : problem;
    return { kind: 'problem', note };
  }

  const tile: Tile = { rowNumbers: [], cells: [], marks: {}, matches: {} };
  const columns = view.columnIds(area.columns);
  for (const row of view.rowIds(area.firstRow, area.rowCount)) {
    tile.rowNumbers.push(overlay.rows.positionOf(row) + 1);
    for (const column of columns) {
      const text = overlay.text(row, column);
      const index = tile.cells.push(text.slice(0, TILE_TEXT_LENGTH + 1)) - 1;
      const mark = markOf(row, column, text);
      if (mark) tile.marks[index] = mark;
      const matches = matcher?.ranges(text).filter(([start, end]) => start < Math.min(end, TILE_TEXT_LENGTH));
      if (matches?.length) tile.matches[index] = matches;
    }
  }
  return tile;
}
