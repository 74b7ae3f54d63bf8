import { Bytes, flag, int, Ints, Memory, most } from '../loops/primitives';
import { characterLength, codePointAt } from '../text/encoding/utf8.loops';

const SPACE = 0x20;
const EQUALS = 0x3d;

/**
 * Takes the quotes off the cells from `from` up to `to`. It flags in `isOdd` those that have more after their closing
 * quote. Returns 0 if none had quotes, 2 if it has flagged any, and otherwise 1.
 */
export function dropOuterQuotes(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  from: int,
  to: int,
  quote: int,
  skipsSpaces: int,
  isOdd: Bytes,
): int {
  const bytes = heap.bytes;
  let found = 0;
  for (let row = from; row < to; row++) {
    const end = ends[row];
    let start = starts[row];
    while (skipsSpaces === 1 && start < end && bytes[start] === SPACE) starts[row] = ++start;
    if (bytes[start] !== quote || start === end) continue;
    const isClosed = end - start > 1 && bytes[end - 1] === quote;
    found = most(found, isClosed ? 1 : 2);
    isOdd[row] = flag(!isClosed);
    starts[row] = start + 1;
    ends[row] = isClosed ? end - 1 : start + 1;
  }
  return found;
}

/**
 * Writes some rows' cells anew from `target` on, with their quotes undoubled, and in UTF-8 if `characters` has a code
 * point for each byte. `rawStarts` and `rawEnds` include the outer quotes. A row that needs more than that stays in
 * `rows`, and the others become -1. Returns where the new bytes end.
 */
export function rewriteCells(
  heap: Memory,
  rawStarts: Ints,
  rawEnds: Ints,
  starts: Ints,
  ends: Ints,
  rows: Ints,
  count: int,
  quote: int,
  characters: Ints,
  converts: int,
  target: int,
): int {
  const bytes = heap.bytes;
  let top = target;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const start = starts[row];
    const end = ends[row];
    const isQuoted = start > rawStarts[row] && bytes[start - 1] === quote;
    if (isQuoted && end !== rawEnds[row] - 1) continue;
    let next = top;
    let at = start;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === quote && isQuoted) {
        if (at + 1 === end || bytes[at + 1] !== quote) break;
        at++;
      }
      if (byte < 0x80 || converts === 0) bytes[next++] = byte;
      else next = writeCharacter(bytes, next, characters[byte]);
    }
    if (at < end) continue;
    starts[row] = top;
    ends[row] = next;
    top = next;
    rows[i] = -1;
  }
  return top;
}

function writeCharacter(bytes: Bytes, start: int, code: int): int {
  let next = start;
  if (code >= 0x800) {
    bytes[next++] = 0xe0 | (code >> 12);
    bytes[next++] = 0x80 | ((code >> 6) & 0x3f);
  } else if (code >= 0x80) {
    bytes[next++] = 0xc0 | (code >> 6);
  }
  bytes[next] = code < 0x80 ? code : 0x80 | (code & 0x3f);
  return next + 1;
}

function isSpace(byte: int): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= 9 && byte <= 13));
}

/** Returns 1 if a cell may start with an equals sign, as ="00417" does. */
export function trimAscii(heap: Memory, starts: Ints, ends: Ints, count: int, newStarts: Ints, newEnds: Ints): int {
  const bytes = heap.bytes;
  let hasEqualsSign = 0;
  for (let row = 0; row < count; row++) {
    let start = starts[row];
    let end = ends[row];
    while (start < end && isSpace(bytes[start])) start++;
    while (start < end && isSpace(bytes[end - 1])) end--;
    newStarts[row] = start;
    newEnds[row] = end;
    hasEqualsSign |= flag(bytes[start] === EQUALS);
  }
  return hasEqualsSign;
}

// What normalising or trimming does to a character. It is 0 for one that has not been looked at yet.
export const STEADY = 1;
export const WHITE_SPACE = 2;
export const UNSTEADY = 3;

/**
 * Keeps in `rows` those whose cells are not known to be valid UTF-8 that normalising and trimming leave as it is, and
 * returns how many they are. `steadiness` has two bits for each character of the first two planes.
 */
export function keepUnsteady(heap: Memory, starts: Ints, ends: Ints, rows: Ints, count: int, steadiness: Bytes): int {
  const bytes = heap.bytes;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const start = starts[row];
    const end = ends[row];
    let at = start;
    while (at < end) {
      if (bytes[at] < 0x80) {
        at++;
        continue;
      }
      const length = characterLength(bytes, at);
      const next = at + length;
      const code = length === 0 || next > end ? -1 : codePointAt(bytes, at, length);
      const kind = code < 0 || code >= 0x20000 ? UNSTEADY : (steadiness[code >> 2] >> ((code & 3) << 1)) & 3;
      if (kind !== STEADY && (kind !== WHITE_SPACE || at === start || next === end)) break;
      at = next;
    }
    rows[kept] = row;
    kept += flag(at < end);
  }
  return kept;
}
