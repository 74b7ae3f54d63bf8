import { LRUCache } from 'lru-cache';
import { cached, sum } from '../arrays';
import type { Execution, PendingNotices } from '../execute/execution';
import { stagesBehind, type Stage } from '../execute/stage';
import { waitFor, type Work } from '../execute/work';
import type { Table } from '../table/table';

interface Entry {
  table: Table;
  notices: readonly PendingNotices[];
  /** What it holds beyond the tables that it was made from. */
  size: number;
}

const MOST_TABLES = 100;
/** A byte in a scratch file counts for this much of one in memory, which also puts a limit on the disk that is used. */
const SCRATCH_WEIGHT = 1 / 32;

/** Keeps opened files and the tables made from them, within a budget, so that asking again costs nothing. */
export class TableCache {
  private readonly entries: LRUCache<string, Entry>;
  /** What each run has made on guesses that are still open. */
  private readonly unsure = new WeakMap<Execution, Map<string, Entry>>();
  private readonly underWay = new Map<string, Promise<void>>();
  private readonly numbers = new WeakMap<Table, number>();
  private lastNumber = 0;

  constructor(memoryBytes: number) {
    const maxSize = Math.max(2 ** 20, Math.ceil(memoryBytes / 4));
    // However large a table is, it and the few before it have to stay while they are in use.
    this.entries = new LRUCache({
      max: MOST_TABLES,
      maxSize,
      sizeCalculation: ({ size }) => Math.ceil(Math.min(size + 1, maxSize / 4)),
    });
  }

  get tables(): Table[] {
    return Array.from(this.entries.values(), ({ table }) => table);
  }

  /** The table that `make` gives from `inputs`, in the way that `how` stands for. Its notices go to the run. */
  *get(run: Execution, inputs: readonly Table[], how: unknown, make: () => Work<Table>): Work<Table> {
    const key = this.keyOf(inputs, how);
    const own = cached(this.unsure, run, () => new Map<string, Entry>());
    while (!run.isSync && this.underWay.has(key)) yield* waitFor(this.underWay.get(key)!);
    const known = own.get(key) ?? this.entries.get(key);
    if (known) {
      run.pendingNotices.push(...known.notices);
      return known.table;
    }

    let release = (): void => undefined;
    this.underWay.set(key, new Promise((resolve) => (release = resolve)));
    try {
      const firstNotice = run.pendingNotices.length;
      const table = yield* make();
      const entry = {
        table,
        notices: run.pendingNotices.slice(firstNotice),
        size: sizeBeyond(
          table.stage,
          inputs.map(({ stage }) => stage),
        ),
      };
      own.set(key, entry);
      run.whenSure(() => this.entries.set(key, entry));
      return table;
    } finally {
      this.underWay.delete(key);
      release();
    }
  }

  /** The table if it is there, or once another run has made it. */
  *peek(inputs: readonly Table[], how: unknown): Work<Table | undefined> {
    const key = this.keyOf(inputs, how);
    yield* waitFor(this.underWay.get(key) ?? Promise.resolve());
    return this.entries.get(key)?.table;
  }

  /** Forgets the tables for which `isUnwanted` holds. */
  forget(isUnwanted: (table: Table) => boolean): void {
    for (const [key, { table }] of [...this.entries]) if (isUnwanted(table)) this.entries.delete(key);
  }

  private keyOf(inputs: readonly Table[], how: unknown): string {
    return JSON.stringify([inputs.map((table) => cached(this.numbers, table, () => ++this.lastNumber)), how]);
  }
}

function sizeBeyond(stage: Stage, inputs: readonly Stage[]): number {
  const earlier = new Set(stagesBehind(inputs, 'all'));
  const holdings = new Set(
    stagesBehind([stage], 'all').flatMap((one) => (earlier.has(one) ? [] : (one.holdings ?? []))),
  );
  return sum(Array.from(holdings, ({ memoryBytes, scratchBytes }) => memoryBytes + SCRATCH_WEIGHT * scratchBytes));
}
