import * as vscode from 'vscode';
import type { ParamsOf, RequestName, ResultOf } from '../../engine/protocol';
import type { GridState } from '../../webview/protocol';
import type { EngineClient } from '../engineClient';

/** Quick work should not flash a progress bar. */
const QUIET_MS = 250;
/** How long cancelled work may go on. Stopping the worker sooner would mean reading the file again. */
const PATIENT_MS = 60_000;

interface Task {
  name: RequestName;
  subject?: string;
  cancellation: vscode.CancellationTokenSource;
  progress: NonNullable<GridState['progress']>;
  isSlow: boolean;
}

export interface TaskOptions {
  activity: string;
  /** Cancels running requests of the same name on any other subject. */
  subject?: unknown;
  /** Replaces the worker if it does not stop soon after a cancel. It is for work that may be very long. */
  stopsAtOnce?: boolean;
}

/** One grid's requests to the engine, with one progress bar and one Cancel for all of them. */
export class Work {
  private readonly tasks = new Set<Task>();

  constructor(
    private readonly engine: EngineClient,
    private readonly onProgress: () => void,
  ) {}

  get progress(): GridState['progress'] {
    return [...this.tasks].find(({ isSlow }) => isSlow)?.progress;
  }

  async request<Name extends RequestName>(
    name: Name,
    params: ParamsOf<Name>,
    options: TaskOptions,
  ): Promise<ResultOf<Name>> {
    const subject = options.subject === undefined ? undefined : JSON.stringify(options.subject);
    if (subject !== undefined) this.cancel((other) => other.name === name && other.subject !== subject);
    const cancellation = new vscode.CancellationTokenSource();
    const task: Task = { name, subject, cancellation, progress: { activity: options.activity }, isSlow: false };
    this.tasks.add(task);
    const timer = setTimeout(() => {
      task.isSlow = true;
      this.onProgress();
    }, QUIET_MS);
    try {
      return await this.engine.request(name, params, {
        token: cancellation.token,
        graceMs: options.stopsAtOnce ? undefined : PATIENT_MS,
        onProgress: (activity, fraction) => {
          task.progress = { activity, fraction };
          if (task.isSlow) this.onProgress();
        },
      });
    } finally {
      clearTimeout(timer);
      cancellation.dispose();
      this.tasks.delete(task);
      if (task.isSlow) this.onProgress();
    }
  }

  cancel(isUnwanted: (task: Pick<Task, 'name' | 'subject'>) => boolean = () => true): void {
    for (const task of this.tasks) if (isUnwanted(task)) task.cancellation.cancel();
  }
}
