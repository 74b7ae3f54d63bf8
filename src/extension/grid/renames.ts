import * as vscode from 'vscode';
import { showError } from '../ui/messages';
import type { GridDocument } from './document';
import type { Storage } from './storage';

/** When a file is renamed, VS Code reopens a custom editor without its unsaved edits. This carries them over. */
export class Renames implements vscode.Disposable {
  /** By new URI. */
  private readonly backups = new Map<string, string>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    documents: ReadonlyMap<string, GridDocument>,
    storage: Storage,
    open: (uri: vscode.Uri) => Promise<void>,
  ) {
    const backUp = async (document: GridDocument, newUri: string): Promise<void> => {
      this.backups.set(newUri, (await document.backup(await storage.newFile())).id);
    };
    this.subscriptions = [
      vscode.workspace.onWillRenameFiles((event) => {
        for (const { oldUri, newUri } of event.files) {
          for (const [key, document] of documents) {
            if (!document.isDirty || !isAtOrUnder(key, oldUri)) continue;
            event.waitUntil(backUp(document, newUri.toString() + key.slice(oldUri.toString().length)));
          }
        }
      }),
      // A tab in the background would not open, and so would not be marked unsaved, until it was looked at.
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const key of this.backups.keys()) {
          if (files.some(({ newUri }) => isAtOrUnder(key, newUri))) open(vscode.Uri.parse(key)).catch(showError);
        }
      }),
    ];
  }

  takeBackup(uri: vscode.Uri): string | undefined {
    const backup = this.backups.get(uri.toString());
    this.backups.delete(uri.toString());
    return backup;
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}

function isAtOrUnder(uri: string, ancestor: vscode.Uri): boolean {
  return `${uri}/`.startsWith(`${ancestor.toString()}/`);
}
