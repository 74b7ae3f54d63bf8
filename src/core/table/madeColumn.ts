import { joinBytes } from '../arrays';
import { NeedsWholeFile } from '../errors';
import { excel } from '../format/dialect';
import { utf8 } from '../format/encoding/codec';
import { BlockBuilder, cellEnd, cellStart, SLACK, type Block } from '../format/scan/block';
import type { DecimalMark } from '../values/numbers';
import { RowMap } from './rowMap';
import { Sheet, type Format } from './sheet';
import { Table, type Column } from './table';

const BLOCK_BYTES = 2 ** 20;
const encoder = new TextEncoder();

/** Made cells are stored as plain text. The index says where each ends, so nothing needs quotes. */
const MADE: Format = { dialect: { ...excel, quoting: 'none' }, codec: utf8, hasBom: false, quotedFields: new Set() };

/** A column of new cells. `decimal` is the mark that its numbers were written with, if that is known. */
export function madeColumn(
  name: string | undefined,
  count: number,
  textOf: (row: number) => string,
  decimal?: DecimalMark,
): Column {
  const blocks: Block[] = [];
  const builder = new BlockBuilder();
  let bytes = new Uint8Array(SLACK);
  let length = 0;
  const ends = [0];
  for (let row = 0; row < count; row++) {
    const text = textOf(row);
    const room = 3 * text.length + SLACK;
    if (length + room > bytes.length) {
      if (row > 0) blocks.push(builder.finish(bytes.subarray(0, length)));
      bytes = new Uint8Array(room + Math.min(BLOCK_BYTES, 32 * (count - row)));
      length = 0;
    }
    ends[0] = writeText(text, bytes, length);
    builder.add(length, ends);
    length = ends[0];
  }
  blocks.push(builder.finish(bytes.subarray(0, length)));
  const sheet = new Sheet({
    name: 'The result',
    path: '',
    format: { ...MADE, decimal },
    blocks,
    width: 1,
    isMade: true,
  });
  return { name, rows: new RowMap([sheet]), fields: [0] };
}

function writeText(text: string, bytes: Uint8Array, at: number): number {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return at + encoder.encodeInto(text, bytes.subarray(at)).written;
    bytes[at + i] = code;
  }
  return at + text.length;
}

/** The same cells with bytes of their own, to outlive a sheet whose memory is used again. */
export function detached(column: Column): Column {
  const [sheet, ...others] = column.rows.sheets;
  if (others.length > 0 || sheet.blocks.some(({ strays }) => strays.size > 0)) throw new NeedsWholeFile();
  const [field] = column.fields;
  const cells = Array.from({ length: column.rows.length }, (_, row) => {
    const found = column.rows.recordOf(row);
    if (!found || field < 0 || field >= sheet.cellCount(found.record)) return new Uint8Array();
    const [block, record] = sheet.locate(found.record);
    return block.bytes.subarray(cellStart(block, record, field, sheet.delimiterLength), cellEnd(block, record, field));
  });
  const builder = new BlockBuilder();
  const length = cells.reduce((start, cell) => (builder.add(start, [start + cell.length]), start + cell.length), 0);
  const block = builder.finish(joinBytes([...cells, new Uint8Array(SLACK)]).subarray(0, length));
  const { name, path, isMade } = sheet;
  const own = new Sheet({ name, path, isMade, format: { ...sheet.format, hasBom: false }, blocks: [block], width: 1 });
  return { ...column, rows: new RowMap([own]), fields: [0] };
}

/** A column whose cells are few texts: row `i` has `texts[picks[i]]`. */
export function pickedColumn(name: string | undefined, texts: readonly string[], picks: Int32Array): Column {
  const column = madeColumn(name, texts.length, (i) => texts[i]);
  return { ...column, rows: column.rows.select(picks) };
}

/** A table whose rows stand for no record of a file, such as a summary. It is written in the format of `like`. */
export function madeTable(like: Table | undefined, columns: readonly Column[]): Table {
  const origin = new RowMap([], new Int32Array(columns[0]?.rows.length ?? 0).fill(-1));
  const base =
    like?.base ??
    new Sheet({ name: 'The data', path: '', format: { ...MADE, dialect: excel }, blocks: [], width: columns.length });
  return new Table({ base, columns, origin, partners: [], asides: 'none' });
}

/** A table of the given texts. Short rows are padded. */
export function tableOfRows(
  like: Table | undefined,
  rows: ReadonlyArray<readonly string[]>,
  names?: readonly string[],
): Table {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), names?.length ?? 0);
  const columns = Array.from({ length: width }, (_, i) =>
    madeColumn(names?.[i], rows.length, (row) => rows[row][i] ?? ''),
  );
  return madeTable(like, columns);
}
