import { setTimeout as sleep } from 'node:timers/promises';
import { explained, messageOf, RowsmithError } from '../core/errors';
import { WrongGuess } from '../core/execute/plan';

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'part of its path is a file, not a folder',
  ENOENT: 'its folder does not exist',
  ENAMETOOLONG: 'its name is too long',
  EBUSY: 'another program has it open',
  EIO: 'the disk or the network failed',
  ELOOP: 'its symbolic links form a loop',
};

export function systemCode(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

export function reasonOf(error: unknown): string {
  return REASONS[systemCode(error)] ?? messageOf(error);
}

export function readError(path: string, error: unknown): RowsmithError {
  if (error instanceof RowsmithError) return error;
  if (['ENOENT', 'ENOTDIR'].includes(systemCode(error)))
    return new RowsmithError('FILE_NOT_FOUND', `${path} does not exist.`);
  if (error instanceof RangeError)
    return new RowsmithError('LIMIT_EXCEEDED', `There is not enough memory to read ${path}.`);
  return new RowsmithError('FILE_NOT_READABLE', `${path} cannot be read: ${reasonOf(error)}.`);
}

export function writeError(path: string, error: unknown): Error {
  if (error instanceof RowsmithError || error instanceof WrongGuess) return error;
  if (error instanceof RangeError) return explained(error) as Error;
  return new RowsmithError('FILE_NOT_CREATABLE', `${path} cannot be written: ${reasonOf(error)}. Nothing was changed.`);
}

/** Tries for over a second, since on Windows a virus scanner or indexer may hold any file for a moment. */
export async function whenFree<T>(attempt: () => Promise<T>): Promise<T> {
  for (let wait = 20; ; wait *= 2) {
    try {
      return await attempt();
    } catch (error) {
      const mayPass = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error));
      if (!mayPass || wait > 1000) throw error;
      await sleep(wait);
    }
  }
}
