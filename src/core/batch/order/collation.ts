import { cached } from '../../arrays';
import { RowsmithError } from '../../errors';
import { quoted } from '../../wording';
import { flagEmpty } from '../cells.loops';
import { sortByKeys, type KeyedOrder } from './keyedOrder';
import { flaggedRows, gather, type Cells } from '../cells';
import { stringsOf } from '../texts';
import { rankSorted } from './keyedOrder.loops';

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
  const { heap, count } = texts;
  const isEnglish = locale === undefined || locale === 'en';
  const { sorted, tied, others } = isEnglish && count > FEW ? sortByKeys(texts) : withoutKeys(texts);
  orderTies(texts, sorted, tied, compare);

  const ranks = heap.ints(count).fill(0);
  let size = 0;
  let next = 0;
  const rankSortedUpTo = (end: number): void => {
    if (end > next) size = rankSorted(heap, sorted, tied, next, end, size, ranks);
    next = end;
  };
  let previous: string | undefined;
  for (const { id, text } of withTexts(texts, others).sort((a, b) => compare(a.text, b.text))) {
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

function withoutKeys({ heap, starts, ends, count }: Cells): KeyedOrder {
  const isFilled = heap.flags(count);
  flagEmpty(heap, starts, ends, count, 0, isFilled);
  return { sorted: heap.ints(0), tied: heap.flags(0), others: flaggedRows(heap, isFilled) };
}

function withTexts(texts: Cells, ids: Int32Array): Array<{ id: number; text: string }> {
  return stringsOf(texts.select(ids)).map((text, i) => ({ id: ids[i], text }));
}

/** Texts that differ only in case, accents or leading zeros have equal keys, and so are in no order yet. */
function orderTies(texts: Cells, sorted: Int32Array, tied: Uint8Array, compare: Intl.Collator['compare']): void {
  const { heap } = texts;
  const later = flaggedRows(heap, tied);
  if (later.length === 0) return;
  const isInTie = heap.flags(tied.length).fill(0);
  for (const place of later) isInTie[place - 1] = isInTie[place] = 1;
  const places = flaggedRows(heap, isInTie);
  const all = withTexts(texts, gather(heap, sorted, places));
  for (let start = 0, end = 1; start < places.length; start = end++) {
    while (end < places.length && tied[places[end]] === 1) end++;
    const run = all.slice(start, end).sort((a, b) => compare(a.text, b.text));
    run.forEach(({ id, text }, i) => {
      sorted[places[start + i]] = id;
      tied[places[start + i]] = Number(i > 0 && compare(run[i - 1].text, text) === 0);
    });
  }
}
