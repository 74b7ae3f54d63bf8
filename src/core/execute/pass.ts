import { cached } from '../arrays';
import type { Executor } from './executor';
import type { Task } from './plan';
import type { Outcome } from './pool';
import { stagesBehind, type Holdings, type Stage, type Watcher } from './stage';
import { TaskRunner, type PassSetup, type Report, type TaskResult, type Topic } from './taskRunner';
import { waitFor, type Work } from './work';

export interface PassOptions {
  /** The stages whose plans the tasks read. */
  reads: readonly Stage[];
  /** Stages whose cells the tasks read from a stored copy. */
  sources?: readonly Stage[];
  /** By default, the pieces are the partitions of the first stage that is read. */
  pieces?: { count: number; bytes: number };
  /** The task runs a user's regular expression, which may never end. */
  mayRunAway?: boolean;
  /** An encoding that the tasks write. */
  encoding?: string;
  /** What the user is told is happening. */
  activity: string;
  /** Each result is as large as its piece, so a task takes one piece, and few results may wait to be taken. */
  isStreamed?: boolean;
  /** A task adds its pieces up, so a few long ones leave less to merge than many short ones. */
  addsUp?: boolean;
}

export interface PassOwner {
  readonly executor: Executor;
  /** Nothing may be waited for. */
  readonly isSync: boolean;
  /** Throws to cancel. */
  progress(activity: string, fraction?: number): void;
}

/** A longer task keeps other requests, progress and Ctrl+C waiting. */
const MOST_TASK_BYTES = 48 * 2 ** 20;
const MOST_ADDING_BYTES = 512 * 2 ** 20;
const PAUSE_EVERY_MS = 15;
let lastPassId = 0;

export function setupFor(executor: Executor, stages: readonly Stage[], topics = new Map<number, Topic[]>()): PassSetup {
  const all = stagesBehind(stages, 'all');
  const files = all.flatMap(({ file }) => file ?? []);
  return {
    files,
    encodings: files.map(({ encoding }) => encoding),
    spellings: new Map(all.flatMap(({ spellings }) => [...spellings])),
    topics,
    memoryShare: executor.memoryShare,
  };
}

/** One run of a task over all pieces of a table, on as many threads as its size is worth. Results come in order. */
export class Pass<Params, Result> {
  /** What the tasks have stored. */
  readonly holdings: Holdings = { scratchPrefixes: [], scratchBytes: 0, memoryBytes: 0 };
  /** Buffers of results that have been done with. */
  readonly spares: ArrayBuffer[] = [];
  private readonly id = ++lastPassId;
  private readonly count: number;
  private readonly bytes: number;
  private readonly isLarge: boolean;
  private readonly usesPool: boolean;
  private readonly leavesAllToPool: boolean;
  private readonly threadsWanted: number;
  private readonly stages: Stage[];
  private readonly watchers: Watcher[];
  private readonly setup: PassSetup;
  private readonly runner: TaskRunner;
  private readonly reports = new Map<string, unknown[]>();
  /** By the first piece of each task. */
  private readonly outcomes = new Map<number, Outcome & { to: number }>();
  private readonly lost: Array<[from: number, to: number]> = [];
  private nextToGive = 0;
  private nextToTake = 0;
  private nextPause = Date.now() + PAUSE_EVERY_MS;

  constructor(
    private readonly owner: PassOwner,
    private readonly task: Task<Params, Result>,
    private readonly params: Params,
    private readonly options: PassOptions,
  ) {
    const { executor } = owner;
    const { reads, sources = [] } = options;
    ({ count: this.count, bytes: this.bytes } = options.pieces ?? {
      count: reads[0].plan.partitions,
      bytes: reads[0].plan.bytes,
    });
    this.stages = stagesBehind(reads, 'read');
    this.watchers = this.stages.flatMap(({ watchers }) => [...watchers].filter(({ isDone }) => !isDone));
    const topics = new Map(
      this.stages.map(({ plan, rowCounts }): [number, Topic[]] => [plan.id, rowCounts ? [] : ['rows']]),
    );
    for (const { stage, topic } of this.watchers) topics.get(stage.plan.id)!.push(topic);
    this.setup = setupFor(executor, [...reads, ...sources], topics);
    if (options.encoding !== undefined) this.setup.encodings.push(options.encoding);

    const mostBytes = this.stages.reduce((most, { plan }) => Math.max(most, plan.bytes), this.bytes);
    this.isLarge = mostBytes >= executor.largeBytes;
    const { staysResponsive = false, isolatesPatterns = false } = executor.settings;
    const isIsolated = isolatesPatterns && [options, ...this.stages].some(({ mayRunAway }) => mayRunAway);
    const isWorthPool = executor.wantsPool(
      mostBytes,
      this.stages.some(({ isReadByScript }) => isReadByScript),
    );
    this.usesPool = (isWorthPool || isIsolated) && !owner.isSync;
    this.leavesAllToPool = staysResponsive || isIsolated;
    // The pool has a thread less than there are cores, unless it has to stand in for this one.
    this.threadsWanted = !this.leavesAllToPool ? 0 : isWorthPool ? executor.threadCount : 1;
    this.runner = new TaskRunner(executor.heap, executor.platform.files, this.setup, (size) => this.localStore(size));
    this.runner.spares = this.spares;
  }

