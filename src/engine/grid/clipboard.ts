import Papa from 'papaparse';
import { looksLikeFormula } from '../../core/formats/csv/write/target';
import { RowsmithError } from '../../core/errors';
import type { Execution } from '../../core/execute/execution';
import { collectBytes, render } from '../../core/formats/render';
import { decodeUtf8 } from '../../core/text/encoding/utf8';
import { grouped } from '../../core/wording';
import type { Area, CopyFormat } from './types';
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

/** Only cells that would be misread are quoted, since not every program takes other quotes off again. */
function tabSeparated(rows: string[][]): string {
  const written = (cell: string): string => (/^"|[\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => `${row.map(written).join('\t')}\n`).join('');
}

export async function copyText(
  run: Execution,
  open: OpenView,
  area: Area,
  format: CopyFormat,
  withHeader: boolean,
): Promise<Copied> {
  checkCellCount(area.rowCount * area.columns.length, 'copied');
  const { view } = open;
  if (format === 'markdown' || format === 'json') {
    const bytes = await collectBytes(render(run, selectedCells(run, open, area), format));
    return { text: decodeUtf8(bytes!).trimEnd() };
  }
  const rows = view.texts(area.firstRow, area.rowCount, area.columns);
  const names = area.columns.map((column) => view.overlay.nameAt(column));
  const all = withHeader && view.overlay.hasHeader ? [names, ...rows] : rows;
  if (format === 'csv') return { text: Papa.unparse(all, { newline: '\n' }) };
  const guarded = all.map((row) => row.map((text) => (looksLikeFormula(text) ? `'${text}` : text)));
  const text = tabSeparated(guarded);
  // One row is often pasted into a line of text. Otherwise the last line end tells an empty last row from none.
  return { text: all.length === 1 && text !== '\n' ? text.slice(0, -1) : text, exact: tabSeparated(rows) };
}

/** Quotes that pair up from the start of a cell to its end. */
const QUOTED_CELL = /"([^"]*(?:""[^"]*)*)"(?=[\t\r\n]|$)/y;
const PLAIN_CELL = /[^\t\r\n]*/y;

/**
 * Rows of cells, as spreadsheets put them on the clipboard. That is not CSV, so no CSV parser reads it: a cell with a
 * tab or line break is quoted, but others keep their own quotes unescaped, even at their start.
 */
export function pastedRows(text: string): string[][] {
  const content = text.replace(/(\r\n?|\n)$/, '');
  const rows = splitCells(content);
  if (!content.includes('"')) return rows;

  // Two stray quotes can look like one quoted cell. What a spreadsheet copies is a rectangle, which gives them away.
  const literal = content.split(/\r\n?|\n/).map((line) => line.split('\t'));
  // Excel on Windows ends every row with CRLF, and breaks lines inside a cell with LF.
  const spansRows = (cell: string): boolean => text.endsWith('\r\n') && cell.includes('\r\n') && cell.includes('\t');
  if (isRectangle(literal) && (!isRectangle(rows) || rows.some((row) => row.some(spansRows)))) return literal;

  // Unless rows end in LF, a CR in a cell is only the clipboard's way to write a line break.
  if (text.endsWith('\n') && !text.endsWith('\r\n')) return rows;
  return rows.map((row) => row.map((cell) => cell.replace(/\r\n?/g, '\n')));
}

const isRectangle = (rows: string[][]): boolean => rows.every((row) => row.length === rows[0].length);

function splitCells(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    QUOTED_CELL.lastIndex = PLAIN_CELL.lastIndex = at;
    const quoted = QUOTED_CELL.exec(text);
    // Quotes around a text that needs none are part of it.
    const isQuoted = quoted !== null && /[\t\r\n"]/.test(quoted[1]);
    const written = isQuoted ? quoted[0] : (PLAIN_CELL.exec(text)?.[0] ?? '');
    row.push(isQuoted ? quoted[1].replaceAll('""', '"') : written);
    at += written.length;
    if (text[at] === '\t') continue;
    if (text.startsWith('\r\n', at)) at++;
    rows.push(row);
    row = [];
  }
  return rows;
}
