import { parentPort, workerData } from 'node:worker_threads';
import { explained, messageOf, RowsmithError } from '../core/errors';
import { nodeExecutor } from '../node/executor';
import { ScratchFolder } from '../node/scratchFolder';
import type { RequestContext } from './handler';
import { InputTables } from './inputTables';
import { WAKE, type FromWorker, type ToWorker, type WorkerData } from './protocol';
import { requests } from './requests';

const PROGRESS_EVERY_MS = 100;
const SWEEP_AFTER_MS = 200;

const { running, scratchPath, memoryMegabytes } = workerData as WorkerData;
const executor = nodeExecutor({
  memoryMegabytes,
  scratch: new ScratchFolder(scratchPath),
  staysResponsive: true,
  isolatesPatterns: true,
});
const tables = new InputTables(executor);
const send = (message: FromWorker): void => parentPort?.postMessage(message);
let requestsAtWork = 0;
let sweep: NodeJS.Timeout | undefined;

function contextFor({ id, cancelled }: ToWorker): RequestContext {
  let nextProgress = 0;
  let lastActivity = '';
  return {
    tables,
    onTemporary: (path) => send({ id, type: 'temporary', path }),
    progress(activity, fraction) {
      if (Atomics.load(cancelled, 0) === 1) throw new RowsmithError('CANCELLED', 'Cancelled.');
      Atomics.store(running, 0, id);
      // A new activity is told at once, as it may not call again for seconds.
      if (Date.now() < nextProgress && activity === lastActivity) return;
      lastActivity = activity;
      nextProgress = Date.now() + PROGRESS_EVERY_MS;
      send({ id, type: 'progress', activity, fraction });
    },
  };
}

function sweepSoon(): void {
  sweep = setTimeout(() => {
    if (executor.pool.isBusy) sweepSoon();
    else executor.keepScratchOf(tables.cache.tables.map(({ stage }) => stage));
  }, SWEEP_AFTER_MS);
}

function wake(): void {
  Atomics.store(running, 0, 0);
  executor.pool.wake();
}

async function serve(message: ToWorker): Promise<void> {
  const { id, name, params, cancelled } = message;
  requestsAtWork++;
  clearTimeout(sweep);
  try {
    if (Atomics.load(cancelled, 0) === 1) throw new RowsmithError('CANCELLED', 'Cancelled.');
    Atomics.store(running, 0, id);
    const handle = requests[name] as (params: unknown, context: RequestContext) => unknown;
    send({ id, type: 'result', value: await handle(params, contextFor(message)) });
  } catch (thrown) {
    const error = explained(thrown);
    send({
      id,
      type: 'error',
      code: error instanceof RowsmithError ? error.code : undefined,
      message: messageOf(error),
    });
  } finally {
    // A request at work may read a table that the cache has let go of, so scratch files go only between requests.
    if (--requestsAtWork === 0) sweepSoon();
  }
}

parentPort?.on('message', (message: ToWorker | typeof WAKE) => (message === WAKE ? wake() : void serve(message)));
