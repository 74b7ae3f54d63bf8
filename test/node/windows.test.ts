import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import { writeAtomically } from '../../src/node/atomicWrite';
import { windowsNameFault } from '../../src/node/paths';
import { currentStamp, isSameFile, stampOf } from '../../src/node/stamp';
import { scratch } from '../support/files';

const save = (file, text, settings = {}) => writeAtomically(file, [Buffer.from(text)], settings);
const failure = (code) => Object.assign(new Error(code), { code });
/** libuv's flag for opening a file that nobody else may open. */
const UV_FS_O_EXLOCK = 0x10000000;

describe('names on Windows', () => {
  it('may be anything ordinary, on a drive or a share', () => {
    const paths = ['D:\\a.csv', '\\\\host\\c$\\a b.csv', '\\\\?\\C:\\a.csv', 'C:\\.a\\console.csv', 'C:\\com10.csv'];
    assert.deepEqual(paths.filter(windowsNameFault), []);
  });

  it('may not be those of devices, hold certain marks or end in a dot', () => {
    assert.match(windowsNameFault('C:\\data\\aux.sorted.csv'), /name AUX for a device/);
    assert.match(windowsNameFault('\\\\host\\share\\Con\\a.csv'), /name CON for a device/);
    assert.match(windowsNameFault('C:\\at 12:30.csv'), /does not allow : in a name/);
    assert.match(windowsNameFault('C:\\data.\\a.csv'), /end in a dot or a space/);
  });
});

(process.platform === 'win32' ? describe : describe.skip)('files on Windows', () => {
  const files = scratch();
  const hold = () => fs.openSync(files.path('a.csv'), fs.constants.O_RDWR | UV_FS_O_EXLOCK);
  beforeEach(() => files.write('a.csv', 'old'));
  afterEach(() => mock.restoreAll());

  for (const append of [false, true])
    it(`says that another program has the file open, when ${append ? 'appending' : 'replacing'}`, async () => {
      const excel = hold();
      await assert
        .rejects(save(files.path('a.csv'), 'new', { append }), {
          code: 'FILE_NOT_CREATABLE',
          message: /a\.csv cannot be written: another program has it open\. Nothing was changed/,
        })
        .finally(() => fs.closeSync(excel));
      assert.deepEqual([files.read('a.csv'), files.list()], ['old', ['a.csv']]);
    });

  it('says the same if it is opened in the meantime', async () => {
    let excel;
    function* chunks() {
      yield Buffer.from('new');
      excel = hold();
    }
    await assert
      .rejects(writeAtomically(files.path('a.csv'), chunks()), /another program has it open/)
      .finally(() => fs.closeSync(excel));
    assert.deepEqual([files.read('a.csv'), files.list()], ['old', ['a.csv']]);
  });

  it('waits for a program that holds the file for a moment', async () => {
    const scanner = hold();
    const { open } = fs.promises;
    mock
      .method(fs.promises, 'open')
      .mock.mockImplementationOnce((...args) => open(...args).finally(() => fs.closeSync(scanner)));
    await save(files.path('a.csv'), 'new');
    assert.equal(files.read('a.csv'), 'new');
  });

  it('writes to the root of a drive', async function () {
    const file = path.join(path.parse(files.folder).root, `${path.basename(files.folder)}.csv`);
    try {
      fs.writeFileSync(file, 'old');
    } catch {
      // Only an administrator may write to the root of the system's drive.
      this.skip();
    }
    // Wine lacks this refusal, which Node documents for Windows.
    mock.method(fs.promises, 'mkdir', () => Promise.reject(failure('EPERM')));
    try {
      await save(file, 'new');
      assert.equal(fs.readFileSync(file, 'utf8'), 'new');
    } finally {
      fs.rmSync(file);
    }
  });

  it('writes where Windows cannot give the real path, as on a RAM disk', async () => {
    mock.method(fs.promises, 'realpath', () => Promise.reject(failure('EISDIR')));
    await save(files.path('a.csv'), 'new');
    assert.equal(files.read('a.csv'), 'new');
  });

  it('sees no change in a file that only got another number, as on a share', async () => {
    const stats = fs.statSync(files.path('a.csv'));
    assert.equal(stampOf({ ...stats, ino: stats.ino + 2 ** 20 }), await currentStamp(files.path('a.csv')));
  });

  it('knows a file in any case of its drive letter and name, and keeps the case it has', async () => {
    assert.ok(await isSameFile(files.path('a.csv').toLowerCase(), files.path('a.csv').toUpperCase()));
    await save(files.path('A.CSV'), 'new');
    assert.deepEqual([files.read('a.csv'), files.list()], ['new', ['a.csv']]);
  });

  it('refuses a name that other programs could not open', async () => {
    await assert.rejects(save(files.path('con.csv'), 'new'), /keeps the name CON for a device/);
    await assert.rejects(save(files.path('at 12:30.csv'), 'new'), /does not allow : in a name/);
    assert.deepEqual(files.list(), ['a.csv']);
  });
});
