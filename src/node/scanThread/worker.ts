import { parentPort, workerData } from 'node:worker_threads';
import { openSource } from '../../core/format/read/opening';
import { scanParts } from '../../core/format/read/scanParts';
import { blockingRead } from './blockingRead';
import { pack, type ScanOrder } from './handover';

const PARTS_AHEAD = 4;

async function scan({ descriptor, name, options, settings, taken }: ScanOrder): Promise<void> {
  const opening = await openSource({ name, path: name, read: blockingRead(descriptor) }, options);
  const buffers: SharedArrayBuffer[] = [];
  let sent = 0;
  for await (const part of scanParts(opening, settings)) {
    Atomics.wait(taken, 0, sent - PARTS_AHEAD);
    const handover = pack(part, buffers[sent % PARTS_AHEAD]);
    buffers[sent++ % PARTS_AHEAD] = handover.shared;
    parentPort?.postMessage(handover);
  }
}

// A failure ends this thread, which the other one hears of.
void scan(workerData as ScanOrder);
