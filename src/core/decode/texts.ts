import { NO_FIELD, type Column } from '../table/table';
import type { Sheet } from '../table/sheet';
import { Dictionary } from './dictionary';
import { comparableEntry, forEachBlock, forEachStray, perField, type FieldCells } from './fieldCells';

/** A column's cells as codes: two cells have one code if they compare as the same text. Code 0 is empty. */
export interface Texts {
  readonly codes: Uint32Array;
  /** Comparable texts in UTF-8. It may hold some that no row of the column has. Shared: never add to it. */
  readonly dictionary: Dictionary;
}

const fieldTexts = perField((sheet, field): Texts => {
  const written = new Dictionary();
  const codes = new Uint32Array(sheet.recordCount);
  forEachBlock(sheet, field, (cells) => encodeCells(cells, written, codes));
  const dictionary = areAllComparable(sheet, written) ? written : new Dictionary();
  if (dictionary !== written) {
    const recoded = new Uint32Array(written.size);
    for (let code = 1; code < written.size; code++)
      recoded[code] = dictionary.codeOfText(comparableEntry(sheet, written, code));
    recode(codes, recoded, codes);
  }
  forEachStray(sheet, field, (record, text) => (codes[record] = dictionary.codeOfText(text)));
  return { codes, dictionary };
});

function encodeCells(
  { block: { view }, firstRecord, count, starts, ends }: FieldCells,
  dictionary: Dictionary,
  codes: Uint32Array,
): void {
  for (let i = 0; i < count; i++) codes[firstRecord + i] = dictionary.codeOf(view, starts[i], ends[i]);
}

/** Whether the cells as written are already their comparable text: plain ASCII without quotes or padding. */
function areAllComparable({ format: { dialect } }: Sheet, written: Dictionary): boolean {
  const { bytes } = written;
  const quote = dialect.quote.charCodeAt(0);
  const escape = dialect.escape?.charCodeAt(0) ?? 0x80;
  for (let code = 1; code < written.size; code++) {
    const start = written.startOf(code);
    const end = start + written.lengthOf(code);
    if (bytes[start] <= 0x20 || bytes[end - 1] <= 0x20 || bytes[start] === quote) return false;
    for (let at = start; at < end; at++) if (bytes[at] >= 0x80 || bytes[at] === escape) return false;
  }
  return true;
}

export function recode(
  codes: Uint32Array,
  recoded: Uint32Array,
  into: Uint32Array = new Uint32Array(codes.length),
): Uint32Array {
  for (let i = 0; i < codes.length; i++) into[i] = recoded[codes[i]];
  return into;
}

export function columnTexts({ rows, fields }: Column): Texts {
  const parts = rows.sheets.map((sheet, i) => (fields[i] === NO_FIELD ? undefined : fieldTexts(sheet, fields[i])));
  const distinct = new Set(parts.filter((part) => part !== undefined));
  const dictionary = distinct.size === 1 ? [...distinct][0].dictionary : new Dictionary();
  const codes = parts.map((part) =>
    !part || part.dictionary === dictionary ? part?.codes : recode(part.codes, dictionary.absorb(part.dictionary)),
  );
  return { dictionary, codes: rows.gather(codes, (length) => new Uint32Array(length)) };
}

/** How many rows have each code. */
export function countCodes(codes: Uint32Array, size: number): Uint32Array {
  const counts = new Uint32Array(size);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}
