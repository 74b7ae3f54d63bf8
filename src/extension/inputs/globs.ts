import picomatch from 'picomatch';
import * as vscode from 'vscode';
import { nameOf } from './tabs';

/** Whether a pattern from the settings fits a file's path, in the workspace or in full. `loosely` also tries its name, in any case. */
export function fitsPattern(uri: vscode.Uri, pattern: string, loosely = false): boolean {
  const paths = [vscode.workspace.asRelativePath(uri, false), uri.path, ...(loosely ? [nameOf(uri)] : [])];
  return pattern !== '' && paths.some((path) => picomatch.isMatch(path, pattern, { dot: true, nocase: loosely }));
}
