import { needleFinder, forEachMatch } from './byteSearch';
import { rowRange, type Cells } from './cells';
import type { Style } from './origins';

export interface SearchedText {
  text: string;
  ignoreCase: boolean;
  /** Cells are put in Unicode's normal form before they are searched. */
  isNormalized: boolean;
}

/** The longest part of a text that has just one spelling in the bytes of a style, ASCII case apart. */
function needleFor({ dialect, codec }: Style, { text, ignoreCase, isNormalized }: SearchedText): string {
  // With an escape character, any character may have two spellings.
  if (dialect.escape !== undefined) return '';
  // The normal form, and then lower case, turn a few other characters into these.
  const hasTwins = !isNormalized ? /^$/ : ignoreCase ? /[ik;`]/i : /[K;`]/;
  const isPlain = (character: string): boolean => {
    if (character === dialect.quote) return false;
    if (character < '\x80') return !hasTwins.test(character);
    // A byte that is not UTF-8 is read as Windows-1252, so those characters have a second spelling too.
    const hasOneSpelling =
      !isNormalized && codec.stored === 'utf-8' && !/[\x80-\u02dc\u2013-\u2122\ufffd\p{Cs}]/u.test(character);
    return hasOneSpelling && (!ignoreCase || character.toLowerCase() === character.toUpperCase());
  };
  let longest = '';
  let run = '';
  for (const character of text) {
    run = isPlain(character) ? run + character : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/**
 * The rows whose bytes may hold a text, which spares decoding the others. `isSure` can settle a row from where its
 * bytes match the whole text, and it is then left out.
 */
export function candidateRows(
  cells: Cells,
  searched: SearchedText,
  isSure?: (row: number, start: number, end: number) => boolean,
): Int32Array {
  const { heap } = cells;
  const rows = heap.ints(cells.count);
  let count = 0;
  const needles = new Map<Style, { length: number; isWhole: boolean; find: ReturnType<typeof needleFinder> }>();
  cells.forEachFilledRun((style, from, to) => {
    if (!needles.has(style)) {
      const needle = needleFor(style, searched);
      const bytes = style.codec.encode(needle) ?? new Uint8Array();
      // In a two-byte encoding, the second byte of a character can look like a letter.
      const isWhole =
        needle === searched.text && (style.codec.stored === 'utf-8' || style.codec.characters !== undefined);
      needles.set(style, { length: bytes.length, isWhole, find: needleFinder(heap, bytes, searched.ignoreCase) });
    }
    const { length, isWhole, find } = needles.get(style)!;
    if (length === 0) {
      rows.set(rowRange(heap, from, to), count);
      count += to - from;
      return;
    }
    forEachMatch(cells, from, to, find, length, (row, at) => {
      if (!(isWhole && isSure?.(row, at, at + length))) rows[count++] = row;
    });
  });
  return rows.subarray(0, count);
}
