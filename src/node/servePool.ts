import type { MessagePort } from 'node:worker_threads';
import { serveTasks } from '../core/execute/threadServer';
import { DiskFiles } from './diskFiles';

/** Makes this thread one of an executor's pool. It knows the operators and tasks whose code has been imported. */
export function servePool(port: MessagePort): void {
  port.on(
    'message',
    serveTasks(new DiskFiles(), (message, transfers) => port.postMessage(message, transfers)),
  );
}
