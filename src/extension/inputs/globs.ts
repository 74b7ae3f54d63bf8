import * as vscode from 'vscode';
import { pathFits } from './pathPatterns';
import { nameOf } from './tabs';

/** Whether a pattern from the settings fits a file's path, in the workspace or in full. `loosely` also tries its name, in any case. */
export function fitsPattern(uri: vscode.Uri, pattern: string, loosely = false): boolean {
  const paths = [vscode.workspace.asRelativePath(uri, false), uri.path];
  if (uri.scheme === 'file' && uri.authority) paths.push(`//${uri.authority}${uri.path}`);
  if (loosely) paths.push(nameOf(uri));
  return paths.some((path) => pathFits(path, pattern, loosely));
}
