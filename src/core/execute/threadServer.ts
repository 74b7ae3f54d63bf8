import { Heap } from '../batch/heap';
import { explained, messageOf, RowsmithError, type ErrorCode } from '../errors';
import { loadCodec } from '../text/encoding/codec';
import { WrongGuess } from './plan';
import type { Files } from './platform';
import { TaskRunner, type PassSetup, type TaskResult } from './taskRunner';

export interface PassOrder {
  setup: PassSetup;
  task: string;
  params: unknown;
  /** The scratch file that this thread may write to. */
  scratch: string | undefined;
}

export type ToThread =
  /** The order comes with a thread's first task of the pass. */
  { pass: number; order?: PassOrder; from: number; to: number; spare?: ArrayBuffer } | { endedPass: number };

export type Failure = { message: string; code?: ErrorCode; isWrongGuess?: boolean };
export type FromThread = 'ready' | { result: TaskResult } | { failure: Failure };

export function errorOf({ message, code, isWrongGuess }: Failure): Error {
  return isWrongGuess ? new WrongGuess(message) : code ? new RowsmithError(code, message) : new Error(message);
}

/** The side of the pool that runs in each of its threads. Returns what to call with each message. */
export function serveTasks(
  files: Files,
  send: (message: FromThread, transfers: ArrayBuffer[]) => void,
): (message: ToThread) => void {
  const heap = new Heap();
  const passes = new Map<number, { order: PassOrder; runner: TaskRunner }>();

  async function serve(message: ToThread): Promise<void> {
    if ('endedPass' in message) return void passes.delete(message.endedPass);
    try {
      if (message.order) {
        const { setup, scratch } = message.order;
        passes.set(message.pass, { order: message.order, runner: new TaskRunner(heap, files, setup, () => scratch) });
        for (const encoding of setup.encodings) await loadCodec(encoding);
      }
      const { order, runner } = passes.get(message.pass)!;
      if (message.spare) runner.spares.push(message.spare);
      send({ result: runner.runTask(order.task, order.params, message.from, message.to) }, runner.transfers);
    } catch (thrown) {
      const error = explained(thrown);
      const code = error instanceof RowsmithError ? error.code : undefined;
      send({ failure: { message: messageOf(error), code, isWrongGuess: error instanceof WrongGuess } }, []);
    }
  }

  // Answers have to keep the order of their tasks, also while a codec is being loaded.
  let last = Promise.resolve();
  send('ready', []);
  return (message) => void (last = last.then(() => serve(message)));
}
