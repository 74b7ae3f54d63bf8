import { joinBytes } from '../core/arrays';
import { render } from '../core/format/export';
import { delimitedOptions, type OutputFormat } from '../core/format/export/formats';
import type { ReadOptions, WriteOptions } from '../core/format/options';
import { targetFor } from '../core/format/write/target';
import { collectingJob, type Job, type Notice } from '../core/job';
import type { Table } from '../core/table/table';
import { writeTableFile, type FileOutput } from '../node/writeFile';
import type { EngineJob } from './handler';
import type { Query } from './query';
import { checkUnchanged } from './tableCache';

export interface ResultSummary {
  rowCount: number;
  columnCount: number;
  notices: Notice[];
}

interface Rendering {
  query: Query;
  to?: OutputFormat;
  write?: WriteOptions;
}

/** Runs a query whose files are still as the user saw them, and gathers the notices of all that `finish` does. */
async function produce<T>(
  query: Query,
  job: EngineJob,
  finish: (table: Table, job: Job) => Promise<T>,
): Promise<T & ResultSummary> {
  for (const input of [query.input, ...(query.others ?? [])]) await checkUnchanged(input);
  const { table, notices } = await job.answer(query);
  const collector = collectingJob((activity, fraction) => job.progress(activity, fraction));
  notices.forEach(collector.notice);
  const result = await finish(table, collector);
  return { ...result, rowCount: table.rowCount, columnCount: table.columns.length, notices: collector.notices };
}

export const resultRequests = {
  /** The options that read a delimited result back as the table it is. */
  async readingOfResult({ query, to = 'csv', write }: Rendering, job: EngineJob): Promise<ReadOptions> {
    const { table, reading } = await job.answer(query);
    const { dialect, codec, hasHeader, decimal, dateOrder } = await targetFor(
      table.base.format,
      delimitedOptions(to, write),
    );
    const keepsLines = table.asides !== 'none';
    const { delimiter, quote, skipInitialSpace } = dialect;
    return {
      ...{ delimiter, quote, skipInitialSpace, decimal, dateOrder },
      // A detected escape is read more leniently than a declared one, so it is left to be detected again.
      ...(!dialect.escapesOnlyMarks && { escape: dialect.escape, doubleQuote: dialect.doubleQuote }),
      quoting: dialect.quoting === 'none' ? 'none' : undefined,
      encoding: codec.name,
      header: hasHeader && table.hasHeader,
      skipLines: keepsLines ? reading.skipLines : 0,
      comment: keepsLines ? query.input.read.comment : undefined,
      firstRow: keepsLines ? query.input.read.firstRow : undefined,
    };
  },

  /** The result's bytes, unless there are more than `mostBytes`. */
  renderSmall: (
    { query, to = 'csv', write, mostBytes }: Rendering & { mostBytes: number },
    job: EngineJob,
  ): Promise<ResultSummary & { bytes?: Uint8Array }> =>
    produce(query, job, async (table, collector) => {
      const parts: Uint8Array[] = [];
      let length = 0;
      for (const chunk of await render(table, to, write, collector)) {
        if ((length += chunk.length) > mostBytes) return {};
        parts.push(chunk.slice());
      }
      return { bytes: joinBytes(parts) };
    }),

  /** Writes the result to a file on this machine, all or nothing. */
  writeFile: (
    { query, file, ...output }: Rendering & Omit<FileOutput, 'onTemporary'> & { file: string },
    job: EngineJob,
  ): Promise<ResultSummary> =>
    produce(query, job, async (table, collector) => {
      await writeTableFile(file, table, { ...output, onTemporary: job.onTemporary }, collector);
      return {};
    }),
};
