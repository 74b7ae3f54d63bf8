import * as vscode from 'vscode';
import { fileEnding } from '../../core/format/export/formats';
import { exists, openUris } from '../inputs/tabs';
import type { Plan } from './plan';

/** VS Code can bring back the content of a closed untitled tab whose name is used again. */
const usedNames = new Set<string>();

/** The folder that a source is in; for an untitled tab the one that it would be saved to. */
export function folderOf(source: vscode.Uri): vscode.Uri | undefined {
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (source.scheme === 'untitled') {
    if (!source.path.startsWith('/')) return workspace;
    const base = vscode.workspace.workspaceFolders?.find(({ uri }) => source.path.startsWith(uri.path))?.uri;
    return vscode.Uri.joinPath(base?.with({ path: source.path }) ?? source.with({ scheme: 'file' }), '..');
  }
  return vscode.workspace.fs.isWritableFileSystem(source.scheme)
    ? vscode.Uri.joinPath(source, '..').with({ query: '' })
    : workspace;
}

/** orders.csv and "sorted" give orders.sorted.csv. A number tells later ones apart. */
export function resultName({ query, suffix, to, write }: Plan, number = 1): string {
  const [, stem, ownEnding] = /^(.+?)(\.\w{1,4})?$/s.exec(query.input.name) ?? ['', 'result'];
  const ending = fileEnding(to ?? 'csv', write, ownEnding ?? '.csv');
  return `${stem}${suffix && `.${suffix}`}${number > 1 ? `-${number}` : ''}${ending}`;
}

/** A free name beside the source. */
export async function freeFile(
  plan: Plan,
  isTaken: (uri: vscode.Uri) => boolean = () => false,
): Promise<vscode.Uri | undefined> {
  const folder = folderOf(vscode.Uri.parse(plan.query.input.path));
  for (let number = 1; folder; number++) {
    const uri = vscode.Uri.joinPath(folder, resultName(plan, number));
    if (!(await exists(uri)) && !isTaken(uri)) return uri;
  }
  return undefined;
}

/** The URI for a new unsaved tab. It has the source's folder, so that Save puts the result beside it. */
export async function untitledUri(plan: Plan): Promise<vscode.Uri> {
  const claims = (path: string): boolean =>
    !usedNames.has(path) && !openUris().some((open) => open.path === path) && Boolean(usedNames.add(path));
  const file = await freeFile(plan, ({ path }) => !claims(path));
  if (file)
    return vscode.Uri.from({
      scheme: 'untitled',
      authority: file.scheme === 'file' ? file.authority : '',
      path: file.path,
    });
  let number = 1;
  while (!claims(resultName(plan, number))) number++;
  return vscode.Uri.from({ scheme: 'untitled', path: resultName(plan, number) });
}
