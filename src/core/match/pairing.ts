import { countCodes } from '../decode/texts';
import { columnType } from '../decode/values';
import type { Job } from '../job';
import { findColumn, type ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import type { ColumnType } from '../values/kinds';
import { quoted } from '../words';
import { KeyEncoder } from './keys';

export interface Pair {
  left: ColumnRef;
  right: ColumnRef;
}

export function findPairs(left: Table, right: Table, pairs: readonly Pair[]): Array<[left: number, right: number]> {
  return pairs.map((pair) => [findColumn(left, pair.left), findColumn(right, pair.right)]);
}

/** The keys of two tables in one numbering. Code 0 is a key with an empty part, which matches nothing. */
export interface Pairing {
  left: Uint32Array;
  right: Uint32Array;
  size: number;
}

/** Keys compare by value only if both columns are of one type. */
export function keyTypes(left: Table, right: Table, on: ReadonlyArray<[number, number]>, job: Job): ColumnType[] {
  return on.map(([l, r]) => {
    const types = [columnType(left.columns[l], job), columnType(right.columns[r])];
    if (types[0] === types[1]) return types[0];
    if (left.rowCount > 0 && right.rowCount > 0) {
      job.notice({
        message: `${quoted(left.nameOf(l))} is a ${types[0]} column and ${quoted(right.nameOf(r))} of ${right.base.name} a ${types[1]} column, so the keys were compared as text.`,
      });
    }
    return 'text';
  });
}

export function pairKeys(left: Table, right: Table, on: ReadonlyArray<[number, number]>, job: Job): Pairing {
  const encoder = new KeyEncoder(keyTypes(left, right, on, job), 'emptyMatchesNothing');
  const [leftCodes, rightCodes] = [left, right].map((table, side) =>
    encoder.encode(
      on.map((pair) => table.columns[pair[side]]),
      table.rowCount,
      job,
    ),
  );
  return { left: leftCodes, right: rightCodes, size: encoder.size };
}

export interface MatchCounts {
  /** The rows of an inner join. */
  pairs: number;
  leftMatched: number;
  leftUnmatched: number;
  rightUnmatched: number;
  /** Keys that are on several rows of that side. */
  leftRepeated: number;
  rightRepeated: number;
}

export function countMatches({ left, right, size }: Pairing): MatchCounts {
  const onLeft = countCodes(left, size);
  const onRight = countCodes(right, size);
  const counts = {
    pairs: 0,
    leftMatched: 0,
    leftUnmatched: 0,
    rightUnmatched: onRight[0],
    leftRepeated: 0,
    rightRepeated: 0,
  };
  for (let code = 1; code < size; code++) {
    counts.pairs += onLeft[code] * onRight[code];
    if (onRight[code] > 0) counts.leftMatched += onLeft[code];
    if (onLeft[code] === 0) counts.rightUnmatched += onRight[code];
    if (onLeft[code] > 1) counts.leftRepeated++;
    if (onRight[code] > 1) counts.rightRepeated++;
  }
  return { ...counts, leftUnmatched: left.length - counts.leftMatched };
}