  /** The next task's result, or undefined after the last. By then, the watchers have had their reports. */
  *next(): Work<{ value: Result } | undefined> {
    const { pool, platform } = this.owner.executor;
    for (;;) {
      this.owner.progress(this.options.activity, this.nextToTake / this.count);
      if (this.nextToTake >= this.count) return yield* this.settle();
      const isPooled = this.usesPool && this.giveToPool();
      const outcome = this.outcomes.get(this.nextToTake);
      if (outcome) return { value: this.take(outcome) };
      const waits = this.leavesAllToPool || (this.options.addsUp && pool.isStarting);
      const range = isPooled && waits ? undefined : this.nextRange();
      if (!range) {
        yield* waitFor(pool.change());
        continue;
      }
      this.runHere(...range);
      if (this.owner.isSync || (!isPooled && Date.now() < this.nextPause)) continue;
      yield* waitFor(platform.pause());
      this.nextPause = Date.now() + PAUSE_EVERY_MS;
    }
  }

  close(): void {
    this.owner.executor.pool.endPass(this.id);
  }

  /** Returns whether there is a pool to give tasks to. */
  private giveToPool(): boolean {
    const { pool, threadCount } = this.owner.executor;
    pool.start(this.threadsWanted);
    // A thread needs tasks in hand for the time in which this one is busy, but near the end they are better shared.
    const depth = this.options.isStreamed ? 3 : 2;
    const lastPieces = this.options.addsUp ? (threadCount - 1) * this.mostPieces : depth;
    while (pool.hasRoom(this.count - this.nextToGive > lastPieces ? depth : 1)) {
      const range = this.nextRange();
      if (!range) break;
      const [from, to] = range;
      const { setup, task, params } = this;
      pool.assign({
        ...{ pass: this.id, from, to, spare: this.spares.pop() },
        order: (thread) => ({ setup, task: task.name, params, scratch: this.scratchFile(thread) }),
        done: (outcome) =>
          void (outcome === 'lost' ? this.lost.push(range) : this.outcomes.set(from, { ...outcome, to })),
      });
    }
    return pool.isUsable;
  }

  /** Ranges shrink towards the end, so that all threads finish together. */
  private nextRange(): [from: number, to: number] | undefined {
    if (this.lost.length > 0) return this.lost.shift();
    const { threadCount } = this.owner.executor;
    const from = this.nextToGive;
    const left = this.count - from;
    if (left <= 0 || (this.options.isStreamed && from - this.nextToTake >= 4 * threadCount)) return undefined;
    const shares = this.usesPool && !this.options.addsUp ? 2 * threadCount : 1;
    return [from, (this.nextToGive += Math.min(this.mostPieces, Math.ceil(left / shares)))];
  }

  /** The most pieces in one task. Long tasks are of one length, and each thread gets as many. */
  private get mostPieces(): number {
    const { count, bytes, options } = this;
    // This thread hands out tasks only between its own, so those are short until the others are there to take some.
    if (options.isStreamed || (this.usesPool && this.owner.executor.pool.isStarting && !options.addsUp)) return 1;
    if (!options.addsUp) return Math.ceil((MOST_TASK_BYTES * count) / (bytes + 1));
    const threads = this.usesPool ? this.owner.executor.threadCount : 1;
    return Math.ceil(count / threads / Math.ceil((bytes + 1) / threads / MOST_ADDING_BYTES));
  }

  private runHere(from: number, to: number): void {
    try {
      this.outcomes.set(from, { result: this.runner.runTask(this.task.name, this.params, from, to), to });
    } catch (error) {
      // An earlier piece may fail too, and the first failure is the one to report.
      this.outcomes.set(from, { error: error as Error, to });
    }
  }

  private take(outcome: Outcome & { to: number }): Result {
    if ('error' in outcome) throw outcome.error;
    const { value, reports, scratchBytes }: TaskResult = outcome.result;
    this.outcomes.delete(this.nextToTake);
    this.nextToTake = outcome.to;
    this.holdings.scratchBytes += scratchBytes;
    reports.forEach(
      ([planId, topic, partition, report]: Report) =>
        (cached(this.reports, `${planId} ${topic}`, () => [])[partition] = report),
    );
    return value as Result;
  }

  private *settle(): Work<undefined> {
    const reportsOn = ({ plan }: Stage, topic: Topic): unknown[] | undefined => {
      const reports = this.reports.get(`${plan.id} ${topic}`);
      return reports && Object.keys(reports).length === plan.partitions ? reports : undefined;
    };
    for (const stage of this.stages) stage.rowCounts ??= reportsOn(stage, 'rows') as number[] | undefined;
    for (const watcher of this.watchers) {
      const reports = watcher.isDone ? undefined : reportsOn(watcher.stage, watcher.topic);
      if (reports) yield* watcher.settle(reports, this.setup.spellings) ?? [];
    }
    return undefined;
  }

  private localStore(byteCount: number): string | undefined {
    const { holdings } = this;
    const fits = !this.isLarge && holdings.memoryBytes + byteCount <= this.owner.executor.memoryShare;
    const scratch = fits ? undefined : this.scratchFile(0);
    if (scratch === undefined) holdings.memoryBytes += byteCount;
    return scratch;
  }

  private scratchFile(thread: number): string | undefined {
    const { scratch } = this.owner.executor.platform;
    return scratch && `${(this.holdings.scratchPrefixes[0] ??= scratch.newPrefix())}${thread}`;
  }
}
