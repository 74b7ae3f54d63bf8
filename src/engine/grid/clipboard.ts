import Papa from 'papaparse';
import { arrayLines, jsonLines } from '../../core/format/export/json';
import { markdownLines } from '../../core/format/export/markdown';
import { looksLikeFormula } from '../../core/format/write/target';
import { RowsmithError } from '../../core/errors';
import { madeTable } from '../../core/table/madeColumn';
import { grouped } from '../../core/words';
import type { Area, CopyFormat } from '../../webview/protocol';
import { selectedCells } from './selectedCells';
import type { OpenView } from './views';

const MOST_CELLS = 2_000_000;

export function checkCellCount(count: number, action: string): void {
  if (count <= MOST_CELLS) return;
  const limit = `At most ${grouped(MOST_CELLS)} cells can be ${action} at once, and this is ${grouped(count)}.`;
  throw new RowsmithError('LIMIT_EXCEEDED', `${limit} Export As and Concatenate Files work at any size.`);
}

export interface Copied {
  text: string;
  /** What to paste into a grid instead of `text`, which is dressed for other programs. */
  exact?: string;
}

/** The last line end tells a final row of one empty cell from no row. */
const tabSeparated = (rows: string[][]): string =>
  Papa.unparse(rows, { delimiter: '\t', newline: '\n' }) + (rows.length > 1 ? '\n' : '');

export function copyText(open: OpenView, area: Area, format: CopyFormat, withHeader: boolean): Copied {
  checkCellCount(area.rowCount * area.columns.length, 'copied');
  const { view } = open;
  if (format === 'markdown' || format === 'json') {
    const table = madeTable(view.overlay.table, selectedCells(open, area));
    return { text: [...(format === 'json' ? arrayLines(jsonLines(table)) : markdownLines(table))].join('\n') };
  }
  const rows = view.texts(area.firstRow, area.rowCount, area.columns);
  const names = area.columns.map((column) => view.overlay.nameAt(column));
  const all = withHeader && view.overlay.hasHeader ? [names, ...rows] : rows;
  if (format === 'csv') return { text: Papa.unparse(all, { newline: '\n' }) };
  const guarded = all.map((row) => row.map((text) => (looksLikeFormula(text) ? `'${text}` : text)));
  return { text: tabSeparated(guarded), exact: tabSeparated(rows) };
}

/** Rows of cells, as spreadsheets put them on the clipboard. */
export function pastedRows(text: string): string[][] {
  const content = text.replace(/(\r\n?|\n)$/, '');
  if (!content) return [['']];
  const { data, errors } = Papa.parse<string[]>(content, { delimiter: '\t' });
  // A spreadsheet quotes only cells with tabs or line breaks, so quotes that do not pair up are plain text.
  return errors.length ? Papa.parse<string[]>(content, { delimiter: '\t', fastMode: true }).data : data;
}
