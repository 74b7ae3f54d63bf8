import { LRUCache } from 'lru-cache';
import { lastAtMost, runningTotals } from '../arrays';
import type { Batch } from '../batch/batch';
import { Heap } from '../batch/heap';
import { packRows, rowPlaces, unpackRows } from '../batch/packedRows';
import type { Executor } from '../execute/executor';
import { setupFor } from '../execute/pass';
import type { Plan } from '../execute/plan';
import type { Stage } from '../execute/stage';
import { TaskRunner } from '../execute/taskRunner';

/** The smallest stretch of a table that can be read by itself. */
export interface Page {
  plan: Plan;
  partition: number;
  firstRow: number;
}

export type FindPage = (row: number) => Page;

/** Each partition of a stage whose rows have been counted is a page. */
function partitionPages({ plan, rowCounts }: Stage): FindPage {
  const firstRows = runningTotals(rowCounts!).slice(0, -1);
  return (row) => {
    const partition = lastAtMost(firstRows, row);
    return { plan, partition, firstRow: firstRows[partition] };
  };
}

/** A table whose cells can be read one by one. */
export interface TableTexts {
  readonly rowCount: number;
  text(row: number, column: number): string;
}

type Loaded = { batch: Batch; firstRow: number };

const caches = new WeakMap<Executor, LRUCache<string, Loaded>>();

function pageCacheOf(executor: Executor): LRUCache<string, Loaded> {
  const maxSize = Math.ceil(Math.min(executor.settings.memoryBytes / 8, 2 ** 26));
  const sizeCalculation = ({ batch }: Loaded): number => Math.min(maxSize, 2 * batch.heap.bytes.length);
  return caches.get(executor) ?? caches.set(executor, new LRUCache({ maxSize, sizeCalculation })).get(executor)!;
}

/** Reads any row of a stage whose rows have been counted. The pages of all readers share one cache. */
export class RowReader implements TableTexts {
  readonly rowCount: number;
  private readonly runner: TaskRunner;
  private last: Loaded | undefined;

  constructor(
    private readonly executor: Executor,
    private readonly stage: Stage,
    private readonly findPage: FindPage = partitionPages(stage),
  ) {
    this.rowCount = stage.rowCount!;
    this.runner = new TaskRunner(executor.heap, executor.platform.files, setupFor(executor, [stage]));
  }

  text(row: number, column: number): string {
    const { batch, firstRow } = this.load(row);
    return batch.text(row - firstRow, column);
  }

  /** The texts that a long row has past the last column, if any of them holds something. */
  extras(row: number): string[] {
    const { batch, firstRow } = this.load(row);
    return batch.extraTexts(row - firstRow);
  }

  /** A row's cells, and then the extra ones of a long row. */
  wholeRow(row: number): string[] {
    const { batch, firstRow } = this.load(row);
    return [
      ...batch.columns.map((_, column) => batch.text(row - firstRow, column)),
      ...batch.extraTexts(row - firstRow),
    ];
  }

  private load(row: number): Loaded {
    const { last } = this;
    if (last && row >= last.firstRow && row < last.firstRow + last.batch.count) return last;
    const page = this.findPage(row);
    const cache = pageCacheOf(this.executor);
    const key = `${this.stage.plan.id} ${page.firstRow}`;
    this.last = cache.get(key) ?? { batch: this.copyOf(page), firstRow: page.firstRow };
    cache.set(key, this.last);
    return this.last;
  }

  private copyOf({ plan, partition }: Page): Batch {
    return this.runner.using((context) => {
      const { layout, start, bucketEnds } = packRows(context.read(plan, partition));
      const own = new Heap(bucketEnds[0] + 8);
      own.origins = context.heap.origins;
      const at = own.add(context.heap.bytes.subarray(start, start + bucketEnds[0]));
      return unpackRows(own, layout, rowPlaces(own, at, own.top));
    });
  }
}
