import * as vscode from 'vscode';
import type { ReadOptions } from '../../core/text/options';
import { boundDialect } from './dialects';
import { languageByName, openDocument, sameUri } from './tabs';
import { uriKey } from './uriKey';

/** A stored format: a map from a file's URI to its ReadOptions. */
const STATE_KEY = 'readOptions.v1';

/** How the user wants each file read: from Read Options, from settings, and from VS Code's choice of encoding. */
export class ReadChoices implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly renames = vscode.workspace.onDidRenameFiles(async ({ files }) => {
    for (const { oldUri, newUri } of files) {
      if (!(this.keyOf(oldUri) in this.all) || sameUri(oldUri, newUri)) continue;
      await this.remember(newUri, this.remembered(oldUri));
      await this.remember(oldUri, {});
    }
  });

  /** How unsaved results were written. */
  private readonly assumed = new Map<string, ReadOptions>();

  constructor(private readonly state: vscode.Memento) {}

  remembered(uri: vscode.Uri): ReadOptions {
    return this.all[this.keyOf(uri)] ?? {};
  }

  /** Replaces the file's choices. Without any, it is detected again. */
  async remember(uri: vscode.Uri, options: ReadOptions): Promise<void> {
    const chosen = Object.entries(options).filter(([, value]) => value !== undefined);
    const key = this.keyOf(uri);
    const all = { ...this.all, [key]: Object.fromEntries(chosen) };
    if (chosen.length === 0) delete all[key];
    await this.state.update(STATE_KEY, all);
    this.changed.fire(uri);
  }

  assume(uri: vscode.Uri, options: ReadOptions): void {
    this.assumed.set(uri.toString(), options);
  }

  optionsFor(uri: vscode.Uri): ReadOptions {
    const encoding = chosenEncoding(uri);
    const implied = this.assumed.get(uri.toString()) ?? { ...boundDialect(uri), ...(encoding && { encoding }) };
    return { ...implied, ...this.remembered(uri) };
  }

  dispose(): void {
    this.changed.dispose();
    this.renames.dispose();
  }

  /** The file's choices may be stored under its path in another case. */
  private keyOf(uri: vscode.Uri): string {
    const wanted = uriKey(uri);
    return Object.keys(this.all).find((key) => uriKey(key) === wanted) ?? uri.toString();
  }

  private get all(): Record<string, ReadOptions> {
    return this.state.get(STATE_KEY, {});
  }
}

/** UTF-8 is what VS Code assumes, so only another encoding is a choice. */
function chosenEncoding(uri: vscode.Uri): string | undefined {
  const configured = vscode.workspace
    .getConfiguration('files', { uri, languageId: languageByName(uri) })
    .get<string>('encoding');
  const encoding = openDocument(uri)?.encoding ?? configured;
  return encoding?.startsWith('utf8') ? undefined : encoding;
}
