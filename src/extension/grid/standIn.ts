// VS Code empties an untitled text tab when a custom editor opens on its URI, so the preview of one has another URI.
import * as vscode from 'vscode';

const SCHEME = 'rowsmith-preview';

export function standInFor(source: vscode.Uri): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: source.path.replace(/^\/?/, '/'), query: source.toString() });
}

/** What a grid tab shows. For all but a stand-in, that is its own URI. */
export function sourceOf(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === SCHEME ? vscode.Uri.parse(uri.query) : uri;
}
