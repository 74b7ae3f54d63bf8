import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { NeedsWholeFile, RowsmithError } from '../core/errors';
import { delimitedOptions, isDelimited, type OutputFormat } from '../core/format/export/formats';
import type { ByteSource } from '../core/format/read/byteSource';
import { readSheet } from '../core/format/read/readSheet';
import { collectingJob, type Job } from '../core/job';
import { parseRecipe } from '../core/recipe/check';
import { sourcesOf, type Recipe, type Source } from '../core/recipe/recipe';
import { runSource, type Open } from '../core/recipe/run';
import { canRunInParts } from '../core/recipe/runInParts';
import { csvInParts } from '../core/recipe/writeInParts';
import type { Table } from '../core/table/table';
import { writeAtomically } from './atomicWrite';
import { readError } from './fileErrors';
import { readCsvFile, readCsvParts } from './readFile';
import { isSameFile, stampOf } from './stamp';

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

/** Cannot be a path, so it cannot clash with one in the recipe. */
const GIVEN_INPUT = '\0input';
/** A smaller file is held as quickly as it is passed through. */
const IN_PARTS_FROM_BYTES = 16 * 2 ** 20;

/** One run of a recipe on files. */
export class RecipeRun {
  private readonly path: string;
  /** The version of each file that was read. */
  private readonly stamps = new Map<string, string>();

  constructor(
    private readonly recipe: Recipe,
    private readonly settings: RecipeSettings,
    private readonly job: Job,
  ) {
    const path = settings.input === undefined ? recipe.path : GIVEN_INPUT;
    if (path === undefined)
      throw new RowsmithError('INVALID_RECIPE', 'The recipe has no "path", so it needs an input file to run on.');
    this.path = path;
  }

  table(): Promise<Table> {
    return runSource({ ...this.recipe, path: this.path }, this.open, this.job);
  }

  /** If the file at `output` was one of the inputs, the version that was read: writing must not overwrite a newer one. */
  async stampAsRead(output: string): Promise<string | undefined> {
    for (const [source, stamp] of this.stamps) if (await isSameFile(source, output)) return stamp;
    return undefined;
  }

  /**
   * Writes the result to a file without holding the input in memory, if the steps and the file allow that.
   * Resolves to false otherwise, with nothing written and nothing told.
   */
  async writeInParts(output: string, to: OutputFormat): Promise<boolean> {
    const { read = {}, steps = [], write } = this.recipe;
    const input = this.locate(this.path);
    if (typeof input !== 'string' || !isDelimited(to) || !canRunInParts(steps)) return false;
    const [from, existing] = await Promise.all([input, output].map((path) => stat(path).catch(() => undefined)));
    // What has gone into a pipe cannot be taken back.
    if (!from?.isFile() || from.size < IN_PARTS_FROM_BYTES || (existing && !existing.isFile())) return false;

    const [ofInput, ofOthers] = [0, 1].map(() =>
      collectingJob((activity, fraction) => this.job.progress(activity, fraction)),
    );
    try {
      const others = new Map<Source, Table>();
      for (const source of steps.flatMap(sourcesOf)) others.set(source, await runSource(source, this.open, ofOthers));
      const context = { ...ofOthers, tableOf: (source: Source) => others.get(source)! };
      const parts = readCsvParts(input, read, ofInput, { maxMegabytes: this.settings.maxMegabytes });
      const chunks = csvInParts(parts, steps, delimitedOptions(to, write), context);
      this.stamps.set(input, stampOf(from));
      await writeAtomically(output, chunks, { expectedStamp: await this.stampAsRead(output) });
    } catch (error) {
      // Other errors come again from the whole file, and then with the right row numbers.
      const isFinal =
        error instanceof RowsmithError && ['FILE_NOT_CREATABLE', 'FILE_CHANGED', 'CANCELLED'].includes(error.code);
      if (isFinal || !(error instanceof NeedsWholeFile || error instanceof RowsmithError)) throw error;
      return false;
    }
    for (const notice of [...ofInput.notices, ...ofOthers.notices]) this.job.notice(notice);
    return true;
  }

  private locate(path: string): string | ByteSource {
    const { input, folder } = this.settings;
    // Recipes written on Windows may use backslashes.
    return path === GIVEN_INPUT && input !== undefined ? input : resolve(folder, path.replaceAll('\\', '/'));
  }

  private readonly open: Open = async (path, read) => {
    const source = this.locate(path);
    const { maxMegabytes } = this.settings;
    if (typeof source !== 'string') return readSheet(source, read, this.job, { maxMegabytes });
    const reading = await readCsvFile(source, read, this.job, { maxMegabytes });
    this.stamps.set(source, reading.stamp);
    return reading;
  };
}
