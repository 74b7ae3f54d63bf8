// In these loops, -1 stands for no row and for no code. The right rows with code `c` are those from `starts[c]` up to
// `starts[c + 1]` among the index's items.
import { Bytes, Doubles, flag, int, Ints, Memory, toInt } from '../../loops/primitives';

/** Lists the places of the rows that are any, and gives each row its number among those. Returns how many they are. */
export function pickPlaces(heap: Memory, rows: Ints, count: int, allPlaces: Ints, places: Ints, picks: Ints): int {
  let found = 0;
  for (let i = 0; i < count; i++) {
    picks[i] = rows[i] < 0 ? -1 : found;
    if (rows[i] >= 0) places[found++] = allPlaces[rows[i]];
  }
  return found;
}

/** Replaces each code by its first item, and counts its items. */
export function findPartners(heap: Memory, codes: Ints, count: int, starts: Ints, partners: Ints): void {
  for (let row = 0; row < count; row++) {
    const code = codes[row];
    partners[row] = code < 0 ? 0 : starts[code + 1] - starts[code];
    if (code >= 0) codes[row] = starts[code];
  }
}

/** The same, but a row that has had no partner gets just the next item that has not been used. */
export function findNextPartners(
  heap: Memory,
  codes: Ints,
  count: int,
  starts: Ints,
  uses: Ints,
  wasMatched: Bytes,
  partners: Ints,
): void {
  for (let row = 0; row < count; row++) {
    const code = codes[row];
    const isPaired = code >= 0 && wasMatched[row] === 0 && starts[code] + uses[code] < starts[code + 1];
    partners[row] = flag(isPaired);
    codes[row] = isPaired ? starts[code] + uses[code] : -1;
    if (isPaired) uses[code] += 1;
  }
}

/** Uses all items of each code. It lists the codes that had not been used before, and returns how many they are. */
export function useCodes(heap: Memory, codes: Ints, count: int, starts: Ints, uses: Ints, firstUses: Ints): int {
  let found = 0;
  for (let row = 0; row < count; row++) {
    const code = codes[row];
    if (code < 0 || uses[code] !== 0) continue;
    uses[code] = starts[code + 1] - starts[code];
    firstUses[found++] = code;
  }
  return found;
}

/**
 * Replaces each row's count of partners by that of the rows that it gives, and updates `wasMatched`. `totals` gets the
 * rows given, the pairs, the rows that have their first partner now, and those that still have none.
 */
export function countResultRows(
  heap: Memory,
  partners: Ints,
  count: int,
  givesPairs: int,
  forMatched: int,
  forUnmatched: int,
  wasMatched: Bytes,
  totals: Doubles,
): void {
  let given = 0.0;
  let pairs = 0.0;
  let matched = 0;
  let unmatched = 0;
  for (let row = 0; row < count; row++) {
    const own = partners[row];
    const isNew = 1 - wasMatched[row];
    const hasPartner = flag(own > 0);
    const rowCount = own === 0 ? isNew & forUnmatched : givesPairs === 1 ? own : isNew & forMatched;
    partners[row] = rowCount;
    wasMatched[row] |= hasPartner;
    given += rowCount;
    pairs += own;
    matched += isNew & hasPartner;
    unmatched += isNew & (1 - hasPartner);
  }
  totals[0] = given;
  totals[1] = pairs;
  totals[2] = matched;
  totals[3] = unmatched;
}

/** The left row and the item of `length` rows of the result, after the first `skipped`. */
export function listResultRows(
  heap: Memory,
  firstItems: Ints,
  rowCounts: Ints,
  skipped: number,
  length: int,
  leftRows: Ints,
  items: Ints,
): void {
  let row = 0;
  let toSkip = skipped;
  for (; length > 0 && toSkip >= rowCounts[row]; row++) toSkip -= rowCounts[row];
  for (let i = 0, partner = toInt(toSkip); i < length; row++) {
    for (; partner < rowCounts[row] && i < length; partner++) {
      leftRows[i] = row;
      items[i] = firstItems[row] < 0 ? -1 : firstItems[row] + partner;
      i++;
    }
    partner = 0;
  }
}

export function turnItemsIntoRows(heap: Memory, list: Ints, count: int, items: Ints): void {
  for (let i = 0; i < count; i++) if (list[i] >= 0) list[i] = items[list[i]];
}
