import type { Notice } from '../../job';
import type { Sheet } from '../../table/sheet';
import { quoted } from '../../words';
import { headerEvidence, isValue } from '../detect/header';

const TOTAL_LABEL =
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totale|totaal|totalt|summa|suma|razem|celkem|итого|всего|合计|合計|总计|합계)(?: \p{L}+)?\s*:?$/iu;

/** Points out a row of units at the top and a row of totals at the bottom. Both stay rows. */
export function oddRowNotices(sheet: Sheet, isWhole: boolean): Notice[] {
  if (sheet.recordCount < 3) return [];
  const notices: Notice[] = [];
  const [first, ...rows] = Array.from({ length: Math.min(sheet.recordCount, 12) }, (_, record) => sheet.cells(record));
  if (sheet.header && !first.some(isValue) && headerEvidence(first, rows).unlike > 0) {
    const example = first.find((cell, column) => cell.trim() !== '' && rows.some((row) => isValue(row[column] ?? '')));
    notices.push({
      message: `${sheet.name}, line ${sheet.placeOfCell(0, 0).line}: this looks like a row of units or a second header (${quoted(example ?? first[0])}). It is treated as a row.`,
      warning: true,
      alternative: { label: 'Start Data Below It', read: { firstRow: 0 } },
    });
  }
  const last = sheet.cells(sheet.recordCount - 1);
  const label = last.findIndex((cell) => TOTAL_LABEL.test(cell.trim()));
  const isOrdinaryValue = label >= 0 && [first, ...rows].slice(0, -1).some((row) => row[label] === last[label]);
  if (isWhole && label >= 0 && !isOrdinaryValue && last.some(isValue)) {
    const { line } = sheet.placeOfCell(sheet.recordCount - 1, 0);
    notices.push({
      message: `${sheet.name}, line ${line}: this looks like a totals row (${quoted(last[label])}). It is treated as a row, so it is sorted and counted with the others.`,
      warning: true,
    });
  }
  return notices;
}
