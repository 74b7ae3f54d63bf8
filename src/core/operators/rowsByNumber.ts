import { lastAtMost, runningTotals } from '../arrays';
import { Batch, stackBatches } from '../batch/batch';
import { NO_ROW } from '../batch/cells';
import { loadRows, saveRows } from '../batch/packedRows';
import type { Plan, TaskContext } from '../execute/plan';
import type { Stage } from '../execute/stage';

/** A plan whose rows have been counted, so that they can be asked for by number. */
export interface CountedPlan {
  plan: Plan;
  width: number;
  /** The first row of each partition, and then the row count. */
  firstRows: number[];
}

export function countedPlan(stage: Stage, width: number): CountedPlan {
  return { plan: stage.plan, width, firstRows: runningTotals(stage.rowCounts!) };
}

/** These rows in this order. NO_ROW, or a row past the last, gives an empty one. */
export function readRowsByNumber(
  context: TaskContext,
  { plan, width, firstRows }: CountedPlan,
  rows: Int32Array,
): Batch {
  const { heap } = context;
  /** For each partition that is needed, the places in `rows` that it serves. */
  const served = new Map<number, number[]>();
  let from = 0;
  let to = 0;
  let places = [] as number[];
  rows.forEach((row, place) => {
    if (row === NO_ROW || row >= firstRows[plan.partitions]) return;
    if (row < from || row >= to) {
      const partition = lastAtMost(firstRows, row);
      [from, to, places] = [firstRows[partition], firstRows[partition + 1], served.get(partition) ?? []];
      served.set(partition, places);
    }
    places.push(place);
  });
  if (served.size === 0) return Batch.empty(heap, width, rows.length);

  const picks = heap.ints(rows.length).fill(NO_ROW);
  if (served.size === 1) {
    for (const place of places) picks[place] = rows[place] - from;
    return context.readWhole(plan, [...served.keys()][0]).select(picks);
  }
  // Only the wanted rows of each partition are kept, since there may be many partitions.
  let next = 0;
  const parts = [...served].map(([partition, own]) => {
    const mark = heap.mark();
    const saved = saveRows(
      context.readWhole(plan, partition).select(Int32Array.from(own, (place) => rows[place] - firstRows[partition])),
    );
    heap.release(mark);
    for (const place of own) picks[place] = next++;
    return saved;
  });
  return stackBatches(parts.map((saved) => loadRows(heap, saved))).select(picks);
}
