import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { RowsmithError } from '../core/errors';

/** Changes whenever the file does. */
export function stampOf({ size, mtimeMs, ino }: Stats): string {
  return `${size}:${mtimeMs}:${ino}`;
}

/** Undefined if there is no such file. */
export async function currentStamp(path: string): Promise<string | undefined> {
  return stat(path).then(stampOf, () => undefined);
}

export function changedError(name: string, what: 'changed' | 'deleted'): RowsmithError {
  return new RowsmithError(
    'FILE_CHANGED',
    `${name} was ${what} by something else in the meantime, so nothing was done. Try again.`,
  );
}

/** Whether two paths lead to one file, as through a link. */
export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => realpath(path).catch(() => resolve(path))));
  return first === second;
}
