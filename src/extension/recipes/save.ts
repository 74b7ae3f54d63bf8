import { posix } from 'node:path';
import * as vscode from 'vscode';
import { RowsmithError } from '../../core/errors';
import { mapSources, sourcePaths, RECIPE_ENDING, type Recipe } from '../../core/recipe/recipe';
import { exists, nameOf } from '../inputs/tabs';
import { folderOf } from '../results/names';
import { confirm } from '../ui/messages';

/** Asks where to, and saves a recipe whose paths are URIs. They become relative, with forward slashes. */
export async function saveRecipe(recipe: Recipe, suffix: string, target?: vscode.Uri): Promise<vscode.Uri | undefined> {
  const unsaved = sourcePaths(recipe.steps ?? []).find((path) => path.startsWith('untitled:'));
  if (unsaved) {
    throw new RowsmithError(
      'NOT_ALLOWED',
      `A recipe can only name files, and ${nameOf(vscode.Uri.parse(unsaved))} is not saved. Save it and run the command again.`,
    );
  }
  const source = vscode.Uri.parse(recipe.path ?? 'untitled:recipe');
  const folder = folderOf(source);
  const name = `${nameOf(source).replace(/\.\w{1,4}$/, '')}${suffix && `.${suffix}`}${RECIPE_ENDING}`;
  const chosen =
    target ??
    (await vscode.window.showSaveDialog({
      title: 'Save as Recipe',
      defaultUri: folder && vscode.Uri.joinPath(folder, name),
    }));
  if (!chosen) return undefined;
  const uri = chosen.path.endsWith(RECIPE_ENDING)
    ? chosen
    : chosen.with({ path: chosen.path.replace(/(\.json)?$/, RECIPE_ENDING) });
  if ((target || uri !== chosen) && (await exists(uri)))
    await confirm(`Replace ${nameOf(uri)}?`, 'It already exists.', 'Replace');

  const stored: Recipe = {
    ...recipe,
    // Without a path, the recipe asks for its file when it is run.
    path: source.scheme === 'untitled' ? undefined : relativePath(uri, source),
    steps: mapSources(recipe.steps ?? [], (other) => ({
      ...other,
      path: relativePath(uri, vscode.Uri.parse(other.path)),
    })),
  };
  await vscode.workspace.fs.writeFile(uri, Buffer.from(`${JSON.stringify(stored, undefined, 2)}\n`));
  await vscode.window.showTextDocument(uri, { preview: false });
  return uri;
}

function relativePath(recipe: vscode.Uri, file: vscode.Uri): string {
  const [from, to] = [recipe, file].map(({ path }) => path.replace(/^\/[a-z]:/i, (drive) => drive.toLowerCase()));
  const isOtherDrive = /^\/[a-z]:/.test(to) && from.slice(0, 3) !== to.slice(0, 3);
  if (recipe.scheme === file.scheme && recipe.authority === file.authority && !isOtherDrive)
    return posix.relative(posix.dirname(from), to);
  if (file.scheme === 'file') return file.fsPath;
  throw new RowsmithError(
    'NOT_ALLOWED',
    `A recipe saved there cannot reach ${nameOf(file)}, which is on another file system.`,
  );
}
