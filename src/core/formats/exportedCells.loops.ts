import { Bytes, flag, int, Ints, Memory, View } from '../loops/primitives';
import { countLeadingZeros, endOfDigits, exponentIn, NO_EXPONENT } from '../values/digits.loops';

const POINT = 0x2e;
const COMMA = 0x2c;

// What `digitsIn` finds. The first two are for a number that is just digits, marks and an exponent,
// and starts with a digit that it needs.
const AS_WRITTEN = 0;
const HAS_OTHER_MARKS = 1;
const TOO_LONG = 2;
const NOT_PLAIN = 3;

function digitsIn(bytes: Bytes, view: View, start: int, end: int, mark: int): int {
  const first = start + flag(bytes[start] === 0x2d);
  if (bytes[first] === 0x30 && end > first + 1 && bytes[first + 1] !== mark) return NOT_PLAIN;
  let hasOtherMarks = 0;
  let digits = 0;
  let at = first - 1;
  do {
    if (at >= first) hasOtherMarks |= flag(bytes[at] === COMMA || mark !== POINT);
    const runEnd = endOfDigits(view, at + 1, end);
    if (runEnd === at + 1) return NOT_PLAIN;
    digits += runEnd - at - 1;
    at = runEnd;
  } while (at < end && (bytes[at] === POINT || bytes[at] === COMMA));
  if (exponentIn(bytes, view, at, end) === NO_EXPONENT) return NOT_PLAIN;
  // Only a number below one has zeros before its significant digits.
  if (digits > 15 && bytes[first] === 0x30) digits -= countLeadingZeros(bytes, first, first + 1, at);
  return digits > 15 ? TOO_LONG : hasOtherMarks;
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
    const found = flags[row] === 0 ? TOO_LONG : digitsIn(bytes, heap.view, start, end, mark);
    flags[row] = flag(found === NOT_PLAIN);
    if (found === AS_WRITTEN) continue;
    starts[row] = next;
    for (let at = start; found === HAS_OTHER_MARKS && at < end; at++) {
      if (bytes[at] === mark) bytes[next++] = POINT;
      else if (bytes[at] !== POINT && bytes[at] !== COMMA) bytes[next++] = bytes[at];
    }
    ends[row] = next;
  }
  return next;
}

/** For each cell, 1 if it starts with a byte. */
export function flagStartingWith(heap: Memory, starts: Ints, ends: Ints, count: int, byte: int, flags: Bytes): void {
  for (let row = 0; row < count; row++) flags[row] = flag(heap.bytes[starts[row]] === byte && ends[row] > starts[row]);
}
