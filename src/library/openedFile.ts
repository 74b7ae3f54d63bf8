import { resolve } from 'node:path';
import { RowsmithError } from '../core/errors';
import type { ReadOptions } from '../core/format/options';
import type { Job, Notice } from '../core/job';
import { runStep, type Step } from '../core/steps';
import { Table } from '../core/table/table';
import { readCsvFile } from '../node/readFile';
import { currentStamp, isSameFile } from '../node/stamp';
import { writeTableFile, type FileOutput } from '../node/writeFile';
import { listeningJob } from './notices';
import type { Input } from './types';

/** A file as read, with the means to run steps on it and write the outcome. */
export class OpenedFile {
  private constructor(
    readonly path: string,
    readonly read: ReadOptions,
    readonly table: Table,
    readonly job: Job & { notices: Notice[] },
    private stamp: string | undefined,
  ) {}

  static async open({ path, hasHeader, firstRow, read: given = {}, onNotice }: Input): Promise<OpenedFile> {
    const read = { ...given, header: hasHeader ?? given.header ?? true, ...(firstRow !== undefined && { firstRow }) };
    const job = listeningJob(onNotice);
    const { sheet, notices, stamp } = await readCsvFile(path, read, job);
    notices.forEach(job.notice);
    return new OpenedFile(resolve(path), read, Table.of(sheet), job, stamp);
  }

  /** `other` is the table for the `with` of a step. */
  run(steps: readonly Step[], table = this.table, other = table): Table {
    return steps.reduce((result, step) => runStep(result, step, { ...this.job, tableOf: () => other }), table);
  }

  /** Writing over the file itself is refused if something else has changed it since it was read. */
  async write(table: Table, path = this.path, output: FileOutput = {}): Promise<void> {
    if (table.rowCount === 0) throw new RowsmithError('NOTHING_TO_WRITE', `There are no rows to write to ${path}.`);
    const isInPlace = await isSameFile(path, this.path);
    await writeTableFile(
      path,
      table,
      { ...output, ...(isInPlace && { expectedStamp: this.stamp, read: this.read }) },
      this.job,
    );
    if (isInPlace) this.stamp = await currentStamp(path);
  }
}
