// A column's texts as UTF-8 in the heap. A cell that needs no change, as most do, stays the range that it is.
import { cached } from '../arrays';
import { decodeUtf8 } from '../text/encoding/utf8';
import { characterLength, codePointAt } from '../text/encoding/utf8.loops';
import { comparable } from '../values/kinds';
import { ByteSet } from './byteSearch';
import { byteCountOf, Cells, flaggedRows, oncePerCells } from './cells';
import { flagEmpty } from './cells.loops';
import { distinctCells } from './dictionary';
import { copyShort, type Heap } from './heap';
import { endOfRun } from './lists.loops';
import type { Style } from './origins';
import { dropOuterQuotes, keepUnsteady, rewriteCells, STEADY, trimAscii, UNSTEADY, WHITE_SPACE } from './texts.loops';

const EQUALS = 0x3d;
export const PAST_ASCII = new ByteSet((byte) => byte >= 0x80);

/** How the cells of one style lose their quotes. */
interface Unquoting {
  quote: number;
  /** The bytes that make a cell differ from its text, with quotes around it and without. */
  inQuotes: ByteSet;
  inBare: ByteSet | undefined;
  /** The code point of each byte, which is none for UTF-8. Undefined where cells have to be rewritten as strings. */
  characters: Int32Array | undefined;
}

const unquotings = new WeakMap<Style, { unquoting: Unquoting | undefined }>();

/** Undefined where only the decoder for strings can take quotes off. */
function unquotingOf({ dialect, codec, isStray }: Style): Unquoting | undefined {
  const quote = dialect.quoting === 'none' ? -1 : dialect.quote.charCodeAt(0);
  const escape = dialect.escape?.charCodeAt(0) ?? -1;
  if (isStray || quote >= 0x80 || escape >= 0x80) return undefined;
  const isUtf8 = codec.stored === 'utf-8';
  const changes = (byte: number): boolean => byte === escape || (byte >= 0x80 && !isUtf8);
  const isSimple = escape < 0 && dialect.doubleQuote && (isUtf8 || codec.characters !== undefined);
  return {
    quote,
    inQuotes: new ByteSet((byte) => byte === quote || changes(byte)),
    inBare: escape < 0 && isUtf8 ? undefined : new ByteSet(changes),
    characters: isSimple ? Int32Array.from(codec.characters ?? []) : undefined,
  };
}

/** The texts of cells, without quotes or escapes. Bytes that are not valid UTF-8 stay as they are. */
export const plainCells = oncePerCells((cells: Cells): Cells => {
  const { heap, count } = cells;
  const plain = Cells.blank(heap, count);
  const isOdd = heap.flags(count).fill(0);
  let hasOdd = false;
  plain.starts.set(cells.starts);
  plain.ends.set(cells.ends);
  cells.forEachFilledRun((style, from, to) => {
    if (!style.file) return;
    const { unquoting } = cached(unquotings, style, () => ({ unquoting: unquotingOf(style) }));
    if (!unquoting) {
      isOdd.fill(1, from, to);
      hasOdd = true;
      return;
    }
    const skipsSpaces = Number(style.dialect.skipInitialSpace);
    const found = dropOuterQuotes(heap, plain.starts, plain.ends, from, to, unquoting.quote, skipsSpaces, isOdd);
    hasOdd ||= found === 2;
    const changing = (found > 0 ? unquoting.inQuotes : unquoting.inBare)?.rowsIn(plain, from, to);
    if (changing?.length) rewrite(cells, plain, changing, unquoting);
  });
  if (hasOdd) for (const row of flaggedRows(heap, isOdd)) plain.setText(row, cells.text(row));
  return plain;
});

/** Undoubles quotes and converts the encoding. */
function rewrite(cells: Cells, plain: Cells, rows: Int32Array, { quote, characters }: Unquoting): void {
  const { heap } = cells;
  if (characters) {
    heap.reserve(3 * byteCountOf(plain.select(rows)));
    const converts = Number(characters.length > 0);
    heap.top = rewriteCells(
      heap,
      cells.starts,
      cells.ends,
      plain.starts,
      plain.ends,
      rows,
      rows.length,
      quote,
      characters,
      converts,
      heap.top,
    );
  }
  for (let i = endOfRun(heap, rows, -1, 0, rows.length); i < rows.length; i++)
    if (rows[i] >= 0) plain.setText(rows[i], cells.text(rows[i]));
}

/** The texts of cells in the form in which they are compared: valid UTF-8, trimmed and in Unicode's normal form. */
export const comparableCells = oncePerCells((cells: Cells): Cells => {
  const plain = plainCells(cells);
  const { heap, count } = plain;
  const result = Cells.blank(heap, count);
  const mayBeGuarded = trimAscii(heap, plain.starts, plain.ends, count, result.starts, result.ends) === 1;
  for (let row = 0; mayBeGuarded && row < count; row++)
    if (heap.bytes[result.starts[row]] === EQUALS) result.setText(row, comparable(plain.text(row)));
  for (const row of unsteadyRows(result)) result.setText(row, comparable(plain.text(row)));
  return result;
});

