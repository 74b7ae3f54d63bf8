import { cached } from '../arrays';
import type { Dictionary } from '../decode/dictionary';
import { RowsmithError } from '../errors';
import { quoted } from '../words';
import { sortAscii } from './asciiOrder';

const collators = new Map<string, Intl.Collator>();

export function collatorFor(locale = 'en'): Intl.Collator {
  return cached(collators, locale, () => {
    try {
      // An unknown locale would silently become the machine's own.
      if (Intl.Collator.supportedLocalesOf(locale).length > 0) return new Intl.Collator(locale, { numeric: true });
    } catch {
      // Reported below.
    }
    throw new RowsmithError(
      'INVALID_ARGUMENT',
      `${quoted(locale)} is not a known locale. Use a tag such as "de" or "cs".`,
    );
  });
}

/** Up to this many texts, the collator alone is quick enough. */
const FEW = 500;

/** Ranks the texts with the given codes from 0. Texts that the collator finds equal share a rank. */
export function rankTexts(
  dictionary: Dictionary,
  codes: Int32Array,
  locale?: string,
): { ranks: Uint32Array; size: number } {
  const { compare } = collatorFor(locale);
  const collate = (some: ArrayLike<number>): Array<{ code: number; text: string }> =>
    Array.from(some, (code) => ({ code, text: dictionary.text(code) })).sort((a, b) => compare(a.text, b.text));
  const isEnglish = locale === undefined || locale === 'en';
  const { sorted, tied, others } =
    isEnglish && codes.length > FEW
      ? sortAscii(dictionary, codes, compare)
      : { sorted: new Int32Array(), tied: new Uint8Array(), others: codes };

  // Texts that differ only in case or leading zeros are in no order yet.
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (tied[end] === 1) end++;
    if (end - start === 1) continue;
    collate(sorted.subarray(start, end)).forEach(({ code, text }, i, run) => {
      sorted[start + i] = code;
      tied[start + i] = Number(i > 0 && compare(run[i - 1].text, text) === 0);
    });
  }

  const ranks = new Uint32Array(dictionary.size);
  let size = 0;
  let next = 0;
  const rankSortedUpTo = (end: number): void => {
    for (; next < end; next++) ranks[sorted[next]] = tied[next] === 1 ? size - 1 : size++;
  };
  let previous: string | undefined;
  for (const { code, text } of collate(others)) {
    let end = next;
    for (let high = sorted.length; end < high;) {
      const middle = (end + high) >>> 1;
      if (compare(dictionary.text(sorted[middle]), text) <= 0) end = middle + 1;
      else high = middle;
    }
    if (end > next) previous = dictionary.text(sorted[end - 1]);
    rankSortedUpTo(end);
    ranks[code] = previous !== undefined && compare(previous, text) === 0 ? size - 1 : size++;
    previous = text;
  }
  rankSortedUpTo(sorted.length);
  return { ranks, size };
}
