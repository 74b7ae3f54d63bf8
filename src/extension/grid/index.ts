import * as vscode from 'vscode';
import type { Grids } from '../gridApi';
import type { Services } from '../services';

export function registerGrids(services: Services): Grids {
  void services;
  return {
    open: async () => undefined,
    openResult: async (_, file) => void (await vscode.window.showTextDocument(file)),
    view: () => undefined,
    unsavedInput: async () => undefined,
  };
}
