import { likelyType } from '../../decode/values';
import type { Table } from '../../table/table';
import { wholeHeader, wholeRow } from './cells';

/** An underscore inside a word is no markup, and escaping it would only make names hard to read. */
const MARKUP = /[\\`*[\]<>|~&$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

function line(cells: readonly string[]): string {
  return `| ${cells.map((text) => text.replace(MARKUP, '\\$&').replace(/\r\n?|\n/g, '<br>')).join(' | ')} |`;
}

/** A GitHub-style table in which every cell shows as the text it is. */
export function* markdownLines(table: Table): Generator<string> {
  const names = wholeHeader(table);
  yield line(names);
  yield line(
    names.map((_, index) => (table.columns[index] && likelyType(table.columns[index]) === 'number' ? '---:' : '---')),
  );
  for (let row = 0; row < table.rowCount; row++) {
    const cells = wholeRow(table, row);
    yield line(names.map((_, index) => cells[index] ?? ''));
  }
}
