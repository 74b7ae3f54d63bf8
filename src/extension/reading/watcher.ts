import * as vscode from 'vscode';
import { RowsmithError } from '../../core/errors';
import type { Inspection } from '../../core/inspect';
import { sourceOf } from '../grid/standIn';
import { GRID_VIEW_TYPE } from '../gridApi';
import { activeUri, allTabs, isCsv, openDocument, openUris, sameUri } from '../inputs/tabs';
import type { Services } from '../services';
import { isCancelled } from '../ui/messages';
import { ProblemsPanel } from './problems';
import { ReadingStatus } from './status';

const TYPING_PAUSE_MS = 300;
/** Lets a grid that has just opened get its first rows before anything else is asked for. */
const OPENING_PAUSE_MS = 100;

/** Keeps the status bar and the Problems panel true to the CSV files that are in sight. */
export class ReadingWatcher implements vscode.Disposable {
  private readonly status = new ReadingStatus();
  private readonly problems = new ProblemsPanel();
  /** For each file, the check that is waiting or under way. */
  private readonly checks = new Map<string, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly services: Services) {
    const { tabGroups } = vscode.window;
    const files = vscode.workspace.createFileSystemWatcher('**/*.{csv,tsv,tab,psv}', true, false, true);
    this.subscriptions = [
      this.status,
      this.problems,
      files,
      files.onDidChange((uri) => this.schedule(uri, TYPING_PAUSE_MS)),
      tabGroups.onDidChangeTabs(() => this.followTabs()),
      tabGroups.onDidChangeTabGroups(() => this.followTabs()),
      services.inputs.onDidChange((changed) => {
        for (const uri of changed ? [changed] : openUris().filter((open) => this.checks.has(open.toString())))
          this.schedule(uri, TYPING_PAUSE_MS);
      }),
    ];
    this.followTabs();
  }

  dispose(): void {
    for (const disposable of [...this.subscriptions, ...this.checks.values()]) disposable.dispose();
  }

  private followTabs(): void {
    const open = openUris().map(String);
    for (const [path, check] of this.checks) {
      if (open.includes(path)) continue;
      check.dispose();
      this.checks.delete(path);
      this.problems.clear(vscode.Uri.parse(path));
    }
    const active = activeUri();
    if (!sameUri(active, this.status.uri)) this.status.hide();
    if (active) this.schedule(active, OPENING_PAUSE_MS);
  }

  private schedule(uri: vscode.Uri, delay: number): void {
    if (!openUris().some((open) => sameUri(open, uri)) || !(isCsv(uri) || hasGrid(uri))) return;
    this.checks.get(uri.toString())?.dispose();
    const cancellation = new vscode.CancellationTokenSource();
    const timer = setTimeout(() => void this.check(uri, cancellation.token), delay);
    this.checks.set(uri.toString(), new vscode.Disposable(() => (clearTimeout(timer), cancellation.cancel())));
  }

  private async check(uri: vscode.Uri, token: vscode.CancellationToken): Promise<void> {
    const { inputs, engine } = this.services;
    const document = openDocument(uri);
    const documentVersion = document?.version;
    const inspect = async (headOnly: boolean): Promise<Inspection> => {
      const input = await inputs.current(uri);
      return engine.request(
        'inspect',
        { input: { ...input, headOnly: headOnly || undefined } },
        { token, graceMs: 30_000 },
      );
    };
    const show = (inspection: Inspection | Error): void =>
      void (!token.isCancellationRequested && sameUri(uri, activeUri()) && this.status.show(uri, inspection));
    try {
      // A file too large for a document is read whole only for a grid, and shows its format before that is done.
      if (!document && !sameUri(uri, this.status.uri)) show(await inspect(true));
      if (!document && !hasGrid(uri)) return show(await inspect(true));
      const inspection = await inspect(false);
      show(inspection);
      if (!token.isCancellationRequested) this.problems.set(uri, inspection, documentVersion);
    } catch (error) {
      if (isCancelled(error) || token.isCancellationRequested) return;
      this.problems.clear(uri);
      const isNothingYet =
        error instanceof RowsmithError && ['FILE_EMPTY', 'FILE_NOT_FOUND', 'FILE_CHANGED'].includes(error.code);
      if (isNothingYet && sameUri(uri, this.status.uri)) this.status.hide();
      if (!isNothingYet && error instanceof Error) show(error);
    }
  }
}

function hasGrid(uri: vscode.Uri): boolean {
  return allTabs().some(
    ({ input }) =>
      input instanceof vscode.TabInputCustom && input.viewType === GRID_VIEW_TYPE && sameUri(sourceOf(input.uri), uri),
  );
}
