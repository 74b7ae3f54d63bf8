// A look at a few bytes of every row, for those that may be totals or a repeated header. It is all that a large file
// pays for them; oddRows.ts judges the rows that it finds.
import type { Records } from '../../../batch/records';
import { totalLabel, TOTAL_BEGINNINGS } from '../detect/totalLabels';
import { fieldTexts } from './leaveOut';
import { LOWER_CASE, nextBeginning, QUOTE, slotOf, SLOTS } from './suspectRows.loops';

/** No more rows than this are judged. */
export const MOST_SUSPECTS = 2000;
/** A batch in which this many rows only begin like a label is full of such words, and is given up. */
const MOST_MISSES = 200;
/** Labels such as "North Total" come from spreadsheets, so larger files are spared the search for them. */
const LARGEST_SPREADSHEET = 2 ** 24;

function wordOf(text: string): number {
  const bytes = /^[ -~]{4}/.test(text)
    ? [0, 1, 2, 3].map((i) => text.charCodeAt(i))
    : new TextEncoder().encode(text.padEnd(4));
  return bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24) | LOWER_CASE;
}

const OTAL = wordOf('otal');

export class SuspectRows {
  /** The first four bytes of each label and of the header, by their hash. */
  private readonly words = new Int32Array(SLOTS);
  private readonly firstName: string | undefined;
  private room = MOST_SUSPECTS;

  /** `header` is the text of the header's cells. */
  constructor(
    header: readonly string[] | undefined,
    private readonly delimiter: string,
    private readonly fileSize: number,
  ) {
    this.firstName = header?.find((name) => name !== '');
    const names = header?.slice(header.indexOf(this.firstName ?? '')) ?? [];
    const headers = [delimiter, `"${delimiter}"`].map((between) => names.slice(0, 4).join(between));
    for (const text of [...TOTAL_BEGINNINGS, ...headers, `\ufeff${header?.join(delimiter)}`, '\ufeff"'])
      this.words[slotOf(wordOf(text))] = wordOf(text);
  }

  among(records: Records): number[] {
    const found: number[] = [];
    const text = fieldTexts(records);
    const count = records.starts.length;
    for (let row = 0, next = -1, misses = 0; this.room > 0 && misses < MOST_MISSES; row++) {
      if (next < row)
        next = nextBeginning(records.heap, records.starts, row, count, this.words, this.delimiter.charCodeAt(0));
      row = this.fileSize > LARGEST_SPREADSHEET ? next : nextEnding(records, row, next);
      if (row >= count) break;
      let field = 0;
      while (field < records.cellCounts[row] - 1 && text(row, field) === '') field++;
      const first = text(row, field);
      if (totalLabel(first) || isSameName(first, this.firstName)) {
        found.push(row);
        this.room--;
      } else misses++;
    }
    return found;
  }
}

/** Files that were glued together may each have brought a byte order mark, which makes text of a quote after it. */
export function isSameName(cell: string | undefined, name: string | undefined): boolean {
  const plain = (text = ''): string =>
    text
      .replace(/^\ufeff"(.*)"$/s, '$1')
      .trim()
      .toLowerCase();
  return plain(cell) === plain(name);
}

/** The next row before `to` whose first cell ends like "North Total", or else `to`. */
function nextEnding({ heap: { view, words }, starts, indexes }: Records, from: number, to: number): number {
  let row = from;
  for (; row < to; row++) {
    const start = starts[row];
    const last = start + words[indexes[row] + 1] - words[indexes[row]] - (view.getUint8(start) === QUOTE ? 6 : 5);
    if (last > start && (view.getInt32(last, true) | LOWER_CASE) === OTAL) break;
  }
  return row;
}
