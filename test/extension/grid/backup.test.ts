import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bytesOfBackup, readBackup, writeBackup } from '../../../src/extension/grid/backup';
import { gridOn } from '../../support/gridEngine';

// The fixture stands for users' unsaved work. It must never be changed to suit the code.
const VERSION_1 = join(__dirname, 'backup-v1/backup.json');

describe("the grid's backups", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'rowsmith-'))));
  after(() => rmSync(folder, { recursive: true }));

  it('open a version 1 backup that uses every kind of edit', async () => {
    const { read, actions, savedActions, diskVersion } = await readBackup(VERSION_1);
    const grid = gridOn(readFileSync(bytesOfBackup(VERSION_1)), read);
    grid.history = { revision: 'restored', list: actions.flatMap(({ edits }) => edits) };
    const expected = 'name;length;note\r\nEve;;new\r\n"Ana";1,0;\r\nBjörn;2,0;\r\nBjörn;2,0;\r\n"Zoë; Jr";3,0;\r\n';
    assert.equal(await grid.saved('latin1'), expected);
    assert.deepEqual([savedActions, diskVersion], [1, '64:1700000000000:42']);
  });

  it('read back what was written, and outlive the copy they were made from', async () => {
    const [file, copy] = [join(folder, 'new/backup'), join(folder, 'copy')];
    const backup = await readBackup(VERSION_1);
    writeFileSync(copy, 'a,b\n');
    await writeBackup(file, backup, copy);
    rmSync(copy);
    assert.deepEqual(await readBackup(file), backup);
    assert.equal(readFileSync(bytesOfBackup(file), 'utf8'), 'a,b\n');
  });

  it('refuse a newer version and an unknown edit, saying where the work is', async () => {
    const file = join(folder, 'odd');
    writeFileSync(file, '{ "version": 2 }');
    await assert.rejects(readBackup(file), /newer Rowsmith.*odd/);
    writeFileSync(file, JSON.stringify({ version: 1, read: {}, actions: [{ label: '', edits: [{ op: 'melt' }] }] }));
    await assert.rejects(readBackup(file), /odd.*melt/s);
  });
});
