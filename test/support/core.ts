// Runs the core on files that exist only in memory.
import fc from 'fast-check';
import { render } from '../../src/core/format/export';
import { wholeRow } from '../../src/core/format/export/cells';
import { bytesSource } from '../../src/core/format/read/byteSource';
import { readSheet } from '../../src/core/format/read/readSheet';
import { inspect } from '../../src/core/inspect';
import { collectingJob, silentJob } from '../../src/core/job';
import { checkRecipe } from '../../src/core/recipe/check';
import { runSource } from '../../src/core/recipe/run';

export const latin1 = (text) => Buffer.from(text, 'latin1');
export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
/** table('a|b', '1|2') */
export const table = (...lines) => lines.map((line) => line.split('|'));

export const read = (content, options = {}, settings = {}) =>
  readSheet(bytesSource(Buffer.from(content), 'a.csv'), options, silentJob, settings);
export const inspected = async (content, options = {}) => inspect(await read(content, options), 'exact');

/** Runs steps on a.csv. `more` may hold b and c (the other files), read, write, to and the reader's settings. */
export async function run(a, steps = [], { read, write, to = 'csv', settings, ...others } = {}) {
  const job = collectingJob();
  const files = { a, ...others };
  const open = (path, options) => readSheet(bytesSource(Buffer.from(files[path[0]]), path), options, job, settings);
  const recipe = checkRecipe({ version: 1, path: 'a.csv', read, steps, write });
  const result = await runSource(recipe, open, job);
  const bytes = Buffer.concat(Array.from(await render(result, to, write, job), (chunk) => Buffer.from(chunk)));
  const rows = Array.from({ length: result.rowCount }, (_, row) => wholeRow(result, row));
  return {
    bytes,
    text: bytes.toString(),
    rows: result.hasHeader ? [result.names, ...rows] : rows,
    notices: job.notices.map(({ message }) => message).join('\n'),
    table: result,
  };
}

export const textOf = async (...args) => (await run(...args)).text;
export const rowsOf = async (...args) => (await run(...args)).rows;

export const b = { path: 'b.csv' };
export const sortBy = (column, more = {}) => [{ op: 'sort', by: [{ column, ...more }] }];
export const where = (column, is, values, more = {}) => [{ op: 'filter', where: [{ column, is, values, ...more }] }];

/** A property with a fixed seed. SEED and RUNS explore further. */
export const holds = (arbitraries, check, runs = 150) =>
  fc.assert(fc.asyncProperty(...arbitraries, check), {
    seed: Number(process.env.SEED ?? 20261220),
    numRuns: Number(process.env.RUNS ?? runs),
  });

export const textFrom = (parts, maxLength = 6) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((chosen) => chosen.join(''));
