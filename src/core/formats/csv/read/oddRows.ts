import type { Notice } from '../../../notice';
import { plainNumber } from '../../../values/numbers';
import { quoted } from '../../../wording';
import { headerEvidence, isValue } from '../detect/header';

const TOTAL_LABEL =
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totale|totaal|totalt|summa|suma|razem|celkem|итого|всего|合计|合計|总计|합계)(?: \p{L}+)?\s*:?$/iu;

/** The rows of a file. */
export interface FileRows {
  name: string;
  hasHeader: boolean;
  rowCount: number;
  cells(row: number): string[];
  lineOf(row: number): number;
}

/** Points out a row of units at the top and a row of totals at the bottom. Both stay rows. */
export function oddRowNotices(file: FileRows, isWhole: boolean): Notice[] {
  if (file.rowCount < 2) return [];
  const notices: Notice[] = [];
  const [first, ...rows] = Array.from({ length: Math.min(file.rowCount, 12) }, (_, row) => file.cells(row));
  if (file.hasHeader && !first.some(isValue) && headerEvidence(first, rows).unlike > 0) {
    const example = first.find((cell, column) => cell.trim() !== '' && rows.some((row) => isValue(row[column] ?? '')));
    notices.push({
      message: `${file.name}, line ${file.lineOf(0)}: this looks like a row of units or a second header (${quoted(example ?? first[0])}). It is treated as a row.`,
      warning: true,
      alternative: { label: 'Start Data Below It', read: { firstRow: 0 } },
    });
  }
  const last = file.cells(file.rowCount - 1);
  const label = last.findIndex((cell) => TOTAL_LABEL.test(cell.trim()));
  const isOrdinaryValue = label >= 0 && [first, ...rows].slice(0, -1).some((row) => row[label] === last[label]);
  if (isWhole && (label >= 0 ? !isOrdinaryValue && last.some(isValue) : isUnlabelledTotal(file, last))) {
    const line = file.lineOf(file.rowCount - 1);
    notices.push({
      message: `${file.name}, line ${line}: this looks like a totals row${label >= 0 ? ` (${quoted(last[label])})` : ''}. It is treated as a row, so it is sorted and counted with the others.`,
      warning: true,
    });
  }
  return notices;
}

const MOST_ROWS_ADDED = 5000;

/** A row without its first cell, in which a number is the sum of those above it. */
function isUnlabelledTotal(file: FileRows, last: string[]): boolean {
  const field = last.findLastIndex(isValue);
  if (last[0].trim() !== '' || field < 0 || file.rowCount < 3 || file.rowCount > MOST_ROWS_ADDED) return false;
  return (['.', ','] as const).some((mark) => {
    const numbers = Array.from({ length: file.rowCount }, (_, row) =>
      Number(plainNumber(file.cells(row)[field]?.trim() ?? '', mark) ?? 0),
    );
    const total = numbers.pop()!;
    return (
      !numbers.includes(total) &&
      Math.abs(numbers.reduce((sum, number) => sum + number) - total) < Math.abs(total) * 1e-9
    );
  });
}
