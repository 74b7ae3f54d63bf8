import { lastAtMost } from '../arrays';
import type { IdRanges } from './edit';

/** Sorts `ids` in place. */
export function rangesOf(ids: Int32Array): IdRanges {
  const ranges: IdRanges = [];
  if (ids.some((id, i) => id < ids[i - 1])) ids.sort();
  for (const id of ids) {
    if (ranges.at(-1) === id) ranges[ranges.length - 1]++;
    else ranges.push(id, id + 1);
  }
  return ranges;
}

export function isInRanges(ranges: IdRanges, id: number): boolean {
  return id >= ranges[0] && lastAtMost(ranges, id) % 2 === 0;
}

export function forEachId(ranges: IdRanges, visit: (id: number) => void): void {
  for (let i = 0; i < ranges.length; i += 2) for (let id = ranges[i]; id < ranges[i + 1]; id++) visit(id);
}

export function idsIn(ranges: IdRanges): Int32Array {
  const ids = new Int32Array(ranges.reduce((sum, edge, i) => sum + (i % 2 ? edge : -edge), 0));
  let next = 0;
  forEachId(ranges, (id) => (ids[next++] = id));
  return ids;
}
