import { flagged, spread } from '../arrays';
import type { Dictionary } from '../decode/dictionary';
import { forEachBlock } from '../decode/fieldCells';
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
  const { dialect } = sheet.format;
  const quote = dialect.quote.charCodeAt(0);
  const isSimple = dialect.escape === undefined && quote < 0x80;
  const highest = sheet.format.codec.stored === 'utf-8' ? 0xff : 0x7f;
  const text = (record: number): string => comparable(sheet.text(record, field));
  return {
    size: sheet.recordCount,
    text,
    forEach: (visit) =>
      forEachBlock(sheet, field, ({ block, firstRecord, count, starts, ends }) => {
        const { bytes, strays } = block;
        for (let i = 0; i < count; i++) {
          if (starts[i] === ends[i]) continue;
          const quotes = Number(bytes[starts[i]] === quote && dialect.quoting !== 'none');
          const start = starts[i] + quotes;
          const end = ends[i] - quotes;
          if (isSimple && isBare(bytes, start, end, quote, highest) && (strays.size === 0 || !strays.has(starts[i]))) {
            visit(firstRecord + i, bytes, start, end);
            continue;
          }
          const own = encodeUtf8(text(firstRecord + i));
          if (own.length > 0) visit(firstRecord + i, own, 0, own.length);
        }
      }),
  };
}

/** Not empty, without a quote or a byte above `highest`, and with nothing at either end that could be white space. */
function isBare(bytes: Uint8Array, start: number, end: number, quote: number, highest: number): boolean {
  if (start >= end || !isVisibleAscii(bytes[start]) || !isVisibleAscii(bytes[end - 1])) return false;
  for (let at = start; at < end; at++) if (bytes[at] === quote || bytes[at] > highest) return false;
  return true;
}

const isVisibleAscii = (byte: number): boolean => byte > 0x20 && byte < 0x7f;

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
