import { runningTotals } from '../arrays';
import type { Batch } from '../batch/batch';
import { flaggedRows } from '../batch/cells';
import type { Stage } from '../execute/stage';
import { defineMap } from './mapRows';
import { flagRowsInSet } from './rowSet.loops';

/** Some rows of a table, as one bit for each of its rows. */
export type RowSet = Uint8Array;

export function emptyRowSet(rowCount: number): RowSet {
  return new Uint8Array(Math.ceil(rowCount / 8));
}

export function addRow(set: RowSet, row: number): void {
  set[row >>> 3] |= 1 << (row & 7);
}

export function addRows(set: RowSet, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) addRow(set, rows[i]);
}

export function hasRow(set: RowSet, row: number): number {
  return (set[row >>> 3] >> (row & 7)) & 1;
}

/** For each row of a batch that starts at `firstRow`, 1 if the set has it. */
function flagsIn(set: RowSet, { heap, count }: Batch, firstRow: number): Uint8Array {
  const flags = heap.flags(count);
  flagRowsInSet(heap, set.subarray(firstRow >> 3, (firstRow + count + 7) >> 3), firstRow & 7, count, flags);
  return flags;
}

/** The rows of a batch whose flags are set. */
export function flagged(batch: Batch, flags: Uint8Array): Batch {
  const rows = flaggedRows(batch.heap, flags);
  return rows.length === batch.count ? batch : batch.select(rows);
}

const keepInSet = defineMap(
  'keepInSet',
  (batch, { set, firstRows }: { set: RowSet; firstRows: number[] }, { partition }) =>
    flagged(batch, flagsIn(set, batch, firstRows[partition])),
);

/** Keeps the rows that are in a set. The stage's rows must have been counted. */
export function rowsInSet(stage: Stage, set: RowSet): Stage {
  return keepInSet(stage, { set, firstRows: runningTotals(stage.rowCounts!) });
}

const keepByPosition = defineMap('keepByPosition', (batch, set: RowSet) => {
  const flags = batch.heap.flags(batch.count);
  for (let row = 0; row < flags.length; row++) flags[row] = hasRow(set, batch.positions![row]);
  return flagged(batch, flags);
});

/** Keeps the rows whose positions are in a set. */
export function positionsInSet(stage: Stage, set: RowSet): Stage {
  return keepByPosition(stage, set);
}
