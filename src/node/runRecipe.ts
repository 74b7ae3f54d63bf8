import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { RowsmithError } from '../core/errors';
import { readSheet } from '../core/format/read/readSheet';
import type { ByteSource } from '../core/format/read/byteSource';
import type { Job } from '../core/job';
import { parseRecipe } from '../core/recipe/check';
import type { Recipe } from '../core/recipe/recipe';
import { runSource, type Open } from '../core/recipe/run';
import type { Table } from '../core/table/table';
import { readError } from './fileErrors';
import { readCsvFile } from './readFile';
import { isSameFile } from './stamp';

export async function readRecipeFile(path: string): Promise<Recipe> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => Promise.reject(readError(path, error)));
  return parseRecipe(text, basename(path));
}

export interface RecipeSettings {
  /** Where the recipe's paths start from. */
  folder: string;
  /** Stands in for the recipe's own path: a file, or any bytes. */
  input?: string | ByteSource;
  maxMegabytes?: number;
}

export interface RecipeResult {
  table: Table;
  /** If the file at `path` was one of the inputs, the version that was read: writing must not overwrite a newer one. */
  stampAsRead(path: string): Promise<string | undefined>;
}

/** Cannot be a path, so it cannot clash with one in the recipe. */
const GIVEN_INPUT = '\0input';

/** Runs a recipe on files. */
export async function runRecipeOnFiles(
  recipe: Recipe,
  { folder, input, maxMegabytes }: RecipeSettings,
  job: Job,
): Promise<RecipeResult> {
  const path = input === undefined ? recipe.path : GIVEN_INPUT;
  if (path === undefined)
    throw new RowsmithError('INVALID_RECIPE', 'The recipe has no "path", so it needs an input file to run on.');
  const stamps = new Map<string, string>();
  const open: Open = async (wanted, read) => {
    // Recipes written on Windows may use backslashes.
    const source =
      wanted === GIVEN_INPUT && input !== undefined ? input : resolve(folder, wanted.replaceAll('\\', '/'));
    if (typeof source !== 'string') return readSheet(source, read, job, { maxMegabytes });
    const reading = await readCsvFile(source, read, job, { maxMegabytes });
    stamps.set(source, reading.stamp);
    return reading;
  };
  return {
    table: await runSource({ ...recipe, path }, open, job),
    async stampAsRead(output) {
      for (const [source, stamp] of stamps) if (await isSameFile(source, output)) return stamp;
      return undefined;
    },
  };
}
