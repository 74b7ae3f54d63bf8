import { Bytes, flag, int, Ints, Memory } from '../loops/primitives';

const POINT = 0x2e;
const COMMA = 0x2c;

function isDigit(byte: int): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

// What `digitsIn` finds. The first two are for a number that is just digits and marks, and starts with a digit that it needs.
const AS_WRITTEN = 0;
const HAS_OTHER_MARKS = 1;
const TOO_LONG = 2;
const NOT_PLAIN = 3;

function digitsIn(bytes: Bytes, start: int, end: int, mark: int): int {
  const first = start + flag(bytes[start] === 0x2d);
  if (!isDigit(bytes[first]) || !isDigit(bytes[end - 1])) return NOT_PLAIN;
  if (bytes[first] === 0x30 && end > first + 1 && bytes[first + 1] !== mark) return NOT_PLAIN;
  let hasOtherMarks = 0;
  let isOdd = 0;
  for (let at = first; at < end; at++) {
    const byte = bytes[at];
    hasOtherMarks |= flag(byte === COMMA) | (flag(byte === POINT) & flag(mark !== POINT));
    isOdd |= (flag(byte < 0x30) & flag(byte !== POINT) & flag(byte !== COMMA)) | flag(byte > 0x39);
  }
  if (isOdd === 1) return NOT_PLAIN;
  let significant = 0;
  for (let at = first; end - first > 15 && at < end; at++)
    significant += flag(isDigit(bytes[at]) && (significant > 0 || bytes[at] !== 0x30));
  return significant > 15 ? TOO_LONG : hasOtherMarks;
}

/**
 * Leaves each flagged cell from `from` up to `to` as digits with a decimal point, and clears its flag. It empties the
 * others, but one that needs a closer look keeps its flag. New bytes go from `target` on, and it returns where they end.
 */
export function keepPlainDigits(
  heap: Memory,
  starts: Ints,
  ends: Ints,
  from: int,
  to: int,
  mark: int,
  flags: Bytes,
  target: int,
): int {
  const bytes = heap.bytes;
  let next = target;
  for (let row = from; row < to; row++) {
    const start = starts[row];
    const end = ends[row];
    const found = flags[row] === 0 ? TOO_LONG : digitsIn(bytes, start, end, mark);
    flags[row] = flag(found === NOT_PLAIN);
    if (found === AS_WRITTEN) continue;
    starts[row] = next;
    for (let at = start; found === HAS_OTHER_MARKS && at < end; at++) {
      if (bytes[at] === mark) bytes[next++] = POINT;
      else if (isDigit(bytes[at]) || at === start) bytes[next++] = bytes[at];
    }
    ends[row] = next;
  }
  return next;
}

/** For each cell, 1 if it starts with a byte. */
export function flagStartingWith(heap: Memory, starts: Ints, ends: Ints, count: int, byte: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = flag(heap.bytes[starts[row]] === byte && ends[row] > starts[row]);
}
