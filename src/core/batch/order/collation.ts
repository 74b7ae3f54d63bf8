import { cached } from '../../arrays';
import { RowsmithError } from '../../errors';
import { quoted } from '../../wording';
import { sortByKeys } from './keyedOrder';
import type { Cells } from '../cells';
import { stringsOf } from '../texts';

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
const FEW = 200;

/** Ranks comparable texts from 1, and gives 0 for an empty one. Texts that the collator finds equal share a rank. */
export function rankTexts(texts: Cells, locale?: string): { ranks: Int32Array; size: number } {
  const { compare } = collatorFor(locale);
  const collate = (ids: Int32Array): Array<{ id: number; text: string }> =>
    stringsOf(texts.select(ids))
      .map((text, i) => ({ id: ids[i], text }))
      .sort((a, b) => compare(a.text, b.text));
  const ranks = texts.heap.ints(texts.count);
  const isEnglish = locale === undefined || locale === 'en';
  const { sorted, tied, others } =
    isEnglish && texts.count > FEW
      ? sortByKeys(texts)
      : {
          sorted: new Int32Array(),
          tied: new Uint8Array(),
          others: [...ranks.keys()].filter((id) => texts.ends[id] > texts.starts[id]),
        };

  // Texts that differ only in case, accents or leading zeros are in no order yet.
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && tied[end] === 1) end++;
    if (end - start === 1) continue;
    collate(sorted.subarray(start, end)).forEach(({ id, text }, i, run) => {
      sorted[start + i] = id;
      tied[start + i] = Number(i > 0 && compare(run[i - 1].text, text) === 0);
    });
  }

  ranks.fill(0);
  let size = 0;
  let next = 0;
  const rankSortedUpTo = (end: number): void => {
    for (; next < end; next++) ranks[sorted[next]] = tied[next] === 1 ? size : ++size;
  };
  let previous: string | undefined;
  for (const { id, text } of collate(Int32Array.from(others))) {
    let end = next;
    // The texts of one script mostly lie together, so the first comparison usually settles it.
    const isHere = next === sorted.length || compare(texts.text(sorted[next]), text) > 0;
    for (let high = sorted.length; !isHere && end < high;) {
      const middle = (end + high) >>> 1;
      if (compare(texts.text(sorted[middle]), text) <= 0) end = middle + 1;
      else high = middle;
    }
    if (end > next) previous = texts.text(sorted[end - 1]);
    rankSortedUpTo(end);
    ranks[id] = previous !== undefined && compare(previous, text) === 0 ? size : ++size;
    previous = text;
  }
  rankSortedUpTo(sorted.length);
  return { ranks, size };
}
