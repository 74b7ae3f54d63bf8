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

export async function readCsvFile(
  path: string,
  options: ReadOptions,
  job: Job,
  settings: FileSettings = {},
): Promise<FileReading> {
  const name = settings.name ?? basename(path);
  try {
    const file = await open(path);
    try {
      const before = await file.stat();
      const source: ByteSource = {
        name,
        path: settings.path ?? path,
        size: before.isFile() ? before.size : undefined,
        read: async (into) => (await file.read(into, 0, into.length, null)).bytesRead,
      };
      const reading = await readSheet(source, options, job, settings);
      const stamp = stampOf(before);
      // Half of one version and half of another would be neither.
      if (before.isFile() && reading.isWhole && stampOf(await file.stat()) !== stamp)
        throw changedError(name, 'changed');
      return { ...reading, stamp };
    } finally {
      await file.close();
    }
  } catch (error) {
    throw readError(path, error);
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
