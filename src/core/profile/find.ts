import { flagged, lastAtMost } from '../arrays';
import { forEachBlock } from '../decode/fieldCells';
import type { Sheet } from '../table/sheet';
import { cellText, NO_FIELD, type Column, type Table } from '../table/table';
import { matcherFor, type Matcher, type Search } from './search';

const ROWS_PER_SLICE = 2 ** 14;
/** Setting this bit makes an ASCII capital its small letter. Whatever else it merges, the real test sorts out. */
const CASE_BIT = 0x20;

export interface Match {
  row: number;
  column: number;
  /** Among all matches, from 1. */
  index: number;
}

/** The matching cells of a table, row by row and in the order of `columns`. */
export class Matches {
  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
    private readonly matcher: Matcher,
    /** For each row the matches above it, then the total. */
    private readonly before: Float64Array,
  ) {}

  get count(): number {
    return this.before[this.table.rowCount];
  }

  /** The match at, after or before a cell. It wraps around. */
  near(row: number, column: number, direction: 'here' | 'next' | 'previous'): Match | undefined {
    const { count, columns } = this;
    if (!count) return undefined;
    const from = Math.min(row, this.table.rowCount - 1);
    const place = columns.indexOf(column) + (direction === 'next' ? 1 : 0);
    const passed = this.before[from] + this.inRow(from, columns.slice(0, Math.max(0, place))).length;
    const index = (passed + (direction === 'previous' ? count - 1 : 0)) % count;
    const matchRow = lastAtMost(this.before, index);
    return { row: matchRow, column: this.inRow(matchRow, columns)[index - this.before[matchRow]], index: index + 1 };
  }

  private inRow(row: number, columns: readonly number[]): number[] {
    return columns.filter((column) => this.matcher.test(this.table.text(row, column)));
  }
}

/** Yields the fraction done between slices of work, so that the caller can stay responsive. */
export function* findMatches(table: Table, columns: readonly number[], search: Search): Generator<number, Matches> {
  const matcher = matcherFor(search);
  const { rowCount } = table;
  const before = new Float64Array(rowCount + 1);
  for (const [done, index] of columns.entries()) {
    const column = table.columns[index];
    const candidates = candidateRows(column, search);
    const count = candidates?.length ?? rowCount;
    const tally = (from: number): void => {
      for (let i = from; i < Math.min(count, from + ROWS_PER_SLICE); i++) {
        const row = candidates ? candidates[i] : i;
        if (matcher.test(cellText(column, row))) before[row + 1]++;
      }
    };
    for (let from = 0; from <= count; from += ROWS_PER_SLICE) {
      yield (done + from / (count + 1)) / columns.length;
      tally(from);
    }
  }
  for (let row = 0; row < rowCount; row++) before[row + 1] += before[row];
  return new Matches(table, columns, matcher, before);
}

/** The rows whose bytes may match, which spares decoding the others. Undefined if any row may. */
function candidateRows({ rows, fields }: Column, search: Search): Int32Array | undefined {
  const needles = rows.sheets.map((sheet) => needleFor(sheet, search));
  if (needles.some((needle) => !needle.length)) return undefined;
  const flags = rows.sheets.map((sheet, i) =>
    fields[i] === NO_FIELD ? undefined : recordsHolding(sheet, fields[i], needles[i]),
  );
  if (!flags.some((records) => records?.includes(1))) return new Int32Array();
  return flagged(rows.gather(flags, (length) => new Uint8Array(length)));
}

/** The longest part of the search that has just one spelling in the sheet's bytes, ASCII case apart. */
function needleFor({ format: { dialect, codec } }: Sheet, { text, regex, matchCase }: Search): Uint8Array {
  // In a code page a character may have two spellings, and with an escape character any may.
  const isPlain = (character: string): boolean =>
    character !== dialect.quote &&
    (character < '\x80' ||
      (codec.stored === 'utf-8' &&
        !/[\ufffd\p{Cs}]/u.test(character) &&
        (Boolean(matchCase) || character.toLowerCase() === character.toUpperCase())));
  if (regex || dialect.escape !== undefined) return new Uint8Array();
  let [longest, run] = ['', ''];
  for (const character of text) {
    run = isPlain(character) ? run + character : '';
    if (run.length > longest.length) longest = run;
  }
  return Uint8Array.from(codec.encode(longest) ?? [], (byte) => byte | CASE_BIT);
}

function recordsHolding(sheet: Sheet, field: number, needle: Uint8Array): Uint8Array {
  const flags = new Uint8Array(sheet.recordCount);
  forEachBlock(sheet, field, ({ block: { bytes }, firstRecord, count, starts, ends }) => {
    for (let i = 0; i < count; i++) if (holds(bytes, starts[i], ends[i], needle)) flags[firstRecord + i] = 1;
  });
  return flags;
}

function holds(bytes: Uint8Array, start: number, end: number, needle: Uint8Array): boolean {
  const length = needle.length;
  const first = needle[0];
  for (let at = start; at + length <= end; at++) {
    if ((bytes[at] | CASE_BIT) !== first) continue;
    let same = 1;
    while (same < length && (bytes[at + same] | CASE_BIT) === needle[same]) same++;
    if (same === length) return true;
  }
  return false;
}
