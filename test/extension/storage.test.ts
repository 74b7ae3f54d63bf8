import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Storage } from '../../src/extension/storage';
import { scratch } from '../support/files';

describe("the extension's storage", () => {
  const files = scratch();

  it('sweeps away what an ended window left, half-written results too', async () => {
    const storage = new Storage(files.folder);
    const own = await storage.newFile();
    writeFileSync(own, '');
    const { pid } = spawnSync(process.execPath, ['--version']);
    for (const name of [`${pid}-copy`, `.${pid}-result.rowsmith-${pid}-0.tmp`]) files.write(name, '');
    await storage.sweep();
    assert.deepEqual(files.list(), [basename(own)]);
  });
});
