import { cached, lastAtMost, runningTotals, sum } from '../arrays';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import { readStorage, type Files, type Storage } from '../execute/platform';
import { Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { defineMap } from '../operators/mapRows';
import { applyStep, type Step, type StepOf } from '../steps';
import { findColumn, type ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';

export type ArrangingStep = StepOf<'filter' | 'sort'>;

/** Such a step only chooses rows or moves them, so the cells that it leaves can still be edited. */
export function onlyArranges(step: Step): step is ArrangingStep {
  return step.op === 'filter' || step.op === 'sort';
}

interface IdChunk {
  storage: Storage;
  count: number;
}

const PAGE_IDS = 16_384;

/** The ids of the rows that filters and sorts chose, in their order. A large table's stay in a scratch file. */
export class Arrangement {
  readonly length: number;
  private readonly firstSlots: number[];
  private readonly knownSlots = new Map<number, number>();
  private page = { first: 0, ids: new Int32Array() };

  /** It was made when there had been `editCount` edits, and `nextRowId` rows in all. */
  constructor(
    private readonly files: Files,
    private readonly chunks: readonly IdChunk[],
    readonly editCount: number,
    readonly nextRowId: number,
  ) {
    this.firstSlots = runningTotals(chunks.map(({ count }) => count)).slice(0, -1);
    this.length = sum(chunks.map(({ count }) => count));
  }

  /** A slot is a position among the chosen rows; the slots after those stand for rows added since. */
  idOf(slot: number): number {
    if (slot >= this.length) return slot - this.length + this.nextRowId;
    if (slot < this.page.first || slot >= this.page.first + this.page.ids.length) {
      const chunk = lastAtMost(this.firstSlots, slot);
      const from = Math.floor((slot - this.firstSlots[chunk]) / PAGE_IDS) * PAGE_IDS;
      this.page = { first: this.firstSlots[chunk] + from, ids: this.read(chunk, from, new Int32Array(PAGE_IDS)) };
    }
    return this.page.ids[slot - this.page.first];
  }

  /** It is -1 for a row that was not chosen. */
  slotOf(id: number): number {
    if (id >= this.nextRowId) return id - this.nextRowId + this.length;
    return cached(this.knownSlots, id, () => {
      // A row that is asked for has mostly just been shown.
      const near = this.page.ids.indexOf(id);
      return near >= 0 ? this.page.first + near : (this.slotsWhere((other) => other === id).at(0) ?? -1);
    });
  }

  /** The slots, ascending, of the chosen rows for which `has` holds. */
  slotsWhere(has: (id: number) => boolean): number[] {
    const slots: number[] = [];
    const buffer = new Int32Array(this.chunks.reduce((most, { count }) => Math.max(most, count), 0));
    this.firstSlots.forEach((first, chunk) => {
      const ids = this.read(chunk, 0, buffer);
      for (let i = 0; i < ids.length; i++) if (has(ids[i])) slots.push(first + i);
    });
    return slots;
  }

  private read(chunk: number, from: number, buffer: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
    const { storage, count } = this.chunks[chunk];
    const ids = buffer.subarray(0, count - from);
    readStorage(this.files, storage, 4 * from, new Uint8Array(ids.buffer, 0, ids.byteLength));
    this.files.close();
    return ids;
  }
}

const narrow = defineMap('narrow', (batch, columns: number[]) =>
  batch.only(
    columns.map((column) => batch.cells(column)),
    batch.positions,
  ),
);

const storeIds = defineTask('storeIds', (input: Plan, from, to, context) => {
  const { heap } = context;
  const chunks: IdChunk[] = [];
  context.forEachBatch(input, from, to, ({ count, positions }) => {
    if (count === 0) return;
    const start = heap.take(4 * count);
    heap.words.set(positions!, start >> 2);
    chunks.push({ storage: context.store(start, heap.top), count });
  });
  return chunks;
});

/**
 * Runs steps on an edited table, whose positions are its rows' ids. `keeper` is a table without columns that holds the
 * arrangement's scratch files for as long as it is kept.
 */
export function* arrange(
  run: Execution,
  edited: Table,
  steps: readonly ArrangingStep[],
  editCount: number,
  nextRowId: number,
): Work<{ arrangement: Arrangement; keeper: Table }> {
  // Only the columns that the steps look at are carried along, which spares sorting whole rows.
  const looksAtAll = steps.some(
    (step) =>
      step.op === 'filter' && (step.formula !== undefined || step.where?.some(({ column }) => column === undefined)),
  );
  const used = looksAtAll ? [...edited.columns.keys()] : [];
  const moved = <T extends { column?: ColumnRef }>(part: T): T => {
    const position = part.column === undefined ? undefined : findColumn(edited, part.column);
    if (position !== undefined && !used.includes(position)) used.push(position);
    return position === undefined ? part : { ...part, column: used.indexOf(position) };
  };
  const narrowSteps = steps.map((step) =>
    step.op === 'filter' ? { ...step, where: step.where?.map(moved) } : { ...step, by: step.by.map(moved) },
  );
  const growth = Math.min(1, (used.length + 2) / edited.columns.length);
  let table = edited.withStage(
    narrow(edited.stage, used, { keepsRows: true, growth }),
    used.map((position) => ({ ...edited.columns[position], name: edited.nameOf(position) })),
  );
  for (const step of narrowSteps) table = yield* applyStep(run, table, step);

  const activity = steps.some(({ op }) => op === 'sort') ? 'Sorting' : 'Filtering';
  const { results, holdings } = yield* run.runPass(storeIds, table.plan, { reads: [table.stage], activity });
  const stage = new Stage(edited.plan);
  stage.holdings = holdings;
  return {
    arrangement: new Arrangement(run.executor.platform.files, results.flat(), editCount, nextRowId),
    keeper: edited.withStage(stage, []),
  };
}
