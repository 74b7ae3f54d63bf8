import { parentPort, workerData } from 'node:worker_threads';
import { explained, messageOf, RowsmithError } from '../core/errors';
import type { EngineJob } from './handler';
import type { FromWorker, ToWorker, WorkerData } from './protocol';
import { requests } from './requests';
import { TableCache } from './tableCache';

const PROGRESS_EVERY_MS = 100;

const { running } = workerData as WorkerData;
const cache = new TableCache();
const send = (message: FromWorker): void => parentPort?.postMessage(message);

async function serve({ id, name, params, cancelled }: ToWorker): Promise<void> {
  const check = (): void => {
    if (Atomics.load(cancelled, 0) === 1) throw new RowsmithError('CANCELLED', 'Cancelled.');
    Atomics.store(running, 0, id);
  };
  let nextProgress = 0;
  let lastActivity = '';
  const job: EngineJob = {
    cache,
    answer: async (query) => cache.answer(query, job).finally(check),
    notice: () => undefined,
    onTemporary: (path) => send({ id, type: 'temporary', path }),
    progress(activity, fraction) {
      check();
      // A new activity is told at once, as it may not call again for seconds.
      if (Date.now() < nextProgress && activity === lastActivity) return;
      lastActivity = activity;
      nextProgress = Date.now() + PROGRESS_EVERY_MS;
      send({ id, type: 'progress', activity, fraction });
    },
  };
  try {
    check();
    const handle = requests[name] as (params: unknown, job: EngineJob) => unknown;
    send({ id, type: 'result', value: await handle(params, job) });
  } catch (thrown) {
    const error = explained(thrown);
    send({
      id,
      type: 'error',
      code: error instanceof RowsmithError ? error.code : undefined,
      message: messageOf(error),
    });
  }
}

parentPort?.on('message', (message: ToWorker) => void serve(message));
