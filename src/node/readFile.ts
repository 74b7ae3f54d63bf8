import { open } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import type { ReadOptions } from '../core/format/options';
import type { ReadSettings } from '../core/format/read/blocks';
import { prepended, type ByteSource } from '../core/format/read/byteSource';
import { readParts } from '../core/format/read/readParts';
import { readSheet, type Reading } from '../core/format/read/readSheet';
import type { Job } from '../core/job';
import type { Table } from '../core/table/table';
import { readError } from './fileErrors';
import { unfinishedSaveNotices } from './recoveryCopy';
import { ScanThread } from './scanThread';
import { blockingRead } from './scanThread/blockingRead';
import { changedError, stampOf } from './stamp';

export interface FileSettings extends ReadSettings {
  /** What messages and recipes call the file, if not by its own name and path. */
  name?: string;
  path?: string;
}

export interface FileReading extends Reading {
  /** The version of the file that was read. */
  stamp: string;
}

interface OpenFile {
  source: ByteSource;
  descriptor: number;
  stamp: string;
  /** For when all is read: half of one version and half of another would be neither. */
  checkUnchanged(): Promise<void>;
  close(): Promise<void>;
}

async function openFile(path: string, settings: FileSettings): Promise<OpenFile> {
  const name = settings.name ?? basename(path);
  const refuse = (error: unknown): never => {
    throw readError(path, error);
  };
  const file = await open(path).catch(refuse);
  const before = await file.stat();
  const stamp = stampOf(before);
  return {
    source: {
      name,
      path: settings.path ?? path,
      size: before.isFile() ? before.size : undefined,
      read: async (into) => (await file.read(into, 0, into.length, null).catch(refuse)).bytesRead,
    },
    descriptor: file.fd,
    stamp,
    async checkUnchanged() {
      if (before.isFile() && stampOf(await file.stat()) !== stamp) throw changedError(name, 'changed');
    },
    close: () => file.close(),
  };
}

export async function readCsvFile(
  path: string,
  options: ReadOptions,
  job: Job,
  settings: FileSettings = {},
): Promise<FileReading> {
  const unfinished = await unfinishedSaveNotices(path);
  const file = await openFile(path, settings);
  try {
    const reading = await readSheet(file.source, options, job, settings);
    if (reading.isWhole) await file.checkUnchanged();
    return { ...reading, notices: [...unfinished, ...reading.notices], stamp: file.stamp };
  } catch (error) {
    throw readError(path, error);
  } finally {
    await file.close();
  }
}

/** Below this, starting a thread takes longer than it saves. */
const SCAN_THREAD_FROM_BYTES = 256 * 2 ** 20;

/** A file as a series of small tables; see `readParts`. */
export async function* readCsvParts(
  path: string,
  options: ReadOptions,
  job: Job,
  settings: ReadSettings,
): AsyncGenerator<Table> {
  for (const notice of await unfinishedSaveNotices(path)) job.notice(notice);
  const file = await openFile(path, {});
  const { source, descriptor } = file;
  let thread: ScanThread | undefined;
  try {
    if ((source.size ?? 0) >= SCAN_THREAD_FROM_BYTES && availableParallelism() > 1) {
      thread = new ScanThread({ descriptor, name: source.name, options, settings });
      yield* readParts(
        { ...source, read: blockingRead(descriptor) },
        options,
        job,
        settings,
        thread.parts.bind(thread),
      );
    } else {
      yield* readParts(source, options, job, settings);
    }
    await file.checkUnchanged();
  } finally {
    await thread?.stop();
    await file.close();
  }
}

export function streamSource(stream: Readable, name: string): ByteSource {
  const chunks: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  const ended: ByteSource = { name, path: '-', read: async () => 0 };
  let current = ended;
  return {
    ...ended,
    async read(into) {
      for (;;) {
        const length = await current.read(into);
        if (length > 0) return length;
        const next = await chunks.next();
        if (next.done) return 0;
        current = prepended([next.value], ended);
      }
    },
  };
}
