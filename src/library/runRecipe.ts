import { dirname } from 'node:path';
import * as v from 'valibot';
import { joinBytes } from '../core/arrays';
import { render } from '../core/format/export';
import { wholeRow } from '../core/format/export/cells';
import { outputFormats, type OutputFormat } from '../core/format/export/formats';
import { bytesSource } from '../core/format/read/byteSource';
import type { Notice } from '../core/job';
import { checked, checkRecipe } from '../core/recipe/check';
import type { Recipe } from '../core/recipe/recipe';
import { readRecipeFile, RecipeRun } from '../node/runRecipe';
import { writeTableFile } from '../node/writeFile';
import { listeningJob } from './notices';
import { listener, schemas } from './types';

export interface RunOptions {
  /** Stands in for the recipe's own path: a file, or its bytes. */
  input?: string | Uint8Array;
  /** Where the recipe's paths start. The default is the recipe file's folder, or the working directory. */
  folder?: string;
  maxMegabytes?: number;
  onNotice?: (notice: Notice) => void;
}

/** A table in memory. Nothing has been written yet. */
export interface RunResult {
  readonly header: string[] | undefined;
  readonly rowCount: number;
  readonly notices: Notice[];
  /** Each row's cells, as text. */
  rows(): Iterable<string[]>;
  /** The bytes that the runner would print. */
  bytes(to?: OutputFormat): Promise<Uint8Array>;
  /** Writes all or nothing. */
  write(path: string, options?: { to?: OutputFormat; append?: boolean }): Promise<void>;
}

const format = v.optional(v.picklist(outputFormats));
const runOptions = v.strictObject({
  input: v.optional(v.union([schemas.path, v.instance(Uint8Array)])),
  folder: v.optional(schemas.path),
  maxMegabytes: v.optional(v.pipe(v.number(), v.gtValue(0))),
  onNotice: v.optional(listener),
});

/** Runs a recipe, given as data or as the path of its file. */
export async function runRecipe(recipeOrPath: Recipe | string, options: RunOptions = {}): Promise<RunResult> {
  const { input, folder, maxMegabytes, onNotice } = checked(runOptions, options, 'Argument "options"');
  const isFile = typeof recipeOrPath === 'string';
  const recipe = isFile ? await readRecipeFile(recipeOrPath) : checkRecipe(recipeOrPath);
  const job = listeningJob(onNotice);
  const run = new RecipeRun(
    recipe,
    {
      folder: folder ?? (isFile ? dirname(recipeOrPath) : '.'),
      input: input instanceof Uint8Array ? bytesSource(input, 'The input') : input,
      maxMegabytes,
    },
    job,
  );
  const table = await run.table();
  return {
    header: table.hasHeader ? table.names : undefined,
    rowCount: table.rowCount,
    notices: job.notices,
    *rows() {
      for (let row = 0; row < table.rowCount; row++) yield wholeRow(table, row);
    },
    async bytes(to) {
      const chunks = await render(table, checked(format, to, 'Argument "to"') ?? 'csv', recipe.write, job);
      return joinBytes(Array.from(chunks, (chunk) => chunk.slice()));
    },
    async write(path, writeOptions = {}) {
      checked(schemas.path, path, 'Argument "path"');
      const output = checked(
        v.strictObject({ to: format, append: v.optional(v.boolean()) }),
        writeOptions,
        'Argument "options"',
      );
      await writeTableFile(
        path,
        table,
        { ...output, write: recipe.write, expectedStamp: await run.stampAsRead(path) },
        job,
      );
    },
  };
}
