import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import type * as Threads from 'node:worker_threads';
import { Executor, type ExecutorSettings } from '../core/execute/executor';
import type { ScratchSpace, Thread } from '../core/execute/platform';
import { DiskFiles } from './diskFiles';
import { THREAD_LIMITS } from './threadLimits';
import { zlibGzip } from './zlibGzip';

const MB = 2 ** 20;

export interface NodeSettings extends Omit<ExecutorSettings, 'memoryBytes'> {
  memoryMegabytes?: number;
  scratch?: ScratchSpace;
  threadScript?: string;
  /** Tests set this. */
  cores?: number;
}

/** A quarter of the memory that this process may have, up to 2 GB. */
function defaultMemoryBytes(): number {
  return Math.min(2048 * MB, Math.min(totalmem(), process.constrainedMemory() || Infinity) / 4);
}

export function nodeExecutor({
  memoryMegabytes,
  scratch,
  threadScript = join(__dirname, 'thread.js'),
  cores,
  ...settings
}: NodeSettings): Executor {
  const startThread = (onMessage: (message: unknown) => void, onEnd: (reason: string) => void): Thread => {
    // Loading this module takes a tenth of a small job's time.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const { Worker } = require('node:worker_threads') as typeof Threads;
    const worker = new Worker(threadScript, { execArgv: [], resourceLimits: THREAD_LIMITS });
    let reason = 'it ended unexpectedly';
    worker
      .on('message', onMessage)
      .on('error', (error: Error) => (reason = error.message))
      .on('exit', () => onEnd(reason));
    return {
      post: (message, transfers) => worker.postMessage(message, transfers),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      terminate: async () => void (await worker.terminate()),
    };
  };
  // Threads hand rows to each other through scratch files, so without those there is one thread.
  const platform = {
    files: new DiskFiles(),
    gzip: zlibGzip,
    scratch,
    cores: scratch ? (cores ?? availableParallelism()) : 1,
    startThread: scratch && startThread,
    pause,
  };
  return new Executor(platform, {
    ...settings,
    memoryBytes: memoryMegabytes ? memoryMegabytes * MB : defaultMemoryBytes(),
  });
}
