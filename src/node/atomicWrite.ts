import { constants, rmSync, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Chunks } from '../core/format/write/writeCsv';
import { systemCode, writeError } from './fileErrors';
import { changedError, currentStamp } from './stamp';

export interface WriteSettings {
  /** Refuse if the file is no longer at this version. */
  expectedStamp?: string;
  /** Keep what the file holds, and add to its end. */
  append?: boolean;
  /** Told the temporary file's path, so that another thread can remove it if this one is killed. */
  onTemporary?(path: string): void;
}

const temporaries = new Set<string>();
let writesStarted = 0;

/** For a process that is about to end. */
export function removeTemporaries(): void {
  for (const path of temporaries) rmSync(path, { force: true });
}

/** Writes all or nothing: to a temporary file beside the real one, which then takes its place. */
export async function writeAtomically(
  path: string,
  chunks: Chunks | AsyncIterable<Uint8Array>,
  settings: WriteSettings = {},
): Promise<void> {
  let temporary: string | undefined;
  try {
    const existing = await fs.stat(path).catch(() => undefined);
    // A device or pipe, such as /dev/stdout, must not be replaced.
    if (existing && !existing.isFile()) return await writeChunks(await fs.open(path, 'w'), chunks, false);
    const target = await followLinks(path);
    if (existing) await refuseReadOnly(target, existing);
    await fs.mkdir(dirname(target), { recursive: true });
    await removeAbandoned(target);

    temporary = `${temporaryPrefix(target)}${process.pid}-${(writesStarted++).toString(36)}${Math.random().toString(36).slice(2, 8)}.tmp`;
    temporaries.add(temporary);
    settings.onTemporary?.(temporary);
    const appends = settings.append && existing;
    if (appends) await fs.copyFile(target, temporary, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    // Flushing matters only where a crash could otherwise take the old content too.
    await writeChunks(await fs.open(temporary, appends ? 'a' : 'wx', existing?.mode), chunks, existing !== undefined);
    if (existing) await copyPermissions(existing, temporary);

    if (settings.expectedStamp !== undefined) {
      const stamp = await currentStamp(target);
      if (stamp !== settings.expectedStamp)
        throw changedError(basename(path), stamp === undefined ? 'deleted' : 'changed');
    }
    await replace(temporary, target);
  } catch (error) {
    if (temporary) await fs.rm(temporary, { force: true }).catch(() => undefined);
    throw writeError(path, error);
  } finally {
    if (temporary) temporaries.delete(temporary);
  }
}

/** Makes each chunk while the one before it is being written. */
async function writeChunks(
  file: fs.FileHandle,
  chunks: Chunks | AsyncIterable<Uint8Array>,
  flush: boolean,
): Promise<void> {
  const writeAll = async (chunk: Uint8Array): Promise<void> => {
    for (let at = 0; at < chunk.length;) at += (await file.write(chunk, at)).bytesWritten;
  };
  let writing = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      await writing;
      writing = writeAll(chunk);
      // It is awaited later; this keeps a failure from counting as unhandled until then.
      writing.catch(() => undefined);
    }
    await writing;
    if (flush) await file.datasync();
  } finally {
    await writing.catch(() => undefined);
    await file.close();
  }
}

/** The file that a path means, even if a link points at one that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  try {
    return await fs.realpath(path);
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
    const link = await fs.readlink(path).catch(() => undefined);
    return link === undefined ? resolve(path) : followLinks(resolve(dirname(path), link));
  }
}

/** A rename needs no permission on the file itself, so the mark has to be honoured here. */
async function refuseReadOnly(path: string, { mode }: Stats): Promise<void> {
  if ((mode & 0o222) === 0) throw new Error('it is read-only');
  await fs.access(path, constants.W_OK);
}

async function copyPermissions({ mode, uid, gid }: Stats, path: string): Promise<void> {
  // Only some users may give a file away, and only some file systems have modes.
  await fs.chown(path, uid, gid).catch(() => undefined);
  await fs.chmod(path, mode).catch(() => undefined);
}

function temporaryPrefix(target: string): string {
  return join(dirname(target), `.${basename(target).slice(0, 50)}.rowsmith-`);
}

/** Removes what a killed process left of an earlier write to this file. */
async function removeAbandoned(target: string): Promise<void> {
  const prefix = basename(temporaryPrefix(target));
  for (const name of await fs.readdir(dirname(target)).catch(() => [])) {
    const owner = name.startsWith(prefix) ? /^(\d+)-\w+\.tmp$/.exec(name.slice(prefix.length)) : null;
    if (owner && !isRunning(Number(owner[1]))) await fs.rm(join(dirname(target), name), { force: true });
  }
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}

/** On Windows a virus scanner or indexer may hold either file for a moment. */
async function replace(from: string, to: string): Promise<void> {
  for (let wait = 20; ; wait *= 2) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      const mayPass = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error));
      if (!mayPass || wait > 1000) throw error;
      await sleep(wait);
    }
  }
}
