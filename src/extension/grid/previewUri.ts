// A custom editor on the URI of a text tab harms that tab: VS Code empties an untitled one when the custom editor
// opens, and drops any one's undo history when it closes. So a preview has a URI of its own.
import * as vscode from 'vscode';

const MARK = 'rowsmith-preview';

/** On other file systems a query may mean something, so a preview there keeps the source's URI. */
export function previewUriFor(source: vscode.Uri): vscode.Uri {
  if (source.scheme === 'file') return source.with({ query: MARK });
  if (source.scheme !== 'untitled') return source;
  return vscode.Uri.from({ scheme: MARK, path: source.path.replace(/^\/?/, '/'), query: source.toString() });
}

/** The file or text tab that a grid shows. Unless the grid is a preview, that is its own URI. */
export function sourceUriOf(uri: vscode.Uri): vscode.Uri {
  if (uri.scheme === MARK) return vscode.Uri.parse(uri.query);
  return uri.query === MARK ? uri.with({ query: '' }) : uri;
}
