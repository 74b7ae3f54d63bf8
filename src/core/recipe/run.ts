import { cached } from '../arrays';
import type { ReadOptions } from '../format/options';
import type { Reading } from '../format/read/readSheet';
import type { Job } from '../job';
import { runStep, type Step } from '../steps';
import { Table } from '../table/table';
import { sourcesOf, type Source } from './recipe';

/** Reads the file that a recipe calls `path`. Each front has its own. */
export type Open = (path: string, read: ReadOptions) => Promise<Reading>;

/** The one way from a recipe to a table. */
export async function runSource(source: Source, open: Open, job: Job): Promise<Table> {
  const readings = new Map<string, Promise<Reading>>();
  const tableOf = async ({ path, read = {}, steps = [] }: Source): Promise<Table> => {
    const { sheet, notices } = await cached(readings, JSON.stringify([path, read]), () => open(path, read));
    notices.forEach((notice) => job.notice(notice));
    let table = Table.of(sheet);
    for (const step of steps) table = await applyStep(table, step, tableOf, job);
    return table;
  };
  return tableOf(source);
}

/** Runs one step, after getting the tables of the other files that it reads. */
export async function applyStep(
  table: Table,
  step: Step,
  tableOf: (source: Source) => Promise<Table>,
  job: Job,
): Promise<Table> {
  const others = new Map<Source, Table>();
  for (const source of sourcesOf(step)) others.set(source, await tableOf(source));
  return runStep(table, step, {
    notice: (notice) => job.notice(notice),
    progress: (activity, fraction) => job.progress(activity, fraction),
    tableOf: (source) => others.get(source)!,
  });
}
