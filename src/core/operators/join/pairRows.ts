// What both kinds of join do with one batch of left rows, once the right rows for it are in an index.
import type { Batch } from '../../batch/batch';
import { joinLists } from '../../batch/cellLists';
import { Cells, flaggedRows, NO_ROW, originAt, selectOrigins } from '../../batch/cells';
import { UNKNOWN } from '../../batch/dictionary';
import type { Key } from '../../batch/keys';
import { ABSENT, PLAIN } from '../../batch/origins';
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
}

/** For an index that holds only some of the right rows. */
export interface EarlierMatches {
  /** It is 1 for each left row that has had a partner. It is brought up to date. */
  wasMatched: Uint8Array;
  isLast: boolean;
}

/** Adds to `counts`, and to `firstUses` each code that no left row has had before. */
export function matchRows(
  index: JoinIndex,
  keys: Cells,
  spec: JoinSpec,
  counts: JoinCounts,
  earlier?: EarlierMatches,
  firstUses?: number[],
): Matches {
  const { heap, count } = keys;
  const { uses, isUnique } = index;
  const { starts } = index.byCode;
  const inTurn = spec.pairsInTurn === true;
  const codes = index.lookUp(keys, inTurn);
  const firstItems = codes;
  const rowCounts = heap.ints(count);
  const wasMatched = earlier?.wasMatched ?? heap.flags(count).fill(0);
  const isLast = earlier?.isLast ?? true;
  const givesPairs = addsColumns(spec);
  const forMatched = Number(spec.keep === 'matched');
  const forUnmatched = Number(isLast && keepsUnmatched(spec, 'left'));
  let total = 0;
  let pairs = 0;
  let matched = 0;
  let unmatched = 0;
  for (let row = 0; row < count; row++) {
    const code = codes[row];
    let first = code === UNKNOWN || isUnique ? code : starts[code];
    let partners = code === UNKNOWN ? 0 : isUnique ? 1 : starts[code + 1] - first;
    if (inTurn && partners > 0) {
      first += uses[code];
      partners = wasMatched[row] === 0 && uses[code] < partners ? 1 : 0;
      uses[code] += partners;
    } else if (partners > 0 && uses[code] === 0) {
      uses[code] = partners;
      firstUses?.push(code);
    }
    const isNew = wasMatched[row] === 0;
    firstItems[row] = partners > 0 ? first : NO_ROW;
    total += rowCounts[row] =
      partners === 0 ? (isNew ? forUnmatched : 0) : givesPairs ? partners : isNew ? forMatched : 0;
    pairs += partners;
    if (partners > 0) wasMatched[row] = 1;
    if (isNew && partners > 0) matched++;
    else if (isNew && isLast) unmatched++;
  }
  counts.pairs += pairs;
  counts.leftMatched += matched;
  counts.leftUnmatched += unmatched;
  return { firstItems, rowCounts, total };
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
  const { items } = index.byCode;
  const { isUnique } = index;
  const leftRows = heap.ints(to - from);
  const rightRows = heap.ints(to - from);
  let isEveryRow = from === 0 && to === left.count;
  for (let row = 0, at = 0; row < left.count && at < to; at += rowCounts[row++]) {
    if (rowCounts[row] !== 1) isEveryRow = false;
    const first = firstItems[row];
    for (let i = Math.max(at, from); i < Math.min(at + rowCounts[row], to); i++) {
      leftRows[i - from] = row;
      rightRows[i - from] = first === NO_ROW || isUnique ? first : items[first + i - at];
    }
  }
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
  const hasExtras = extras.ends.some((end, row) => end > extras.starts[row]);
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
