// What both kinds of join do with one batch of left rows, once the right rows for it are in an index.
import type { Batch } from '../../batch/batch';
import { joinLists } from '../../batch/cellLists';
import { byteCountOf, Cells, flaggedRows, originAt, selectOrigins } from '../../batch/cells';
import type { Key } from '../../batch/keys';
import { endOfRun } from '../../batch/lists.loops';
import { ABSENT, PLAIN } from '../../batch/origins';
import {
  countResultRows,
  findNextPartners,
  findPartners,
  listResultRows,
  turnItemsIntoRows,
  useCodes,
} from './join.loops';
import type { JoinIndex } from './joinIndex';
import type { JoinCounts, JoinKind } from './joinSize';

export interface JoinSpec {
  leftKey: Key;
  rightKey: Key;
  leftWidth: number;
  /** The right table's columns that the result gets, after all of the left's. */
  rightColumns: number[];
  keep: JoinKind;
  /** Each right row is the partner of one left row at most, in order, and empty keys match too. */
  pairsInTurn?: boolean;
  /** Two last columns say whether a row has a left and a right part: their cells are absent where it has not. */
  marksSides?: boolean;
}

export const noJoinCounts = (): JoinCounts => ({ pairs: 0, leftMatched: 0, leftUnmatched: 0, rightUnmatched: 0 });

export function addsColumns({ keep }: JoinSpec): boolean {
  return keep !== 'matched' && keep !== 'unmatched';
}

export function keepsUnmatched({ keep }: JoinSpec, side: 'left' | 'right'): boolean {
  return keep === side || keep === 'full' || (keep === 'unmatched' && side === 'left');
}

/** For each left row, where its partners start among the index's items, and how many rows of the result it gives. */
export interface Matches {
  /** It is NO_ROW for a row without a partner. */
  firstItems: Int32Array;
  rowCounts: Int32Array;
  total: number;
  /** The codes that no left row has had before. */
  firstUses: Int32Array;
}

/** For an index that holds only some of the right rows. */
export interface EarlierMatches {
  /** It is 1 for each left row that has had a partner. It is brought up to date. */
  wasMatched: Uint8Array;
  isLast: boolean;
}

/** Adds to `counts`. */
export function matchRows(
  index: JoinIndex,
  keys: Cells,
  spec: JoinSpec,
  counts: JoinCounts,
  earlier?: EarlierMatches,
): Matches {
  const { heap, count } = keys;
  const { uses } = index;
  const { starts } = index.byCode;
  const inTurn = spec.pairsInTurn === true;
  const codes = index.lookUp(keys, inTurn);
  const rowCounts = heap.ints(count);
  const wasMatched = earlier?.wasMatched ?? heap.flags(count).fill(0);
  const isLast = earlier?.isLast ?? true;
  const firstUses = heap.ints(count);
  const useCount = inTurn ? 0 : useCodes(heap, codes, count, starts, uses, firstUses);
  if (inTurn) findNextPartners(heap, codes, count, starts, uses, wasMatched, rowCounts);
  else findPartners(heap, codes, count, starts, rowCounts);

  const forMatched = Number(spec.keep === 'matched');
  const forUnmatched = Number(isLast && keepsUnmatched(spec, 'left'));
  const totals = heap.doubles(4);
  countResultRows(heap, rowCounts, count, Number(addsColumns(spec)), forMatched, forUnmatched, wasMatched, totals);
  const [total, pairs, matched, unmatched] = totals;
  counts.pairs += pairs;
  counts.leftMatched += matched;
  if (isLast) counts.leftUnmatched += unmatched;
  return { firstItems: codes, rowCounts, total, firstUses: firstUses.subarray(0, useCount) };
}

/** The rows from `from` up to `to` of those that a batch's matches give. */
export function joinedBatch(
  left: Batch,
  index: JoinIndex,
  { firstItems, rowCounts }: Matches,
  spec: JoinSpec,
  from: number,
  to: number,
): Batch {
  const { heap } = left;
  const leftRows = heap.ints(to - from);
  const rightRows = heap.ints(to - from);
  listResultRows(heap, firstItems, rowCounts, from, to - from, leftRows, rightRows);
  if (!index.isUnique) turnItemsIntoRows(heap, rightRows, rightRows.length, index.byCode.items);
  const isEveryRow = from === 0 && to === left.count && endOfRun(heap, rowCounts, 1, 0, to) === to;
  const lefts = isEveryRow ? left : left.select(leftRows);
  return addsColumns(spec) ? besideRight(lefts, index.rows(rightRows), spec, leftRows, rightRows) : lefts;
}

/** `right` has its key first and its extra cells last. A side lacks the rows for which its list has NO_ROW. */
export function besideRight(
  left: Batch,
  right: Batch,
  spec: JoinSpec,
  leftRows: Int32Array,
  rightRows: Int32Array,
): Batch {
  const { heap, count } = left;
  const cells = right.columns.map((_, index) => right.cells(index));
  const extras = cells[cells.length - 1];
  const hasExtras = byteCountOf(extras) > 0;
  const marks = spec.marksSides ? [leftRows, rightRows] : [];
  const { starts: zeros } = Cells.absent(heap, marks.length > 0 ? count : 0);
  return left.with({
    columns: [
      ...left.columns,
      ...cells.slice(1, -1),
      ...marks.map((rows) => new Cells(heap, zeros, zeros, selectOrigins(heap, PLAIN, rows))),
    ],
    extraCells: joinLists(left.extraCells, hasExtras ? extras : undefined),
  });
}

/** For each row of a join that marks its sides, 1 if it has a part from that side. */
export function sideFlags(batch: Batch, side: 'left' | 'right'): Uint8Array {
  const { origins } = batch.cells(batch.columns.length - (side === 'left' ? 2 : 1));
  const flags = batch.heap.flags(batch.count);
  for (let row = 0; row < flags.length; row++) flags[row] = Number(originAt(origins, row) !== ABSENT);
  return flags;
}

export function rowsLacking(batch: Batch, side: 'left' | 'right'): Int32Array {
  return flaggedRows(
    batch.heap,
    sideFlags(batch, side).map((flag) => 1 - flag),
  );
}

/** How many rows of the result fit into one batch. */
export function rowsPerBatch(memoryShare: number, index: JoinIndex, leftBytesPerRow: number): number {
  return Math.ceil(Math.min(memoryShare / 2, 2 ** 25) / (index.bytesPerRow + leftBytesPerRow + 64));
}
