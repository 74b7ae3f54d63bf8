import { RowsmithError } from '../../errors';
import { Sheet } from '../../table/sheet';
import { kindOf, NUMBER } from '../../values/kinds';
import { counted } from '../../words';
import { cellCount, recordEnd, withRecords } from '../scan/block';

/** Narrows a sheet of all records to its rows: without the header, what `firstRow` skips, and bare separators at the end. */
export function dataRecords(all: Sheet, hasHeader: boolean, firstRow: number | undefined): Sheet {
  let top = 0;
  while (top < all.recordCount && isBare(all, top) && all.cellCount(top) === 1) top++;
  if (top === all.recordCount) throw new RowsmithError('NO_VALID_DATA', `${all.name} has no rows, and no header.`);
  const below = hasHeader ? top + 1 : top;
  let end = all.recordCount;
  while (end > below && isBare(all, end - 1)) end--;

  const first = firstRow === 0 ? firstWithNumber(all, below, end) : Math.max(below, top + (firstRow ?? 1) - 1);
  if (first > below && first >= end) {
    const has = counted(end - top, 'record');
    throw new RowsmithError('NO_VALID_DATA', `${all.name} has ${has}, so its data cannot start at row ${firstRow}.`);
  }
  const between = (from: number, to: number): Sheet['blocks'] =>
    all.blocks.map((block, i) => {
      const clamp = (record: number): number =>
        Math.max(0, Math.min(block.starts.length, record - all.firstRecords[i]));
      return withRecords(block, clamp(from), clamp(to));
    });
  const width = hasHeader ? all.cellCount(top) : all.width;
  const header = hasHeader ? new Sheet({ ...all, width, blocks: between(top, below) }) : undefined;
  return new Sheet({ ...all, width, header, tableStart: all.span(top).start, blocks: between(first, end) });
}

function isBare(sheet: Sheet, record: number): boolean {
  const [block, local] = sheet.locate(record);
  return recordEnd(block, local) - block.starts[local] === (cellCount(block, local) - 1) * sheet.delimiterLength;
}

function firstWithNumber(sheet: Sheet, from: number, to: number): number {
  for (let record = from; record < to; record++) {
    if (sheet.cells(record).some((cell) => kindOf(cell.trim()) === NUMBER)) return record;
  }
  throw new RowsmithError('NO_VALID_DATA', `No row of ${sheet.name} holds a number, so firstRow 0 finds no data.`);
}
