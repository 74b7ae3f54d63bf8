import { cached } from '../arrays';
import type { Batch } from '../batch/batch';
import { evidenceOf } from '../batch/evidence';
import type { Heap } from '../batch/heap';
import { Origins, type FileSyntax } from '../batch/origins';
import type { Spelling } from '../values/kinds';
import { readerOf, taskNamed, type Plan, type TaskContext } from './plan';
import { readStorage, type Files, type Storage } from './platform';
import { runProbe, type ProbeTopic } from './probe';

/** What is asked about each partition: its row count, its operator's own report, a column's evidence, or a probe. */
export type Topic = 'rows' | 'own' | number | ProbeTopic;

export type Report = [planId: number, topic: Topic, partition: number, value: unknown];

/** All that a thread needs to read the plans of one pass. */
export interface PassSetup {
  files: FileSyntax[];
  /** Those of the files, and any that the task writes. */
  encodings: string[];
  spellings: Map<number, Spelling>;
  topics: Map<number, Topic[]>;
  memoryShare: number;
}

export interface TaskResult {
  value: unknown;
  reports: Report[];
  /** What the task put into scratch files. */
  scratchBytes: number;
}

/** Where a thread puts what its tasks store: given their size, the path of a scratch file, or undefined for memory. */
export type StoreIn = (byteCount: number) => string | undefined;

/** Runs the tasks of one pass in one thread. */
export class TaskRunner implements TaskContext {
  readonly memoryShare: number;
  sampleBytes: number | undefined;
  /** Buffers for `spareBuffer` to give out, and those that `transfer` was given. */
  spares: ArrayBuffer[] = [];
  readonly transfers: ArrayBuffer[] = [];
  private readonly origins: Origins;
  private readonly kept = new Map<string | number, unknown>();
  private readonly reported = new Set<string>();
  private reports: Report[] = [];
  private scratchBytes = 0;

  constructor(
    readonly heap: Heap,
    private readonly files: Files,
    private readonly setup: PassSetup,
    private readonly storeIn: StoreIn = () => undefined,
  ) {
    this.origins = new Origins(setup.files, setup.spellings);
    this.memoryShare = setup.memoryShare;
  }

  runTask(name: string, params: unknown, from: number, to: number): TaskResult {
    this.reports = [];
    this.scratchBytes = this.transfers.length = 0;
    const value = this.using(() => taskNamed(name)(params, from, to, this));
    return { value, reports: this.reports, scratchBytes: this.scratchBytes };
  }

  /** Lends the heap to `work`, whose batches do not outlive it. */
  using<T>(work: (context: TaskContext) => T): T {
    const { heap } = this;
    const [mark, { origins }] = [heap.mark(), heap];
    heap.origins = this.origins;
    try {
      return work(this);
    } finally {
      heap.origins = origins;
      if (mark.top + mark.used === 0) heap.clear();
      else heap.release(mark);
      this.files.close();
    }
  }

  read(plan: Plan, partition: number): Batch {
    const batch = readerOf(plan)(plan.params, partition, this, plan);
    for (const topic of this.setup.topics.get(plan.id) ?? []) {
      if (topic === 'own') continue;
      const report =
        topic === 'rows'
          ? batch.count
          : typeof topic === 'number'
            ? evidenceOf(batch.cells(topic))
            : runProbe(topic, batch);
      this.reports.push([plan.id, topic, partition, report]);
    }
    return batch;
  }

  readWhole(plan: Plan, partition: number): Batch {
    const { sampleBytes } = this;
    this.sampleBytes = undefined;
    try {
      return this.read(plan, partition);
    } finally {
      this.sampleBytes = sampleBytes;
    }
  }

  forEachBatch(plan: Plan, from: number, to: number, visit: (batch: Batch, partition: number) => void): void {
    const mark = this.heap.mark();
    for (let partition = from; partition < to; partition++) {
      visit(this.read(plan, partition), partition);
      this.heap.release(mark);
    }
  }

  wantsReport({ id }: Plan, partition: number): boolean {
    return (this.setup.topics.get(id)?.includes('own') ?? false) && !this.reported.has(`${id} ${partition}`);
  }

  report(plan: Plan, partition: number, value: unknown): void {
    if (!this.wantsReport(plan, partition)) return;
    this.reported.add(`${plan.id} ${partition}`);
    this.reports.push([plan.id, 'own', partition, value]);
  }

  store(start: number, end: number): Storage {
    const bytes = this.heap.bytes.subarray(start, end);
    const scratch = this.storeIn(bytes.length);
    if (scratch === undefined) return { bytes: bytes.slice() };
    this.scratchBytes += bytes.length;
    return { scratch, offset: this.files.append(scratch, bytes) };
  }

  load(storage: Storage, position: number, length: number, target: number): void {
    readStorage(this.files, storage, position, this.heap.bytes.subarray(target, target + length));
  }

  loadInto(storage: Storage, position: number, into: Uint8Array): void {
    readStorage(this.files, storage, position, into);
  }

  once<T>(key: string | number, make: () => T): T {
    return cached(this.kept, key, make) as T;
  }

  spareBuffer(): ArrayBuffer | undefined {
    return this.spares.pop();
  }

  transfer(buffer: ArrayBuffer): void {
    this.transfers.push(buffer);
  }
}
