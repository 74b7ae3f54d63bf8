import { flagged, spread } from '../arrays';
import type { Dictionary } from '../decode/dictionary';
import { forEachBlock, margins, NOT_BARE } from '../decode/fieldCells';
import { encodeUtf8 } from '../format/encoding/utf8';
import type { Sheet } from '../table/sheet';
import { comparable } from '../values/kinds';

/** Comparable texts to be put in order, each known by a number below `size`. Empty ones are not listed. */
export interface TextList {
  size: number;
  text(id: number): string;
  /** The bytes are UTF-8, though not always valid or in normal form. */
  forEach(visit: (id: number, bytes: Uint8Array, start: number, end: number) => void): void;
}

/** The entries of a dictionary that `codes` use. */
export function usedEntries(dictionary: Dictionary, codes: Uint32Array): TextList {
  const isUsed = new Uint8Array(dictionary.size);
  for (let row = 0; row < codes.length; row++) isUsed[codes[row]] = 1;
  isUsed[0] = 0;
  return {
    size: dictionary.size,
    text: (code) => dictionary.text(code),
    forEach(visit) {
      const { bytes } = dictionary;
      for (const code of flagged(isUsed))
        visit(code, bytes, dictionary.startOf(code), dictionary.startOf(code) + dictionary.lengthOf(code));
    },
  };
}

/** A field's cells, by record, straight from the file's bytes. */
export function fieldCells(sheet: Sheet, field: number): TextList {
  const marginOf = margins(sheet, sheet.format.codec.stored === 'utf-8' ? 0xff : 0x7f);
  const text = (record: number): string => comparable(sheet.text(record, field));
  return {
    size: sheet.recordCount,
    text,
    forEach: (visit) =>
      forEachBlock(sheet, field, ({ block, firstRecord, count, starts, ends }) => {
        const { bytes, strays } = block;
        for (let i = 0; i < count; i++) {
          if (starts[i] === ends[i]) continue;
          const margin = marginOf(bytes, starts[i], ends[i]);
          if (margin !== NOT_BARE && (strays.size === 0 || !strays.has(starts[i]))) {
            visit(firstRecord + i, bytes, starts[i] + margin, ends[i] - margin);
            continue;
          }
          const own = encodeUtf8(text(firstRecord + i));
          if (own.length > 0) visit(firstRecord + i, own, 0, own.length);
        }
      }),
  };
}

/** Whether hardly any text comes twice. Among 4√n cells, eight pairs are equal if each text does come twice. */
export function isNearlyDistinct(sheet: Sheet, field: number): boolean {
  const seen = new Set<string>();
  let repeats = 0;
  for (const first of spread(sheet.recordCount - 1, Math.ceil(2 * Math.sqrt(sheet.recordCount)))) {
    // In pairs, since equal texts are often neighbours.
    for (const text of [sheet.text(first, field), sheet.text(first + 1, field)]) {
      if (text !== '' && seen.has(text) && ++repeats > 3) return false;
      seen.add(text);
    }
  }
  return true;
}
