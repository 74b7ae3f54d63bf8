import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { mock } from 'node:test';
import { MOST_OVERWRITTEN_BYTES, writeAtomically } from '../../src/node/atomicWrite';
import { unfinishedSaveNotices } from '../../src/node/recoveryCopy';
import { currentStamp, isSameFile } from '../../src/node/stamp';
import { root, scratch } from '../support/files';

const OLD = `k,v\n${'old,1\n'.repeat(400_000)}`;
const NEW = `k,v\n${'new,2\n'.repeat(600_000)}`;
const COPY = 'a.csv.rowsmith-recovery';
const onUnix = process.platform === 'win32' ? it.skip : it;
const failure = (code) => Object.assign(new Error(code), { code });

describe('writing a file', () => {
  const files = scratch();
  const save = (text, settings = {}) => writeAtomically(files.path('a.csv'), [Buffer.from(text)], settings);
  const identity = () => fs.statSync(files.path('a.csv'), { bigint: true }).ino;
  const holds = (name, text) => assert.ok(files.read(name) === text, `${name} has other content`);
  beforeEach(() => files.write('a.csv', OLD));
  afterEach(() => mock.restoreAll());

  it('shows the new content under every hard link, be it longer, shorter, added to or large', async () => {
    fs.linkSync(files.path('a.csv'), files.path('b.csv'));
    for (const text of [NEW, '', 'x'.repeat(MOST_OVERWRITTEN_BYTES + 1), 'k\n']) {
      await save(text);
      holds('b.csv', text);
    }
    await save('1\n', { append: true });
    assert.deepEqual([files.read('b.csv'), files.list()], ['k\n1\n', ['a.csv', 'b.csv']]);
  });

  it('knows a hard link for the same file, and a copy for another', async () => {
    fs.linkSync(files.path('a.csv'), files.path('b.csv'));
    fs.cpSync(files.path('a.csv'), files.path('c.csv'), { preserveTimestamps: true });
    const isSame = (name) => isSameFile(files.path('a.csv'), files.path(name));
    assert.deepEqual([await isSame('b.csv'), await isSame('c.csv'), await isSame('none.csv')], [true, false, false]);
  });

  it('keeps the inode, which is what holds ACLs and extended attributes', async () => {
    const before = identity();
    await save(NEW);
    assert.equal(identity(), before);
  });

  it('writes a large result only once and keeps the mode, and adds to a large file in place', async () => {
    fs.chmodSync(files.path('a.csv'), 0o640);
    const [{ mode }, before] = [fs.statSync(files.path('a.csv')), identity()];
    const large = 'x'.repeat(MOST_OVERWRITTEN_BYTES + 1);
    await save(large);
    const after = identity();
    assert.notEqual(after, before);
    await save('y', { append: true });
    holds('a.csv', `${large}y`);
    assert.deepEqual([identity(), fs.statSync(files.path('a.csv')).mode, files.list()], [after, mode, ['a.csv']]);
  });

  it('overwrites a large file that cannot be replaced', async () => {
    const { rename } = fs.promises;
    mock.method(fs.promises, 'rename', (from, to) =>
      to.endsWith('a.csv') ? Promise.reject(failure('EBUSY')) : rename(from, to),
    );
    await save('x'.repeat(MOST_OVERWRITTEN_BYTES + 1));
    assert.deepEqual([fs.statSync(files.path('a.csv')).size, files.list()], [MOST_OVERWRITTEN_BYTES + 1, ['a.csv']]);
  });

  it('leaves the file alone for as long as the content may be read from it', async () => {
    const stamp = await currentStamp(files.path('a.csv'));
    async function* twice() {
      for (let time = 0; time < 2; time++) {
        yield fs.readFileSync(files.path('a.csv'));
        assert.equal(await currentStamp(files.path('a.csv')), stamp);
      }
    }
    await writeAtomically(files.path('a.csv'), twice(), { expectedStamp: stamp });
    holds('a.csv', OLD + OLD);
  });

  it('moves the time forward, even if the clock has not passed that of the last save', async () => {
    const ahead = Math.ceil(Date.now() / 1000) + 30;
    fs.utimesSync(files.path('a.csv'), ahead, ahead);
    await save(OLD.toUpperCase());
    assert.ok(fs.statSync(files.path('a.csv')).mtimeMs > 1000 * ahead);
  });

  it('does not mix saves that run at once', async () => {
    const texts = ['a', 'b', 'c', 'd'].map((letter, index) => letter.repeat(3_000_000 + index));
    await Promise.all(texts.map((text) => save(text)));
    assert.deepEqual([texts.includes(files.read('a.csv')), files.list()], [true, ['a.csv']]);
  });

  it('makes a reader wait for a save that is under way, and gives it no warning', async () => {
    let seen;
    const { writeSync } = fs;
    mock.method(fs, 'writeSync').mock.mockImplementationOnce((...args) => {
      seen = unfinishedSaveNotices(files.path('a.csv')).then((notices) => [notices, files.read('a.csv').length]);
      return writeSync(...args);
    });
    await save(NEW.repeat(5));
    assert.deepEqual(await seen, [[], 5 * NEW.length]);
  });

  describe('on a file system that cannot flush', () => {
    async function flushFails(code) {
      const file = await fs.promises.open(files.path('a.csv'));
      mock.method(Object.getPrototypeOf(file), 'datasync', () => Promise.reject(failure(code)));
      await file.close();
    }

    for (const code of ['EINVAL', 'ENOTSUP', 'EISDIR'])
      it(`saves in spite of ${code}`, async () => {
        await flushFails(code);
        await save(NEW);
        holds('a.csv', NEW);
      });

    it('stops if the disk itself has failed', async () => {
      await flushFails('EIO');
      await assert.rejects(save(NEW), /the disk or the network failed\. Nothing was changed/);
      holds('a.csv', OLD);
    });
  });

  describe('when the disk fills up', () => {
    function failsAtPiece(number) {
      mock.method(fs, 'writeSync').mock.mockImplementationOnce(() => assert.fail(failure('ENOSPC')), number);
    }

    it('gives the old file back if it could not grow', async () => {
      failsAtPiece(1);
      await assert.rejects(save(NEW), /the disk is full\. Nothing was changed/);
      holds('a.csv', OLD);
      assert.deepEqual(files.list(), ['a.csv']);
    });

    it('says where the whole copy is if old bytes are already gone', async () => {
      failsAtPiece(3);
      await assert.rejects(save(NEW), {
        code: 'FILE_NOT_CREATABLE',
        message: /only partly written: the disk is full\. The whole new content is in .*a\.csv\.rowsmith-recovery/,
      });
      holds(COPY, NEW);
    });
  });

  describe('when the runner ends in the middle of overwriting', () => {
    /** Runs the runner from new.csv to a.csv, and signals it after the third piece. */
    function interrupted(signal) {
      files.write('new.csv', NEW);
      files.write('r.json', '{ "version": 1 }');
      const script = `
        const fs = require('fs'), { writeSync } = fs;
        let pieces = 0;
        fs.writeSync = (...args) => {
          const written = writeSync(...args);
          if (++pieces === 3) process.kill(process.pid, '${signal}');
          return written;
        };
        process.argv.splice(1, 0, 'cli');
        require(${JSON.stringify(`${root}/dist/cli.js`)});`;
      node('-e', script, 'run', 'r.json', 'new.csv', '-o', 'a.csv');
    }
    const node = (...args) => spawnSync(process.execPath, args, { cwd: files.folder, encoding: 'utf8' });

    onUnix('finishes first after Ctrl-C', () => {
      interrupted('SIGINT');
      holds('a.csv', NEW);
      assert.deepEqual(files.list(), ['a.csv', 'new.csv', 'r.json']);
    });

    it('leaves a whole copy when killed, which reading tells of and saving spares', async () => {
      interrupted('SIGKILL');
      assert.ok(![OLD, NEW].includes(files.read('a.csv')));
      const { stderr } = node(`${root}/dist/cli.js`, 'run', 'r.json', 'a.csv', '-o', 'out.csv');
      assert.match(stderr, /A save of a\.csv did not finish.*a\.csv\.rowsmith-recovery/);
      await assert.rejects(save('k\n'), /an earlier save did not finish.*a\.csv\.rowsmith-recovery/);
      holds(COPY, NEW);
    });

    for (const [when, content] of [
      ['had not begun', ''],
      ['had reached its end', OLD],
    ])
      it(`removes the copy of a save that ${when}`, async () => {
        files.write(COPY, content);
        await save('k\n');
        assert.deepEqual([files.read('a.csv'), files.list()], ['k\n', ['a.csv']]);
      });
  });

  it('saves again and again under the longest name, deep in new folders', async () => {
    const path = files.path(`${'folder name/'.repeat(25)}${'n'.repeat(251)}.csv`);
    for (const text of ['a\n', 'b\n']) await writeAtomically(path, [Buffer.from(text)]);
    assert.equal(fs.readFileSync(path, 'utf8'), 'b\n');
  });
});
