import { Bytes, Doubles, findByte, flag, int, Ints, least, Memory, most } from '../../loops/primitives';
import { writeDigits } from '../../values/writeNumber.loops';

export function countFlagged(heap: Memory, flags: Bytes, groups: Ints, count: int, counts: Doubles): void {
  for (let row = 0; row < count; row++) counts[groups[row]] += flags[row];
}

/** Each cell holds a double. */
export function addStoredDoubles(heap: Memory, starts: Ints, groups: Ints, count: int, sums: Doubles): void {
  for (let row = 0; row < count; row++) sums[groups[row]] += heap.view.getFloat64(starts[row], true);
}

/**
 * Of the flagged rows of each group, it finds the first whose score times `sign` is the lowest. It lists those rows and
 * their groups, and returns how many they are. `rowOf` has -1 for each group, before and after.
 */
export function findBestRows(
  heap: Memory,
  groups: Ints,
  flags: Bytes,
  scores: Doubles,
  sign: number,
  count: int,
  rowOf: Ints,
  rows: Ints,
  met: Ints,
): int {
  let found = 0;
  for (let row = 0; row < count; row++) {
    if (flags[row] === 0) continue;
    const group = groups[row];
    const rival = rowOf[group];
    if (rival < 0) met[found++] = group;
    if (rival < 0 || sign * scores[row] < sign * scores[rival]) rowOf[group] = row;
  }
  for (let i = 0; i < found; i++) {
    rows[i] = rowOf[met[i]];
    rowOf[met[i]] = -1;
  }
  return found;
}

/** Keeps the rows that beat the best of their groups so far, which is NaN at first, and returns how many they are. */
export function keepImproving(
  heap: Memory,
  rows: Ints,
  met: Ints,
  count: int,
  scores: Doubles,
  sign: number,
  best: Doubles,
): int {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const score = sign * scores[rows[i]];
    if (best[met[i]] <= score) continue;
    best[met[i]] = score;
    rows[kept] = rows[i];
    met[kept] = met[i];
    kept++;
  }
  return kept;
}

/** `starts` begins as zeros, two more than there are groups. It ends up with where each group's items start. */
export function sortItemsByGroup(heap: Memory, groups: Ints, count: int, size: int, starts: Ints, items: Ints): void {
  for (let i = 0; i < count; i++) starts[groups[i] + 2] += 1;
  for (let group = 2; group < size + 2; group++) starts[group] += starts[group - 1];
  for (let i = 0; i < count; i++) {
    const place = starts[groups[i] + 1];
    items[place] = i;
    starts[groups[i] + 1] = place + 1;
  }
}

/** Gives each group the range from the first of its parts to the last. `firstParts` has one more than there are groups. */
export function spanParts(
  heap: Memory,
  partStarts: Ints,
  partEnds: Ints,
  firstParts: Ints,
  size: int,
  starts: Ints,
  ends: Ints,
): void {
  for (let group = 0; group < size; group++) {
    const isEmpty = firstParts[group] === firstParts[group + 1];
    starts[group] = isEmpty ? 0 : partStarts[firstParts[group]];
    ends[group] = isEmpty ? 0 : partEnds[firstParts[group + 1] - 1];
  }
}

/** Puts the least start and the greatest end of some ranges in `span`. */
export function findSpan(heap: Memory, starts: Ints, ends: Ints, count: int, span: Ints): void {
  let start = 0x7fffffff;
  let end = 0;
  for (let row = 0; row < count; row++) {
    start = least(start, starts[row]);
    end = most(end, ends[row]);
  }
  span[0] = least(start, end);
  span[1] = end;
}

/** The one origin in a list besides 0, which is that of absent cells. It is -1 if there are several. */
export function findSoleOrigin(heap: Memory, origins: Ints, count: int): int {
  let sole = 0;
  for (let row = 0; row < count; row++) {
    if (origins[row] === sole || origins[row] === 0) continue;
    if (sole !== 0) return -1;
    sole = origins[row];
  }
  return sole;
}

/**
 * Copies numbers that each have a space after them, with another decimal mark and at least `places` decimal places.
 * It flags those that have a letter, as NaN and an exponent do.
 */
export function spellFigures(
  heap: Memory,
  start: int,
  count: int,
  mark: int,
  places: int,
  target: int,
  starts: Ints,
  ends: Ints,
  hasLetter: Bytes,
): void {
  const bytes = heap.bytes;
  for (let row = 0, at = start, next = target; row < count; row++, at++) {
    let point = -1;
    let highest = 0;
    starts[row] = next;
    for (; bytes[at] !== 0x20; at++) {
      if (bytes[at] === 0x2e) point = next;
      highest = most(highest, bytes[at]);
      bytes[next++] = bytes[at];
    }
    next = withPlaces(bytes, point < 0 ? next : point, next, mark, places);
    ends[row] = next;
    hasLetter[row] = flag(highest > 0x39);
  }
}

/** Writes the decimals of up to 15 digits as `spellFigures` would, and returns where they end. It flags the others. */
export function writeShortFigures(
  heap: Memory,
  values: Doubles,
  count: int,
  mark: int,
  places: int,
  powersOfTen: Doubles,
  target: int,
  starts: Ints,
  ends: Ints,
  isLeft: Bytes,
): int {
  let next = target;
  for (let row = 0; row < count; row++) {
    const value = values[row];
    let own = value === Math.floor(value) ? 0 : 15;
    while (own > 0 && !(Math.abs(value) * powersOfTen[own] < 1e15)) own--;
    const units = Math.floor(value * powersOfTen[own] + 0.5);
    isLeft[row] = flag(!(Math.abs(units) < 1e15 && units / powersOfTen[own] === value));
    if (isLeft[row] === 1) continue;
    starts[row] = next;
    const end = writeDigits(heap.bytes, next, units, own, mark, powersOfTen);
    next = withPlaces(heap.bytes, findByte(heap.bytes, mark, next, end), end, mark, places);
    ends[row] = next;
  }
  return next;
}

/** Fills a number up with zeros, and returns where it then ends. `point` is its end if it has no decimal mark. */
function withPlaces(bytes: Bytes, point: int, end: int, mark: int, places: int): int {
  if (point === end && places === 0) return end;
  let next = most(end, point + 1);
  bytes[point] = mark;
  while (next <= point + places) bytes[next++] = 0x30;
  return next;
}
