// VS Code has to be told of each command, editor and tool on activation. These load the real ones when they are called.
import * as vscode from 'vscode';
import type { Features } from './features';
import type { DocumentEvent } from './grid/provider';
import type { TabDocument } from './grid/tabDocument';
import { GRID_VIEW_TYPE } from './gridApi';
import type { Services } from './services';

interface Manifest {
  contributes: { commands: Array<{ command: string }>; languageModelTools: Array<{ name: string }> };
}

export function registerStandIns(
  extension: vscode.Extension<unknown>,
  services: Services,
  features: () => Promise<Features>,
): vscode.Disposable[] {
  const { commands, languageModelTools } = (extension.packageJSON as Manifest).contributes;
  return [
    ...commands.map(({ command }) =>
      vscode.commands.registerCommand(command, async (...params: unknown[]) => {
        const { commands } = await features();
        return commands[command.replace('rowsmith.', '')](services, params);
      }),
    ),
    ...languageModelTools.map(({ name }) =>
      vscode.lm.registerTool<{ path?: unknown } | undefined>(name, {
        prepareInvocation: async (...args) => (await features()).tools[name].prepareInvocation(...args),
        invoke: async (...args) => (await features()).tools[name].invoke(...args),
      }),
    ),
    registerGrid(features),
  ];
}

function registerGrid(features: () => Promise<Features>): vscode.Disposable {
  const edited = new vscode.EventEmitter<DocumentEvent>();
  // All other calls are about a document that has been opened.
  let grids: Features['grids'];
  const provider: vscode.CustomEditorProvider<TabDocument> = {
    onDidChangeCustomDocument: edited.event,
    async openCustomDocument(uri, context) {
      const started = (await features()).grids;
      if (grids !== started) started.onDidChangeCustomDocument((event) => edited.fire(event));
      return (grids = started).openCustomDocument(uri, context);
    },
    resolveCustomEditor: (document, panel) => grids.resolveCustomEditor(document, panel),
    saveCustomDocument: (document, token) => grids.saveCustomDocument(document, token),
    saveCustomDocumentAs: (document, target) => grids.saveCustomDocumentAs(document, target),
    revertCustomDocument: (document) => grids.revertCustomDocument(document),
    backupCustomDocument: (document, context) => grids.backupCustomDocument(document, context),
  };
  return vscode.window.registerCustomEditorProvider(GRID_VIEW_TYPE, provider, {
    supportsMultipleEditorsPerDocument: true,
    // A page is small whatever the file's size, and keeping it keeps a half-typed cell or search.
    webviewOptions: { retainContextWhenHidden: true },
  });
}
