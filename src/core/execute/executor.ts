import { Heap } from '../batch/heap';
import type { Platform } from './platform';
import { Pool } from './pool';
import { hasPrefixAmong, stagesBehind, type Stage } from './stage';

export interface ExecutorSettings {
  /** The budget for data. */
  memoryBytes: number;
  /** The planning thread leaves large tables to the pool, so that it can answer other requests at once. */
  staysResponsive?: boolean;
  /** Even on a small table, a user's regular expression runs in a thread of the pool, which can be stopped. */
  isolatesPatterns?: boolean;
  /** Runs work in which the planning thread has to use such an expression itself, as for a sample. */
  stoppably?: <T>(work: () => T) => T;
  /** Tests set these to give small tables many partitions, threads and scratch files, and to choose the scanner. */
  partitionBytes?: number;
  largeBytes?: number;
  kernelsFromBytes?: number;
}

const MB = 2 ** 20;
/** Below this, starting WebAssembly costs more than it saves. */
const KERNELS_FROM_BYTES = 2 ** 15;
const MOST_THREADS = 8;
/** A thread's own heap, code and buffers take about this much, whatever it works on. */
const BYTES_FOR_EACH_THREAD = 96 * MB;
/**
 * With two cores, a thread's start and warming up take a good part of the second one. That part is far larger where the
 * inner loops are JavaScript, which each thread compiles anew.
 */
const SECOND_CORE_FROM_BYTES = { compiled: 32 * MB, script: 256 * MB };

/** What all runs of one front share: the memory budget, the pool of threads and the scratch space. */
export class Executor {
  readonly heap = new Heap();
  readonly pool: Pool;
  /** How many threads work on a large table. */
  readonly threadCount: number;
  /** The bytes that one structure of one thread may grow to. */
  readonly memoryShare: number;
  /** From this size on, a table is kept in scratch files, and its types are guessed from a sample. */
  readonly largeBytes: number;

  constructor(
    readonly platform: Platform,
    readonly settings: ExecutorSettings,
  ) {
    const { memoryBytes, staysResponsive, largeBytes = 8 * MB } = settings;
    this.threadCount = Math.max(
      1,
      Math.min(platform.cores, MOST_THREADS, Math.floor(memoryBytes / BYTES_FOR_EACH_THREAD)),
    );
    this.memoryShare = memoryBytes / this.threadCount / 6;
    this.largeBytes = largeBytes;
    this.pool = new Pool(platform, this.threadCount - (staysResponsive ? 0 : 1));
  }

  /** Larger files have larger partitions, since each costs some time, and what is kept about a pass grows with their number. */
  partitionBytes(fileBytes: number): number {
    const megabytes = fileBytes < 32 * MB ? 1 : Math.max(2, Math.min(4, Math.ceil(fileBytes / (512 * MB))));
    return this.settings.partitionBytes ?? megabytes * MB;
  }

  /** Whether a table of this size is read into a heap on which kernels can run. */
  wantsKernels(bytes: number): boolean {
    return bytes >= (this.settings.kernelsFromBytes ?? KERNELS_FROM_BYTES);
  }

  /** The size to aim for when rows of this size in all are spilled into buckets. */
  bucketBytes(bytes: number): number {
    return Math.min(1.5 * this.partitionBytes(bytes), this.memoryShare / 3);
  }

  /** Whether a table of this size is worth the pool's threads. `isReadByScript` is as for a stage. */
  wantsPool(bytes: number, isReadByScript = false): boolean {
    const { staysResponsive, largeBytes } = this.settings;
    const isCramped = this.platform.cores <= 2 && !staysResponsive && largeBytes === undefined;
    return bytes >= (isCramped ? SECOND_CORE_FROM_BYTES[isReadByScript ? 'script' : 'compiled'] : this.largeBytes);
  }

  /** Starts the threads ahead of need, if a table of this size will want them. */
  prepareFor(bytes: number, isReadByScript = false): void {
    if (this.wantsPool(bytes, isReadByScript)) this.pool.start();
  }

  /** Removes the scratch files that none of these stages reads. No run may be under way. */
  keepScratchOf(stages: readonly Stage[], otherPrefixes: readonly string[] = []): void {
    const prefixes = [
      ...stagesBehind(stages, 'all').flatMap(({ holdings }) => holdings?.scratchPrefixes ?? []),
      ...otherPrefixes,
    ];
    this.platform.scratch?.remove((path) => !hasPrefixAmong(path, prefixes));
  }
}
