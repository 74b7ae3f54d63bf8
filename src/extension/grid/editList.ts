import type { Edit, IdRanges } from '../../core/edits/edit';
import type { Action } from './draft';

const numbers = (ids: number[]): string => ids.map((id) => id + 1).join(', ');

function spans(ranges: IdRanges): string {
  const firsts = ranges.filter((_, index) => index % 2 === 0);
  return firsts.map((first, index) => [...new Set([first + 1, ranges[2 * index + 1]])].join(' to ')).join(', ');
}

function linesOf(edit: Edit): string[] {
  switch (edit.op) {
    case 'set':
      return edit.values.flatMap((texts, i) =>
        texts.map((text, j) => `Row ${edit.rows[i] + 1}, column ${edit.columns[j] + 1}: ${text}`),
      );
    case 'fill':
      return [`Rows ${spans(edit.rows)}, columns ${numbers(edit.columns)}: ${edit.text}`];
    case 'replace':
      return [`Rows ${spans(edit.rows)}, columns ${numbers(edit.columns)}: ${edit.search.text} → ${edit.replacement}`];
    case 'insertRows':
      return [`${edit.count} ${edit.anchor === undefined ? 'at the end' : `${edit.side} row ${edit.anchor + 1}`}`];
    case 'duplicateRows':
      return [`Rows ${numbers(edit.rows)}`];
    case 'deleteRows':
      return [`Rows ${spans(edit.rows)}`];
    case 'insertColumn':
      return [`At position ${edit.at + 1}: ${edit.name}`];
    case 'renameColumn':
      return [`Column ${edit.column + 1}: ${edit.name}`];
    case 'deleteColumns':
      return [`Columns ${numbers(edit.columns)}`];
  }
}

/** Edits in words, for someone who has to make them again. */
export function listEdits(actions: readonly Action[]): string {
  const parts = actions.map(({ label, edits }) => [label, ...edits.flatMap(linesOf)].join('\n  '));
  return `Rows and columns are numbered as before the first edit. Added ones follow the last.\n\n${parts.join('\n')}\n`;
}
