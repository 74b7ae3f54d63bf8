import { RowsmithError } from '../core/errors';
import { bytesSource } from '../core/format/read/byteSource';
import { readSheet, type Reading } from '../core/format/read/readSheet';
import { collectingJob, type Job, type Notice } from '../core/job';
import type { Source } from '../core/recipe/recipe';
import { applyStep } from '../core/recipe/run';
import { Table } from '../core/table/table';
import { readCsvFile } from '../node/readFile';
import { changedError, currentStamp } from '../node/stamp';
import { withEdits } from './grid/requests';
import type { Input, Query } from './query';

export interface Answer {
  table: Table;
  /** The first input as read, before edits and steps. */
  reading: Reading;
  /** From reading every input, and from the steps. */
  notices: Notice[];
}

interface Loading {
  path: string;
  reading: Promise<Reading>;
  /** The requests that wait for it. It is given up only when all are cancelled. */
  waiting: Set<Job>;
  /** Its size, once it is read. */
  bytes: number;
}

/** A head and the whole file, in the current version or the current read options, and one more. */
const READINGS_PER_FILE = 3;
const LARGE_BYTES = 100 * 2 ** 20;
const FEW_BYTES = 16 * 2 ** 20;
const MOST_ANSWERS = 16;

/** Keeps files as read and the tables made from them, so that asking again costs nothing. */
export class TableCache {
  private readonly loadings = new Map<string, Loading>();
  private readonly answers = new Map<string, { paths: string[]; answer: Answer }>();
  private bytesForgotten = 0;

  async answer({ input, steps, others = [] }: Query, job: Job): Promise<Answer> {
    const inputs = steps.some((step) => 'with' in step) ? [input, ...others] : [input];
    const key = JSON.stringify([inputs.map((one) => [readingKey(one), one.edits?.revision]), steps]);
    const answer = this.answers.get(key)?.answer ?? (await this.work({ input, steps, others }, job));
    this.answers.delete(key);
    this.answers.set(key, { paths: inputs.map(({ path }) => path), answer });
    for (const old of [...this.answers.keys()].slice(0, -MOST_ANSWERS)) this.answers.delete(old);
    return answer;
  }

  /** The input's reading if someone else has asked for it. Waiting here neither starts one nor keeps one going. */
  async alreadyRead(input: Input): Promise<Reading | undefined> {
    return this.loadings.get(readingKey(input))?.reading.catch(() => undefined);
  }

  /** Forgets every file but these. Returns whether it has let go of more than it still holds. */
  keepOnly(paths: readonly string[]): boolean {
    for (const [key, { path, bytes }] of this.loadings) {
      if (paths.includes(path)) continue;
      this.bytesForgotten += bytes;
      this.loadings.delete(key);
    }
    this.dropAnswers((path) => !paths.includes(path));
    const held = [...this.loadings.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    return this.loadings.size === 0 || this.bytesForgotten > Math.max(held, FEW_BYTES);
  }

  private dropAnswers(isStale: (path: string) => boolean): void {
    for (const [key, { paths }] of this.answers) if (paths.some(isStale)) this.answers.delete(key);
  }

  private async work({ input, steps, others = [] }: Query, job: Job): Promise<Answer> {
    const step = steps.at(-1);
    if (!step) {
      const reading = await this.read(input, job);
      const table = Table.of(reading.sheet);
      return { reading, notices: reading.notices, table: input.edits ? withEdits(table, input.edits, job) : table };
    }
    const before = await this.answer({ input, steps: steps.slice(0, -1), others }, job);
    const collector = collectingJob((activity, fraction) => job.progress(activity, fraction));
    before.notices.forEach(collector.notice);
    const tableOf = async ({ path, read, steps = [] }: Source): Promise<Table> => {
      const other = others.find((one) => one.path === path);
      if (!other) throw new RowsmithError('FILE_NOT_FOUND', `${path} was not among the inputs.`);
      const answer = await this.answer({ input: { ...other, read: { ...other.read, ...read } }, steps, others }, job);
      answer.notices.forEach(collector.notice);
      return answer.table;
    };
    return { ...before, table: await applyStep(before.table, step, tableOf, collector), notices: collector.notices };
  }

  private async read(input: Input, job: Job): Promise<Reading> {
    const key = readingKey(input);
    const loading = this.loadings.get(key) ?? this.startLoading(key, input);
    loading.waiting.add(job);
    try {
      return await loading.reading;
    } catch (error) {
      if (this.loadings.get(key) === loading) this.loadings.delete(key);
      if (!(error instanceof RowsmithError) || error.code !== 'CANCELLED') throw error;
    } finally {
      loading.waiting.delete(job);
    }
    // Throws if this request was cancelled too; otherwise it only came just as the others left.
    job.progress(`Reading ${input.name}`);
    return this.read(input, job);
  }

  private startLoading(key: string, input: Input): Loading {
    const waiting = new Set<Job>();
    const progress: Job['progress'] = (activity, fraction) => {
      for (const job of waiting) {
        try {
          job.progress(activity, fraction);
        } catch (error) {
          waiting.delete(job);
          if (waiting.size === 0) throw error;
        }
      }
    };
    const loading = { path: input.path, waiting, bytes: 0, reading: readInput(input, collectingJob(progress)) };
    this.loadings.set(key, loading);
    loading.reading.then(
      ({ sheet }) => {
        loading.bytes = sheet.byteLength;
        this.forgetOlder(loading, loading.bytes > LARGE_BYTES ? 1 : READINGS_PER_FILE);
      },
      () => undefined,
    );
    return loading;
  }

  /** Keeps the newest `count` readings of a file, up to and including `newest`. */
  private forgetOlder(newest: Loading, count: number): void {
    const ofFile = [...this.loadings].filter(([, { path }]) => path === newest.path);
    const older = ofFile.slice(0, Math.max(0, ofFile.findIndex(([, loading]) => loading === newest) + 1 - count));
    for (const [key] of older) this.loadings.delete(key);
    if (older.length > 0) this.dropAnswers((path) => path === newest.path);
  }
}

function readingKey({ path, version, read, headOnly }: Input): string {
  const options = Object.entries(read)
    .filter(([, value]) => value !== undefined)
    .sort();
  return JSON.stringify([path, version, options, headOnly ?? false]);
}

async function readInput({ content, name, path, read, headOnly, maxMegabytes }: Input, job: Job): Promise<Reading> {
  if ('bytes' in content)
    return readSheet(bytesSource(content.bytes, name, path), read, job, { headOnly, maxMegabytes });
  await checkUnchanged({ content, name });
  return readCsvFile(content.file, read, job, { name, path, headOnly, maxMegabytes });
}

export async function checkUnchanged({ content, name }: Pick<Input, 'content' | 'name'>): Promise<void> {
  if ('bytes' in content || content.stamp === undefined) return;
  const stamp = await currentStamp(content.file);
  if (stamp !== content.stamp) throw changedError(name, stamp === undefined ? 'deleted' : 'changed');
}
