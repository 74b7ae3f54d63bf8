import type * as vscode from 'vscode';
import { Services } from './services';

export function activate(context: vscode.ExtensionContext): void {
  new Services(context);
}
