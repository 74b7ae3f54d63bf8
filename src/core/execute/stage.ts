import { sum } from '../arrays';
import type { FileSyntax } from '../batch/origins';
import type { Spelling } from '../values/kinds';
import type { Plan } from './plan';
import type { Topic } from './taskRunner';
import type { Work } from './work';

/** Learns something from all partitions of a stage, during whichever pass reads them anyway. */
export interface Watcher {
  readonly stage: Stage;
  readonly topic: Topic;
  readonly isDone: boolean;
  /** Takes one report for each partition. `spellings` are those that the cells were read with. */
  settle(reports: unknown[], spellings: ReadonlyMap<number, Spelling>): Work<void> | void;
}

/** What a stage's plan reads that has to be kept for it. */
export interface Holdings {
  scratchPrefixes: string[];
  scratchBytes: number;
  memoryBytes: number;
}

export function hasPrefixAmong(scratchPath: string, prefixes: readonly string[]): boolean {
  return prefixes.some((prefix) => scratchPath.startsWith(prefix));
}

/** A plan, with what the planning thread knows about it. */
export class Stage {
  /** The rows of each partition, once a pass has read them all. */
  rowCounts: readonly number[] | undefined;
  /** A stage that is known to have as many rows. */
  sameRowsAs: Stage | undefined;
  readonly watchers = new Set<Watcher>();
  /** The spelling of each origin that starts at this stage, where a step has needed it. */
  readonly spellings = new Map<number, Spelling>();
  /** Set for the rows of a file. */
  file: FileSyntax | undefined;
  holdings: Holdings | undefined;
  /** Where most partitions can be reached only by decoding those before them: a few that need none of that. */
  quickPartitions: number[] | undefined;
  /** Its operator's inner loops are JavaScript, so a thread is slow to warm up. */
  isReadByScript = false;
  /** Its operator runs a user's regular expression, which may never end. */
  mayRunAway = false;

  /** `inputs` are the stages that its plan reads, and `sources` those whose cells it holds a stored copy of. */
  constructor(
    readonly plan: Plan,
    readonly inputs: readonly Stage[] = [],
    readonly sources: readonly Stage[] = [],
  ) {}

  get rowCount(): number | undefined {
    return this.rowCounts ? sum(this.rowCounts) : this.sameRowsAs?.rowCount;
  }
}

/** Some stages and all that they come from, the earliest first. */
export function stagesBehind(stages: readonly Stage[], which: 'read' | 'all'): Stage[] {
  const found = new Set(stages);
  for (const stage of found)
    for (const other of which === 'all' ? [...stage.inputs, ...stage.sources] : stage.inputs) found.add(other);
  return [...found].sort((a, b) => a.plan.id - b.plan.id);
}

/** Keeps what a stage's operator reports for each of its partitions. */
export class Reports<Report> implements Watcher {
  readonly topic = 'own';
  isDone = false;
  reports: Report[] = [];

  /** `check` hears them first, and may throw. */
  constructor(
    readonly stage: Stage,
    private readonly check?: (reports: Report[]) => void,
  ) {
    stage.watchers.add(this);
  }

  settle(reports: unknown[]): void {
    this.check?.(reports as Report[]);
    this.reports = reports as Report[];
    this.isDone = true;
  }
}

/** Adds up reports that are lists of counts. */
export class Counters extends Reports<number[]> {
  get totals(): number[] {
    return this.reports[0].map((_, i) => sum(this.reports.map((list) => list[i])));
  }
}
