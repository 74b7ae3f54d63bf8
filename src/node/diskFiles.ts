import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { cached } from '../core/arrays';
import { RowsmithError } from '../core/errors';
import type { Files, Storage } from '../core/execute/platform';
import { changedError, readError, reasonOf, systemCode } from '../core/fileErrors';
import { stampOf } from './stamp';

interface OpenFile {
  descriptor: number;
  size?: number;
}

/** One thread's access to files. A user's file is open only during a read, since on Windows that blocks other programs. */
export class DiskFiles implements Files {
  private readonly open = { r: new Map<string, OpenFile>(), a: new Map<string, OpenFile>() };

  read(storage: Exclude<Storage, { bytes: Uint8Array }>, position: number, into: Uint8Array): void {
    if ('file' in storage) return readUsersFile(storage, position, into);
    try {
      if (fill(this.scratchFile(storage.scratch, 'r').descriptor, storage.offset + position, into) < into.length)
        throw new Error('one has been cut short');
    } catch (error) {
      throw scratchError(storage.scratch, systemCode(error) === 'ENOENT' ? new Error('one has been removed') : error);
    }
  }

  append(scratch: string, bytes: Uint8Array): number {
    try {
      const file = this.scratchFile(scratch, 'a');
      const offset = (file.size ??= fstatSync(file.descriptor).size);
      for (let at = 0; at < bytes.length;) at += writeSync(file.descriptor, bytes, at);
      file.size += bytes.length;
      return offset;
    } catch (error) {
      throw scratchError(scratch, error);
    }
  }

  close(): void {
    for (const files of Object.values(this.open)) {
      for (const { descriptor } of files.values()) closeSync(descriptor);
      files.clear();
    }
  }

  private scratchFile(path: string, flag: 'r' | 'a'): OpenFile {
    return cached(this.open[flag], path, () => ({ descriptor: openSync(path, flag, 0o600) }));
  }
}

function fill(descriptor: number, position: number, into: Uint8Array): number {
  let filled = 0;
  for (let length = 1; length > 0 && filled < into.length; filled += length)
    length = readSync(descriptor, into, filled, into.length - filled, position + filled);
  return filled;
}

function readUsersFile(
  { file, stamp, name }: { file: string; stamp: string; name: string },
  position: number,
  into: Uint8Array,
): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    // The stamp is taken after the read, so that a change during it shows too.
    if (fill(descriptor, position, into) < into.length || stampOf(fstatSync(descriptor)) !== stamp)
      throw changedError(name, 'changed');
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? changedError(name, 'deleted') : readError(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** `path` is that of a file in the scratch folder. */
export function scratchError(path: string, error: unknown): RowsmithError {
  const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
  return new RowsmithError(
    'SCRATCH_FAILED',
    `This needs temporary files in ${dirname(dirname(path))}, but ${reasonOf(error)}. No file was changed. ` +
      `Make room there, or set ${variable} to another folder.`,
  );
}
