import * as vscode from 'vscode';
import { messageOf, RowsmithError } from '../../core/errors';
import type { RequestOptions } from '../engineClient';
import { plain } from './text';
import { WriteFailure } from './writeFailure';

export function isCancelled(error: unknown): boolean {
  return error instanceof vscode.CancellationError || (error instanceof RowsmithError && error.code === 'CANCELLED');
}

export function showError(error: unknown): void {
  if (isCancelled(error)) return;
  const buttons = error instanceof WriteFailure ? error.buttons : undefined;
  vscode.window
    .showErrorMessage(plain(messageOf(error)), ...(buttons?.keys() ?? []))
    .then((choice) => choice && buttons?.get(choice)?.())
    .then(undefined, showError);
}

/** Asks in a dialog, and throws a cancellation unless the user agrees. */
export async function confirm(question: string, detail: string, action: string): Promise<void> {
  const answer = await vscode.window.showWarningMessage(
    plain(question),
    { modal: true, detail: plain(detail) },
    action,
  );
  if (answer !== action) throw new vscode.CancellationError();
}

/** Quick work should not flash a notification. */
const QUIET_MS = 300;

/** Runs engine requests with a progress bar and Cancel, once they have taken long enough to notice. */
export async function withProgress<T>(
  title: string,
  work: (options: RequestOptions) => Promise<T>,
  alsoCancelledBy?: vscode.CancellationToken,
): Promise<T> {
  const cancellation = new vscode.CancellationTokenSource();
  const link = alsoCancelledBy?.onCancellationRequested(() => cancellation.cancel());
  let bar: vscode.Progress<{ message?: string; increment?: number }> | undefined;
  let shown = 0;
  let message = plain(title);
  const done = work({
    token: cancellation.token,
    onProgress(activity, fraction) {
      const percent = Math.floor(100 * (fraction ?? 0));
      message = plain(percent > 0 ? `${activity}, ${percent}%` : `${activity}…`);
      // Each activity starts again from zero, but the bar can only grow.
      const increment = bar ? Math.max(0, percent - shown) : 0;
      shown += increment;
      bar?.report({ message, increment: increment || undefined });
    },
  });
  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, (progress, token) => {
      bar = progress;
      bar.report({ message });
      token.onCancellationRequested(() => cancellation.cancel());
      return done.catch(() => undefined);
    });
  }, QUIET_MS);
  try {
    return await done;
  } finally {
    clearTimeout(timer);
    link?.dispose();
    cancellation.dispose();
  }
}
