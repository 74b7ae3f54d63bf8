import * as vscode from 'vscode';
import { sourceUriOf } from '../grid/previewUri';
import { uriKey } from './uriKey';

const CSV_ENDING = /\.(csv|tsv|tab|psv)$/i;
export const CSV_GLOB = '**/*.{csv,tsv,tab,psv,CSV,TSV}';
/** Rainbow CSV switches documents to language ids of its own. */
const CSV_LANGUAGE = /dynamic csv|^[ct]sv/;
/** The known CSV language ids, for the places where VS Code takes no pattern. */
export const CSV_LANGUAGES = ['csv', 'tsv', 'dynamic csv', 'csv (semicolon)', 'csv (pipe)', 'csv (whitespace)'];

export function nameOf(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

export function sameUri(a: vscode.Uri | undefined, b: vscode.Uri | undefined): boolean {
  return a !== undefined && b !== undefined && uriKey(a) === uriKey(b);
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => sameUri(document.uri, uri));
}

/** The language that VS Code gives a file of this name, as far as its settings for saving go. */
export function languageByName({ path }: vscode.Uri): string {
  return /\.(tsv|tab)$/i.test(path) ? 'tsv' : CSV_ENDING.test(path) ? 'csv' : 'plaintext';
}

export function isCsv(uri: vscode.Uri): boolean {
  return CSV_ENDING.test(uri.path) || CSV_LANGUAGE.test(openDocument(uri)?.languageId ?? '');
}

/** A tab knows its file even when that is too large to have a document. */
function uriOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input;
  if (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom) return sourceUriOf(input.uri);
  return input instanceof vscode.TabInputTextDiff ? input.modified : undefined;
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
}

export function openUris(): vscode.Uri[] {
  const uris = allTabs()
    .map(uriOfTab)
    .filter((uri) => uri !== undefined);
  return [...new Map(uris.map((uri) => [uriKey(uri), uri])).values()];
}

export function activeUri(): vscode.Uri | undefined {
  return uriOfTab(vscode.window.tabGroups.activeTabGroup.activeTab);
}

export function textTabOf(uri: vscode.Uri): vscode.Tab | undefined {
  return allTabs().find(({ input }) => input instanceof vscode.TabInputText && sameUri(input.uri, uri));
}

export async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

export function hasTextTab(uri: vscode.Uri): boolean {
  return textTabOf(uri) !== undefined;
}
