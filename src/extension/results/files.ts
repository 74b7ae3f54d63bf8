import { readFile, writeFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { RowsmithError } from '../../core/errors';
import type { ResultSummary } from '../../engine/resultRequests';
import { changedError } from '../../node/stamp';
import type { RequestOptions } from '../engineClient';
import { exists, nameOf } from '../inputs/tabs';
import type { Services } from '../services';
import { discard } from '../storage';
import type { Plan } from './plan';

export interface WriteSettings extends RequestOptions {
  append?: boolean;
  /** Refuse unless the target is still at this `Input.version`. */
  expectedVersion?: string;
}

/** Writes a result to any file system. A local file is replaced atomically; others get the finished bytes in one call. */
export async function writeResult(
  services: Services,
  { query, to, write }: Pick<Plan, 'query' | 'to' | 'write'>,
  target: vscode.Uri,
  settings: WriteSettings = {},
): Promise<ResultSummary> {
  const { append, expectedVersion } = settings;
  const request = { query, to, write, append, read: append ? services.readChoices.optionsFor(target) : undefined };
  if (target.scheme === 'file') {
    return services.engine.request(
      'writeFile',
      { ...request, file: target.fsPath, expectedStamp: expectedVersion },
      settings,
    );
  }
  const { fs } = vscode.workspace;
  if (!fs.isWritableFileSystem(target.scheme)) {
    throw new RowsmithError('FILE_NOT_CREATABLE', `${nameOf(target)} cannot be written: its file system is read-only.`);
  }
  const file = await services.storage.newFile();
  try {
    if (append && (await exists(target))) await writeFile(file, await fs.readFile(target));
    const summary = await services.engine.request('writeFile', { ...request, file }, settings);
    if (expectedVersion !== undefined && (await services.inputs.saved(target)).version !== expectedVersion) {
      throw changedError(nameOf(target), 'changed');
    }
    await fs.writeFile(target, await readFile(file));
    return summary;
  } finally {
    await discard(file);
  }
}