/** Plain cells without the white space around them, as cells of `origin`. */
export function trimmedCells(plain: Cells, origin: number): Cells {
  const result = Cells.blank(plain.heap, plain.count, origin);
  trimAscii(plain.heap, plain.starts, plain.ends, plain.count, result.starts, result.ends);
  const { starts, ends } = result;
  const { bytes } = plain.heap;
  // Only these bytes start a white space past ASCII. A stray 0xA0 is read as one too.
  const maySpace = (at: number): boolean =>
    bytes[at] >= 0xa0 && [0xa0, 0xc2, 0xe1, 0xe2, 0xe3, 0xef].includes(bytes[at]);
  for (let row = 0; row < plain.count; row++) {
    const end = ends[row];
    if (
      starts[row] === end ||
      !(
        maySpace(starts[row]) ||
        (bytes[end - 1] >= 0x80 && (maySpace(end - 1) || maySpace(end - 2) || maySpace(end - 3)))
      )
    )
      continue;
    const text = result.text(row);
    if (text.trim() !== text) result.setText(row, text.trim());
  }
  return result;
}

const steadiness = new Uint8Array(0x20000 / 4);

function steadinessOf(code: number): number {
  const character = String.fromCodePoint(code);
  // Marks, Hangul vowels and finals, and some letters of the newest scripts join the character before them.
  const mayJoin = /[\p{M}\u1160-\u11ff\u{10000}-\u{1efff}]/u.test(character);
  return mayJoin || character.normalize() !== character ? UNSTEADY : character.trim() === '' ? WHITE_SPACE : STEADY;
}

/** The rows whose cells are not valid UTF-8, or could be changed by normalising or trimming past ASCII. */
function unsteadyRows(cells: Cells): Int32Array {
  const { heap, starts, ends } = cells;
  const keep = (rows: Int32Array): Int32Array =>
    rows.length === 0 ? rows : rows.subarray(0, keepUnsteady(heap, starts, ends, rows, rows.length, steadiness));
  const doubtful = keep(PAST_ASCII.rowsIn(cells));
  let hasLearnt = false;
  for (const row of doubtful) hasLearnt = learnSteadiness(heap.bytes, starts[row], ends[row]) || hasLearnt;
  return hasLearnt ? keep(doubtful) : doubtful;
}

/** Returns whether a character was new. */
function learnSteadiness(bytes: Uint8Array, start: number, end: number): boolean {
  let hasLearnt = false;
  for (let at = start; at < end; at++) {
    const length = bytes[at] < 0xc0 ? 0 : characterLength(bytes, at);
    const code = length === 0 ? Infinity : codePointAt(bytes, at, length);
    const shift = 2 * (code & 3);
    if (code >= 4 * steadiness.length || ((steadiness[code >> 2] >> shift) & 3) !== 0) continue;
    steadiness[code >> 2] |= steadinessOf(code) << shift;
    hasLearnt = true;
  }
  return hasLearnt;
}

/** Plain cells as strings. One call of the decoder for all of them is several times as quick as one for each. */
export function stringsOf(plain: Cells): string[] {
  const { heap, starts, ends, count } = plain;
  if (count === 0) return [];
  const strings = decodeUtf8(joinedByNul(heap, starts, ends)).split('\0');
  return strings.length === count ? strings : Array.from(starts, (_, row) => plain.text(row));
}

function joinedByNul(heap: Heap, starts: Int32Array, ends: Int32Array): Uint8Array {
  heap.reserve(byteCountOf({ heap, starts, ends }) + starts.length);
  const { bytes, view } = heap;
  let at = heap.top;
  for (let row = 0; row < starts.length; row++) {
    copyShort(view, starts[row], ends[row], view, at);
    at += ends[row] - starts[row];
    bytes[at++] = 0;
  }
  return bytes.subarray(heap.top, at - 1);
}

/** The distinct strings among plain cells, and which of them each row has. A text that repeats is then handled once. */
export function distinctStrings(plain: Cells): { strings: string[]; codes: Int32Array } {
  const { codes, firstRows } = distinctCells(plain);
  return { codes, strings: stringsOf(plain.select(firstRows)) };
}

/** For each cell, 1 if it holds more than white space. */
export function filledFlags(cells: Cells): Uint8Array {
  const { starts, ends, count, heap } = comparableCells(cells);
  const flags = heap.flags(count);
  flagEmpty(heap, starts, ends, count, 0, flags);
  return flags;
}
