import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { root, scratch } from '../support/files';

const MB = 2 ** 20;
const CLI = path.join(root, 'dist/cli.js');
const SORT = [{ op: 'sort', by: [{ column: 'v' }] }];
const TEXT = 'some text '.repeat(20);
const [TWO, ONE] = [2, 1].map((value) => `${TEXT},${value}\n`);
/** It is large enough to be sorted through scratch files. */
const LARGE = `k,v\n${(TWO + ONE).repeat(25_000)}`;
const SORTED = `k,v\n${ONE.repeat(25_000)}${TWO.repeat(25_000)}`;
const onUnix = process.platform === 'win32' ? it.skip : it;

describe('the runner on a large file', () => {
  const [files, temporary] = [scratch(), scratch()];
  const place = (folder = temporary.folder) => ({
    cwd: files.folder,
    env: { ...process.env, TMPDIR: folder, TEMP: folder },
  });
  const rowsmith = (args, folder) =>
    spawnSync(process.execPath, [CLI, 'run', 'r.json', ...args], { ...place(folder), encoding: 'utf8' });
  const recipe = (steps, write) => files.write('r.json', JSON.stringify({ version: 1, path: 'a.csv', steps, write }));
  const children = [];
  beforeEach(() => {
    recipe(SORT);
    files.write('a.csv', LARGE);
    files.write('out.csv', 'before');
  });
  afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

  function start(...args) {
    const child = spawn(process.execPath, [CLI, 'run', 'r.json', ...args], place());
    children.push(child);
    return { child, ended: once(child, 'exit').then(([status, signal]) => ({ status, signal })) };
  }

  /** Resolves once the runner has started to print. It cannot finish, since nobody reads on. */
  async function caughtPrinting() {
    const started = start();
    await once(started.child.stdout, 'readable');
    return started;
  }

  function changedNothing({ status, stderr }, message) {
    assert.match(stderr, message);
    assert.deepEqual(
      [status, files.read('out.csv'), files.list(), temporary.list()],
      [1, 'before', ['a.csv', 'out.csv', 'r.json'], []],
    );
  }

  it('leaves no scratch files after success or an error', () => {
    recipe(SORT, { encoding: 'windows-1252' });
    files.write('b.csv', `${LARGE}東,3\n`);
    const failed = rowsmith(['b.csv', '-o', 'out.csv']);
    fs.rmSync(files.path('b.csv'));
    changedNothing(failed, /Row 50,001/);
    rowsmith(['-o', 'out.csv']);
    assert.deepEqual([files.read('out.csv') === SORTED, temporary.list()], [true, []]);
  });

  onUnix('keeps its scratch files private, and removes them when interrupted', async () => {
    const { child, ended } = await caughtPrinting();
    const [folder, ...inside] = fs.readdirSync(temporary.folder, { recursive: true }).sort();
    const modeOf = (name) => fs.statSync(temporary.path(name)).mode & 0o777;
    assert.deepEqual([modeOf(folder), [...new Set(inside.map(modeOf))]], [0o700, [0o600]]);
    child.kill('SIGINT');
    assert.deepEqual([(await ended).signal, temporary.list()], ['SIGINT', []]);
  });

  it('removes the scratch files of a killed run at the next start, but not those of a live one', async () => {
    const { child, ended } = await caughtPrinting();
    files.write('b.csv', 'k,v\nx,1\n');
    rowsmith(['b.csv']);
    child.kill('SIGKILL');
    await ended;
    assert.equal(temporary.list().length, 1);
    rowsmith(['b.csv']);
    assert.deepEqual(temporary.list(), []);
  });

  it('says where scratch files could not be made', () => {
    const result = rowsmith(['-o', 'out.csv'], temporary.path('missing'));
    changedNothing(result, /^rowsmith: This needs temporary files in .*missing, but .*No file was changed/);
  });

  onUnix('says when there is no room for scratch files', () => {
    const script = `trap '' XFSZ; ulimit -f 500; "${process.execPath}" "${CLI}" run r.json -o out.csv`;
    changedNothing(spawnSync('bash', ['-c', script], { ...place(), encoding: 'utf8' }), /This needs temporary files/);
  });

  it('refuses a file over --max-size, and a --memory that is no size', () => {
    changedNothing(rowsmith(['-o', 'out.csv', '--max-size', '9']), /a\.csv.*size limit of 9 MB/);
    changedNothing(rowsmith(['-o', 'out.csv', '--memory', 'lots']), /--memory takes a number/);
    rowsmith(['-o', 'out.csv', '--max-size', '10', '--memory', '1']);
    assert.ok(files.read('out.csv') === SORTED);
  });

  it('filters and sorts a file that is larger than all the memory it takes', function () {
    this.timeout(180_000);
    const [copies, rows] = [24, LARGE.slice('k,v\n'.length)];
    for (let copy = 1; copy < copies; copy++) fs.appendFileSync(files.path('a.csv'), rows);
    const { size } = fs.statSync(files.path('a.csv'));
    const measured = ['--require', path.join(root, 'test/bench/peakMemory.cjs'), CLI];
    for (const steps of [[{ op: 'filter', where: [{ column: 'v', is: 'gt', values: [0] }] }], SORT]) {
      recipe(steps);
      const { output } = spawnSync(
        process.execPath,
        [...measured, 'run', 'r.json', '-o', 'out.csv', '--memory', '32'],
        {
          ...place(),
          stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
        },
      );
      const peak = 1024 * Number(output[3]);
      assert.equal(fs.statSync(files.path('out.csv')).size, size);
      assert.ok(peak > 0 && peak < 0.75 * size, `${steps[0].op} took ${peak / MB} MB for ${size / MB} MB.`);
    }
  });

  for (const [what, change, message] of [
    ['changes', (file) => fs.appendFileSync(file, ONE), /a\.csv.*changed/],
    ['vanishes', (file) => fs.rmSync(file), /a\.csv.*deleted/],
  ]) {
    it(`stops when its source ${what} between two passes`, async () => {
      // Many copies make sure that most reads are still to come when the first bytes are printed.
      recipe([{ op: 'concat', with: Array(10).fill({ path: 'a.csv' }) }]);
      const { child, ended } = await caughtPrinting();
      change(files.path('a.csv'));
      child.stdout.resume();
      assert.match(await text(child.stderr), message);
      assert.deepEqual([(await ended).status, temporary.list()], [1, []]);
    });
  }

  const RUNAWAY = '^(a+)+$';
  for (const step of [
    { op: 'filter', where: [{ column: 'k', is: 'matches', values: [RUNAWAY] }] },
    { op: 'clean', action: 'replace', find: RUNAWAY, value: '', regex: true },
  ]) {
    (process.platform === 'linux' ? it : it.skip)(`ends a runaway pattern in ${step.op} on Ctrl-C`, async () => {
      files.write('a.csv', `k,v\n${'a'.repeat(60)}b,1\n`);
      // The sort takes a sample of the step's rows, which must not run the pattern in the main thread either.
      recipe([step, { op: 'sort', by: [{ column: 'k' }] }]);
      const { child, ended } = start('-o', 'out.csv');
      // Only the pattern can use a whole second of processor time.
      const ticks = () => Number(fs.readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1].split(' ')[11]);
      while (ticks() < 100) await pause(50);
      child.kill('SIGINT');
      assert.deepEqual(
        [(await ended).signal, files.read('out.csv'), files.list(), temporary.list()],
        ['SIGINT', 'before', ['a.csv', 'out.csv', 'r.json'], []],
      );
    });
  }
});
