import * as vscode from 'vscode';
import { showError } from './messages';
import { withWaysOut, WriteFailure } from './writeFailure';

/**
 * Tells of a custom editor's failed save, for which VS Code itself offers Retry and Revert but no Save As.
 * It then throws a cancellation, which leaves the tab unsaved without a second message.
 */
export function reportFailedSave(error: unknown, activateTab: () => Promise<void>): never {
  // Not `workspace.save`, which would also make a text tab of the same file write its content.
  const inTab = (command: string) => (): Promise<unknown> =>
    activateTab().then(() => vscode.commands.executeCommand(command));
  const failure = withWaysOut(error, {
    retry: inTab('workbench.action.files.save'),
    saveAs: inTab('workbench.action.files.saveAs'),
  });
  if (!(failure instanceof WriteFailure)) throw error;
  showError(failure);
  throw new vscode.CancellationError();
}
