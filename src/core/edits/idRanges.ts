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
