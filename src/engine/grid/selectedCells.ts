import { sampleTexts, settleDecimal, weigh } from '../../core/decode/spelling';
import { madeColumn } from '../../core/table/madeColumn';
import type { Column } from '../../core/table/table';
import { decimalEvidence } from '../../core/values/numbers';
import type { Area } from '../../webview/protocol';
import type { OpenView } from './views';

const SAMPLE_CELLS = 2000;

/** Some cells as columns of their own, which spares decoding the whole columns that they are in. */
export function selectedCells({ view, reading: { sheet }, saved }: OpenView, area: Area): Column[] {
  const rows = view.texts(area.firstRow, area.rowCount, area.columns);
  return view.columnIds(area.columns).map((field, index) => {
    // The few cells may not show which decimal mark their column uses.
    const samples = saved ? sampleTexts(sheet, field, Math.ceil(SAMPLE_CELLS / area.columns.length)) : [];
    const verdict = weigh([...samples, ...rows.slice(0, 100).map((row) => row[index].trim())], decimalEvidence);
    const name = view.overlay.nameAt(area.columns[index]);
    return madeColumn(name, rows.length, (row) => rows[row][index], settleDecimal(sheet, field, verdict).decimal);
  });
}
