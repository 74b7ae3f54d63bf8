// What a byte of a plain text calls for.
import { Bytes, int, Ints, Memory } from '../../../loops/primitives';
import { characterLength } from '../../../text/encoding/utf8.loops';

export const PLAIN_BYTE = 0;
export const NEEDS_QUOTES = 1;
export const QUOTE = 2;
export const PAST_ASCII = 3;
export const ODD = 4;

/** Writes a text between quotes, and returns where that ends. It is 0 if it needs none, and -1 if it needs more. */
function writeQuoted(
  bytes: Bytes,
  start: int,
  end: int,
  hasQuotes: boolean,
  byteKinds: Bytes,
  quote: int,
  target: int,
): int {
  let needsQuotes = hasQuotes;
  let next = target + 1;
  for (let at = start; at < end; at++) {
    const kind = byteKinds[bytes[at]];
    bytes[next++] = bytes[at];
    if (kind === PLAIN_BYTE) continue;
    if (kind === ODD) return -1;
    if (kind === QUOTE) bytes[next++] = quote;
    if (kind !== PAST_ASCII) {
      needsQuotes = true;
      continue;
    }
    const length = characterLength(bytes, at);
    if (length === 0 || at + length > end) return -1;
    for (let i = 1; i < length; i++) bytes[next++] = bytes[++at];
  }
  bytes[target] = quote;
  bytes[next] = quote;
  return needsQuotes ? next + 1 : 0;
}

/**
 * Replaces the plain cells of some rows by their quoted forms, written from `target` on, and returns where those end.
 * A row that needs more than doubled quotes stays in `rows`, and the others become -1.
 */
export function quoteCells(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  rows: Ints,
  count: int,
  wantsQuotes: Bytes,
  byteKinds: Bytes,
  quote: int,
  target: int,
): int {
  let next = target;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const end = writeQuoted(heap.bytes, starts[row], ends[row], wantsQuotes[row] === 1, byteKinds, quote, next);
    if (end >= 0) rows[i] = -1;
    if (end <= 0) continue;
    starts[row] = next;
    ends[row] = end;
    next = end;
  }
  return next;
}
