import type { ErrorCode } from '../core/errors';
import type { requests } from './requests';

type Requests = typeof requests;
export type RequestName = keyof Requests;
export type ParamsOf<Name extends RequestName> = Parameters<Requests[Name]>[0];
export type ResultOf<Name extends RequestName> = Awaited<ReturnType<Requests[Name]>>;

export interface ToWorker {
  id: number;
  name: RequestName;
  params: unknown;
  /** Shared, so that a busy worker sees it: 1 once the request is cancelled. */
  cancelled: Int32Array;
}

/** Sent after a cancel, since a request that waits for a stuck thread would never look at its flag. */
export const WAKE = 'wake';

export type FromWorker = { id: number } & (
  | { type: 'result'; value: unknown }
  | { type: 'error'; code?: ErrorCode; message: string }
  | { type: 'progress'; activity: string; fraction?: number }
  /** A temporary file that has to go if the worker is killed. */
  | { type: 'temporary'; path: string }
);

export interface WorkerData {
  /** Shared: the id of the request that was last at work. A worker that is free to answer WAKE sets it to 0. */
  running: Int32Array;
  /** The client removes this folder when the worker has ended, since a worker that is killed cannot. */
  scratchPath: string;
  memoryMegabytes?: number;
}
