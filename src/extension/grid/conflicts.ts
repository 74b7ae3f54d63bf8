// What the user is told, and asked, when the grid's edits would overwrite someone's work.
import * as vscode from 'vscode';
import { RowsmithError } from '../../core/errors';
import type { Banner } from '../../webview/protocol';
import { nameOf, openDocument } from '../inputs/tabs';
import { confirm } from '../ui/messages';

/** What has changed under a grid with unsaved edits. "lost" is a change that came before the file was copied aside. */
export type Conflict = 'disk' | 'deleted' | 'text' | 'reading' | 'lost';

export const LIST_EDITS = 'List My Edits';
const DISCARD_EDITS = 'Discard My Edits';

/** Commands that act on the active editor, by the label of their button. */
export const CONFLICT_COMMANDS: Record<string, string | undefined> = {
  'Save As…': 'workbench.action.files.saveAs',
  [DISCARD_EDITS]: 'workbench.action.files.revert',
};

export function lostError(name: string): RowsmithError {
  return new RowsmithError(
    'NOT_ALLOWED',
    `${name} changed before it could be copied for editing, so the rows that you edited are no longer known. Nothing was written.`,
  );
}

export function conflictBanner(name: string, conflict: Conflict): Banner {
  if (conflict === 'lost') {
    const message = `Your edits cannot be saved to ${name}. List them to keep what you typed, and discard them to see the file.`;
    return { message, severity: 'warning', choices: [LIST_EDITS, DISCARD_EDITS] };
  }
  const message = {
    disk: `${name} has changed on disk since you began editing it here.`,
    deleted: `${name} was deleted. Saving will make it again, with your edits.`,
    text: `${name} also has unsaved changes in a text tab, which are not shown here.`,
    reading: 'The new read options take effect once these edits are saved or discarded.',
  }[conflict];
  return { message, severity: conflict === 'reading' ? 'info' : 'warning', choices: Object.keys(CONFLICT_COMMANDS) };
}

/** Throws a cancellation unless the user agrees. */
export async function confirmSave({ name }: { name: string }, conflict: Conflict | undefined): Promise<void> {
  const otherwise = 'To keep both, cancel and use Save As.';
  if (conflict === 'lost') throw lostError(name);
  if (conflict === 'disk') {
    await confirm(
      `${name} has changed on disk.`,
      `Saving replaces those changes with the grid's content. ${otherwise}`,
      'Overwrite',
    );
  } else if (conflict === 'text') {
    const detail = `Saving writes the grid's content without them. They stay in the text tab, unsaved. ${otherwise}`;
    await confirm(`${name} has unsaved changes in a text tab.`, detail, 'Save Anyway');
  }
}

/** Resolves to whether there was text to save. Throws a cancellation if the user would rather not. */
export async function saveTextFirst(uri: vscode.Uri): Promise<boolean> {
  const text = openDocument(uri);
  if (!text?.isDirty) return false;
  const detail = 'Editing in both places would lose the changes in one of them.';
  await confirm(`${nameOf(uri)} has unsaved changes in a text tab.`, detail, 'Save Text and Edit');
  if (!(await text.save())) throw new vscode.CancellationError();
  return true;
}
