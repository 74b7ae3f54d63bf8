import { RowsmithError } from '../../errors';
import type { Job } from '../../job';
import type { Table } from '../../table/table';
import { grouped, quoted } from '../../words';
import { numberReader, wholeHeader, wholeRow } from './cells';

const EXCEL = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
/** The workbook is put together in memory. */
const MOST_CELLS = 5_000_000;

function refusePast(most: number, count: number, what: string, whose = "Excel's limit"): void {
  if (count <= most) return;
  throw new RowsmithError('LIMIT_EXCEEDED', `${what.replace('#', grouped(count))}, past ${whose} of ${grouped(most)}.`);
}

/** XML cannot hold control characters. Excel spells them _x0001_, so text that looks like that is escaped too. */
function excelText(text: string): string {
  const spelt = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return text.replace(/_(?=x[\da-f]{4}_)|(?![\t\n])[\p{Cc}\ufdd0-\ufdef\ufffd-\uffff]/giu, spelt);
}

/** A workbook of one sheet. Numbers are numbers; all else, formulas and dates too, is the text that it was. */
export async function workbook(table: Table, withHeader: boolean, job: Job): Promise<Uint8Array> {
  refusePast(EXCEL.rows, table.rowCount + Number(withHeader), 'The table has # rows');
  const names = wholeHeader(table);
  refusePast(EXCEL.columns, names.length, 'The table has # columns');
  refusePast(MOST_CELLS, table.rowCount * names.length, 'The table has # cells', 'the limit for a workbook');

  const textCell = (
    text: string,
    row: number,
    column: number,
  ): { type: StringConstructor; value: string; format: string } => {
    if (text.length > EXCEL.characters) {
      refusePast(EXCEL.characters, text.length, `Row ${grouped(row + 1)} has # characters in ${quoted(names[column])}`);
    }
    // The text format keeps Excel from reinterpreting the cell when it is edited.
    return { type: String, value: excelText(text), format: '@' };
  };
  const numberOf = numberReader(table, job);
  const rows = Array.from({ length: table.rowCount }, (_, row) => {
    if (row % 10_000 === 0) job.progress('Making the workbook', row / table.rowCount);
    return wholeRow(table, row).map((text, column) => {
      const plain = numberOf(row, column, text);
      return plain !== undefined ? Number(plain) : text === '' ? null : textCell(text, row, column);
    });
  });
  const header = withHeader
    ? [names.map((name, column) => ({ ...textCell(name, -1, column), fontWeight: 'bold' as const }))]
    : [];
  const { default: writeXlsxFile } = await import('write-excel-file/universal');
  const blob = await writeXlsxFile([...header, ...rows], { stickyRowsCount: header.length }).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}
