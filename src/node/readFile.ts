import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import type { ReadOptions } from '../core/format/options';
import type { ReadSettings } from '../core/format/read/blocks';
import { prepended, type ByteSource } from '../core/format/read/byteSource';
import { readSheet, type Reading } from '../core/format/read/readSheet';
import type { Job } from '../core/job';
import { readError } from './fileErrors';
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

/** An open file. `checkUnchanged` is for when all is read: half of one version and half of another would be neither. */
async function openFile(
  path: string,
  settings: FileSettings,
): Promise<{ source: ByteSource; stamp: string; checkUnchanged(): Promise<void>; close(): Promise<void> }> {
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
  const file = await openFile(path, settings);
  try {
    const reading = await readSheet(file.source, options, job, settings);
    if (reading.isWhole) await file.checkUnchanged();
    return { ...reading, stamp: file.stamp };
  } catch (error) {
    throw readError(path, error);
  } finally {
    await file.close();
  }
}

/** What `convert` makes of a file, which is open for just as long as that takes. */
export async function* throughFile<T>(
  path: string,
  convert: (source: ByteSource) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const file = await openFile(path, {});
  try {
    yield* convert(file.source);
    await file.checkUnchanged();
  } finally {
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
