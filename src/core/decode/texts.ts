import { NO_FIELD, type Column } from '../table/table';
import { Dictionary } from './dictionary';
import {
  comparableEntry,
  forEachBlock,
  forEachStray,
  margins,
  NOT_BARE,
  perField,
  type FieldCells,
} from './fieldCells';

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
  const marginOf = margins(sheet);
  const { bytes } = written;
  let code = 1;
  while (
    code < written.size &&
    marginOf(bytes, written.startOf(code), written.startOf(code) + written.lengthOf(code)) === 0
  )
    code++;
  const dictionary = code === written.size ? written : new Dictionary();
  if (dictionary !== written) {
    const recoded = dictionary.absorb(written, marginOf);
    for (code = 1; code < written.size; code++)
      recoded[code] ||= dictionary.codeOfText(comparableEntry(sheet, written, code));
    recode(codes, recoded, codes);
  }
  forEachStray(sheet, field, (record, text) => (codes[record] = dictionary.codeOfText(text)));
  return { codes, dictionary };
});

function encodeCells(
  { block, firstRecord, count, starts, ends }: FieldCells,
  dictionary: Dictionary,
  codes: Uint32Array,
): void {
  dictionary.encodeAll(block.view, starts, ends, codes.subarray(firstRecord, firstRecord + count));
}

/** A column's codes in a dictionary that other columns share. */
export function codesIn(shared: Dictionary, column: Column): Uint32Array {
  const { sheets, ids, length } = column.rows;
  // Keys are mostly distinct, so where their bytes will do, a dictionary of their own would be a detour.
  let isPlain = sheets.length === 1 && !ids && column.fields[0] !== NO_FIELD;
  if (isPlain) {
    const codes = new Uint32Array(length);
    const marginOf = margins(sheets[0]);
    forEachBlock(sheets[0], column.fields[0], (cells) => {
      const { block, count, starts, ends } = cells;
      isPlain &&= block.strays.size === 0;
      for (let i = 0; i < count && isPlain; i++) {
        const margin = marginOf(block.bytes, starts[i], ends[i]);
        isPlain = margin !== NOT_BARE;
        starts[i] += margin;
        ends[i] -= margin;
      }
      if (isPlain) encodeCells(cells, shared, codes);
    });
    if (isPlain) return codes;
  }
  const { codes, dictionary } = columnTexts(column);
  return recode(codes, shared.absorb(dictionary));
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
