import * as vscode from 'vscode';
import { PAGE_ACTIONS } from '../../webview/protocol';
import { GRID_VIEW_TYPE, type Grids } from '../gridApi';
import type { Services } from '../services';
import { showError } from '../ui/messages';
import { deliverView } from './hostApi';
import { goToColumn, goToRow, revealInGrid, revealInText } from './navigation';
import { GridProvider } from './provider';
import type { GridSession } from './session';
import { closeOrphanedPreviews } from './tabs';

type GridCommand = (session: GridSession) => Promise<void>;

const commands: [string, GridCommand][] = [
  ...PAGE_ACTIONS.map((action): [string, GridCommand] => [action, ({ page }) => page.perform(action)]),
  ...Object.entries<GridCommand>({
    goToRow,
    goToColumn,
    revealInText,
    openAsNewTab: (session) => deliverView(session, 'newTab'),
    saveViewAs: (session) => deliverView(session, 'newFile'),
    applyToFile: (session) => deliverView(session, 'source'),
  }),
];

export function registerGrids(services: Services): Grids {
  const grids = new GridProvider(services);

  async function showCellAtCursor(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor)
      throw new Error('Put the cursor in a CSV text tab first. VS Code does not tell where it is in files over 50 MB.');
    const { uri } = editor.document;
    await grids.open(uri, { beside: true });
    await revealInGrid(await grids.opened(uri), editor.selection.active);
  }

  services.context.subscriptions.push(
    vscode.window.registerCustomEditorProvider(GRID_VIEW_TYPE, grids, {
      supportsMultipleEditorsPerDocument: true,
      // A page is small whatever the file's size, and keeping it keeps a half-typed cell or search.
      webviewOptions: { retainContextWhenHidden: true },
    }),
    closeOrphanedPreviews(grids.sessions),
    vscode.commands.registerCommand('rowsmith.revealInGrid', () => showCellAtCursor().catch(showError)),
    ...commands.map(([name, run]) =>
      vscode.commands.registerCommand(`rowsmith.grid.${name}`, async () => {
        const session = grids.view();
        await session?.connected.then(() => run(session)).catch(showError);
      }),
    ),
  );
  return grids;
}
