import { randomUUID } from 'node:crypto';
import { constants, copyFile, link, mkdir, open, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isRunning } from '../node/atomicWrite';
import { currentStamp, stampOf } from '../node/stamp';

/**
 * Private files: results without a place yet, and copies of files that are being edited.
 * Each name starts with a process id, so that the files of a process that has ended can be found.
 */
export class Storage {
  constructor(private readonly folder: string) {}

  async newFile(): Promise<string> {
    await mkdir(this.folder, { recursive: true });
    return join(this.folder, `${process.pid}-${randomUUID()}`);
  }

  /** Removes the files of windows that have closed. A backup has a link of its own to the one it needs. */
  async sweep(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      // The temporary file of a write has a dot before the name.
      if (!isRunning(parseInt(name.replace(/^\./, '')))) await discard(join(this.folder, name));
    }
  }
}

function copy(from: string, to: string): Promise<void> {
  return copyFile(from, to, constants.COPYFILE_FICLONE);
}

/** Copies the version of a file that has `stamp`, and resolves to whether it did. If not, `to` holds nothing of use. */
export async function copyVersion(
  from: string,
  stamp: string | undefined,
  to: string,
  copyByPath = copy,
): Promise<boolean> {
  // An open file stays readable when it is deleted or another takes its name, which is how most programs save.
  const original = await open(from);
  const isIntact = async (): Promise<boolean> => stampOf(await original.stat()) === stamp;
  try {
    if (!(await isIntact())) return false;
    const isCopied = await copyByPath(from, to).then(
      () => true,
      () => false,
    );
    if (isCopied && (await currentStamp(from)) === stamp) return true;
    if (!(await isIntact())) return false;
    await discard(to);
    await writeFile(to, original.createReadStream({ autoClose: false, highWaterMark: 2 ** 22 }));
    return await isIntact();
  } finally {
    await original.close();
  }
}

/** Makes a hard link, or else a copy. The file must never change afterwards. */
export function share(from: string, to: string): Promise<void> {
  return link(from, to).catch(() => copy(from, to));
}

/** A file that cannot be removed now goes in a later sweep. */
export async function discard(...files: string[]): Promise<void> {
  await Promise.allSettled(files.map((file) => rm(file, { force: true })));
}
