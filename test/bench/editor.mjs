// Measures the grid in a real VS Code, on Linux.
// Usage: node test/bench/editor.mjs [ROWS] [--file ORDERS.csv] [--memory MB]
// 10,000,000 rows are 1 GB. A file must have the columns of makeOrders.mjs; it is copied, and never changed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { packageExtension } from '../../scripts/package.mjs';
import { root, run } from '../../scripts/shell.mjs';
import { GRID_BY_DEFAULT, findGrid, isDirty, openGrid, wideRows } from '../support/grid.mjs';
import { launch, removeFolder, scratchFolder } from '../support/launch.mjs';
import { eventually } from '../support/workbench.mjs';
import { makeOrders } from './makeOrders.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { file: { type: 'string' }, memory: { type: 'string' } },
});
const MEMORY_MB = flags.memory && Number(flags.memory);
assert.ok(flags.memory === undefined || MEMORY_MB >= 16, '--memory takes a number of megabytes, from 16.');
const ORDERS = flags.file ?? makeOrders(Number(positionals[0] ?? 10_000_000)).orders;
/** Without the flag, it is the engine's default. */
const BUDGET =
  2 ** 20 * MEMORY_MB || Math.min(2 ** 31, Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / 4);
const RECIPES = {
  filter: { op: 'filter', where: [{ column: 'status', is: 'in', values: ['refunded'] }] },
  sort: { op: 'sort', by: [{ column: 'price', order: 'desc' }] },
};
const ROUNDS = 5;
const COMMAND_TURNS = 3;
const LONG = 180_000;
const PROGRESS = '.status-bar .progress:not([hidden])';
const [SMALL, LARGE, WIDE] = ['small.grid.csv', 'large.grid.csv', 'wide.grid.csv'];

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const ms = (time) => `${Math.round(time)} ms`;
const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
const ratio = (large, small) => `${ms(large)} against ${ms(small)}: ${(large / small).toFixed(2)}×`;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

packageExtension();
const folder = scratchFolder('editor-bench');
const probeVsix = path.join(folder, 'probe.vsix');
const vsce = [path.join(root, 'node_modules/@vscode/vsce/vsce'), 'package', '--no-dependencies', '--out', probeVsix];
run(process.execPath, [...vsce, '--allow-missing-repository', '--skip-license'], {
  cwd: path.join(root, 'test/bench/editorProbe'),
  stdio: 'pipe',
});
fs.copyFileSync(makeOrders(10).orders, path.join(folder, SMALL));
fs.copyFileSync(ORDERS, path.join(folder, LARGE));
const files = { [WIDE]: wideRows(2000, 2000), 'probe/stalls': '' };
const settings = { ...GRID_BY_DEFAULT, ...(MEMORY_MB && { 'rowsmith.memoryMB': MEMORY_MB }) };
const vs = await launch({ folder, files, extraVsix: [probeVsix], settings });
vs.page.setDefaultTimeout(LONG);

const hostFigure = (file, name) =>
  Number(new RegExp(`${name}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${vs.read('probe/pid')}/${file}`, 'utf8'))[1]);
const hostMemory = () => 1024 * hostFigure('status', 'VmRSS');
const peakMemory = () => 1024 * hostFigure('status', 'VmHWM');
const bytesRead = () => hostFigure('io', 'rchar');

async function windowMemory() {
  const browser = await vs.page.context().newCDPSession(vs.page);
  await browser.send('HeapProfiler.collectGarbage');
  return (await browser.send('Runtime.getHeapUsage')).usedSize;
}

const longest = { wait: 0, own: 0 };
const stallText = ({ wait, own }) => `stalled ${wait} ms; ${own} ms without the wait for a core`;

function report(what, figure) {
  const stalls = vs.read('probe/stalls').split('\n').filter(Boolean).map(JSON.parse);
  vs.write('probe/stalls', '');
  const most = (name) => Math.max(0, ...stalls.map((stall) => stall[name]));
  for (const name of ['wait', 'own']) longest[name] = Math.max(longest[name], most(name));
  console.log(
    what.padEnd(46) +
      figure.padEnd(54) +
      `peak ${megabytes(peakMemory())}`.padEnd(14) +
      (stalls.length ? stallText({ wait: most('wait'), own: most('own') }) : ''),
  );
}

async function open(name, firstCell = '1') {
  await vs.file(name).click();
  const grid = await findGrid(vs, name);
  await grid.showsCell(0, 0, firstCell);
  return grid;
}
const isWhole = (grid) => grid.says('.row-count', /^\d/, LONG);

/** In the file's own order, each order's id is its row's number. */
const isSorted = (grid) =>
  grid.frame.waitForFunction(() => {
    const ids = [...document.querySelectorAll('[role=gridcell][id$="-0"]:not(.pending)')];
    return ids.some(({ id, textContent }) => Number(id.split('-')[1]) + 1 !== Number(textContent));
  });

async function closeAll() {
  await vs.reset();
  await vs.page.waitForTimeout(1500);
}

/**
 * Jumps about as a dragged scroll bar does, and times each jump until no visible cell is blank.
 * With `whileShown`, a selector, it jumps only for as long as the page has such an element.
 */
function timeJumps(grid, whileShown = 'body') {
  return grid.frame.evaluate(async (whileShown) => {
    const viewport = document.querySelector('.slick-viewport-top.slick-viewport-right');
    const frame = () => new Promise(requestAnimationFrame);
    const isDrawn = (across, down) => {
      const { left, top } = viewport.getBoundingClientRect();
      const cell = document.elementFromPoint(left + across * viewport.clientWidth, top + down * viewport.clientHeight);
      return cell.closest('.slick-cell:not(.pending)');
    };
    const waits = [];
    for (let jump = 1; jump <= 100 && document.querySelector(whileShown); jump++) {
      const start = performance.now();
      viewport.scrollTo(
        (((jump * 37) % 101) / 101) * viewport.scrollWidth,
        (((jump * 59) % 101) / 101) * viewport.scrollHeight,
      );
      do await frame();
      while (!(isDrawn(0.02, 0.02) && isDrawn(0.8, 0.98)));
      waits.push(performance.now() - start);
    }
    viewport.scrollTo(0, 0);
    return waits;
  }, whileShown);
}

const waitsText = (waits) => `median ${ms(median(waits))}, worst ${ms(Math.max(...waits))}`;

async function scrollAbout(grid, label) {
  report(`Blank after a jump, ${label}`, waitsText(await timeJumps(grid)));
  report('  Script memory of the window afterwards', megabytes(await windowMemory()));
}

/** The grid shows progress only for work that takes a while, so work on a small file ends before the first jump. */
async function scrollDuring(grid, label, start, isDone) {
  await start();
  const done = isDone();
  const progress = grid.frame.locator(PROGRESS);
  await Promise.race([done, progress.waitFor().catch(() => undefined)]);
  const waits = await timeJumps(grid, PROGRESS);
  await done;
  report(
    `Blank after a jump, during ${label}`,
    waits.length ? `${waitsText(waits)}, of ${waits.length}` : 'it ended first',
  );
}

/** Both start from a file that they have not read, and write the result to a new file. */
async function timeCommandAndRunner(name) {
  const { op, ...args } = RECIPES[name];
  const [recipe, ofCommand, ofRunner] = ['rowsmith.json', 'command.out', 'runner.out'].map((end) => `${name}.${end}`);
  vs.write(recipe, JSON.stringify({ version: 1, path: LARGE, steps: [RECIPES[name]] }));
  const runner = [path.join(root, 'dist/cli.js'), 'run', vs.path(recipe), '-o', vs.path(ofRunner)];
  const memory = MEMORY_MB ? ['--memory', flags.memory] : [];
  const runnerTime = await timed(() => run(process.execPath, [...runner, ...memory], { stdio: 'pipe' }));

  const where = { uri: vs.path(LARGE), destination: 'newFile', target: vs.path(ofCommand) };
  vs.write('probe/command', JSON.stringify([`rowsmith.${op}`, { ...args, ...where }]));
  await vs.command('Probe: Time a Command');
  await eventually(() => vs.read('probe/outcome').endsWith('\n') || assert.fail('The command has not ended.'), LONG);
  const { time, error } = JSON.parse(vs.read('probe/outcome'));
  assert.equal(error, undefined);
  run('cmp', [vs.path(ofCommand), vs.path(ofRunner)], { stdio: 'pipe' });
  for (const file of [ofCommand, ofRunner, 'probe/outcome']) fs.rmSync(vs.path(file));
  await closeAll();
  return [time, runnerTime];
}

async function commandAgainstRunner(name) {
  const turns = [];
  for (let turn = 0; turn < COMMAND_TURNS; turn++) turns.push(await timeCommandAndRunner(name));
  report(`The ${name} command, against the runner`, ratio(...[0, 1].map((i) => median(turns.map((turn) => turn[i])))));
}

async function editTimes(grid) {
  await isWhole(grid);
  const times = [];
  for (let row = 0; row < ROUNDS; row++) {
    await grid.cell(row, 3).click();
    await grid.press('x');
    const marked = grid.frame.waitForFunction((id) => document.getElementById(id).dataset.mark, `cell-${row}-3`);
    times.push(await timed(() => Promise.all([marked, grid.press('Enter')])));
  }
  return median(times);
}

try {
  console.log(`${megabytes(fs.statSync(vs.path(LARGE)).size)}; ${os.availableParallelism()} × ${os.cpus()[0].model}\n`);
  const smallEdit = await editTimes(await openGrid(vs, SMALL));
  // Until now the host was starting its own extensions.
  vs.write('probe/stalls', '');
  report('Script memory of the window, 1 KB file', megabytes(await windowMemory()));
  await closeAll();
  const idleMemory = hostMemory();

  const firstRows = { [SMALL]: [], [LARGE]: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of [SMALL, LARGE]) {
      firstRows[name].push(await timed(() => open(name)));
      await closeAll();
    }
  }
  report('First rows, against a 1 KB file', ratio(median(firstRows[LARGE]), median(firstRows[SMALL])));

  for (const name of Object.keys(RECIPES)) await commandAgainstRunner(name);

  let grid;
  report('Whole file', ms(await timed(async () => isWhole((grid = await open(LARGE))))));
  report('Extension host memory, before and while open', `${megabytes(idleMemory)}, ${megabytes(hostMemory())}`);

  await scrollDuring(
    grid,
    'a sort',
    () => grid.contextMenu(grid.header('note'), 'Sort Ascending'),
    () => isSorted(grid),
  );
  await grid.cell(0, 1).click();
  await scrollDuring(
    grid,
    'a profile',
    () => grid.button('Column Profile').click(),
    () => grid.frame.locator('.side-panel .body[aria-busy=false] > *').first().waitFor(),
  );
  await grid.button('Close Panel').click();
  // The figures below are of a file that has only been read.
  await closeAll();
  await isWhole((grid = await open(LARGE)));

  const sort = async () => {
    await grid.contextMenu(grid.header('price'), 'Sort Descending');
    await grid.showsCell(0, 7, /^4999/, LONG);
  };
  report('Sort by price', ms(await timed(sort)));
  await scrollAbout(grid, 'sorted');

  const readBefore = bytesRead();
  await grid.cell(0, 5).click();
  await vs.command('CSV: Filter Rows…');
  await vs.row('status').click();
  await vs.row('refunded').waitFor();
  await vs.page.keyboard.press('Escape');
  report('Read from disk by a second command', megabytes(bytesRead() - readBefore));

  await grid.cell(0, 7).click();
  report(
    'Profile price',
    ms(
      await timed(() =>
        grid
          .button('Column Profile')
          .click()
          .then(() => grid.frame.locator('.histogram').waitFor()),
      ),
    ),
  );
  await grid.button('Close Panel').click();
  await grid.press('Mod+f');
  report(
    'Find "urgent"',
    ms(
      await timed(() => vs.page.keyboard.insertText('urgent').then(() => grid.says('.find-bar .count', / of /, LONG))),
    ),
  );
  await grid.press('Escape');

  report('Edit a cell, against a 1 KB file', ratio(await editTimes(grid), smallEdit));
  const save = async () => {
    await grid.press('Mod+s');
    await eventually(() => isDirty(vs, LARGE, false), LONG);
  };
  report('Save', ms(await timed(save)));
  await vs.page.waitForTimeout(1000);
  const readSinceSave = bytesRead();
  await vs.page.waitForTimeout(10_000);
  report('Read from disk in the ten seconds after', megabytes(bytesRead() - readSinceSave));
  await grid.header('sku').click();
  const isCancelled = await grid
    .button('Cancel')
    .click({ timeout: 3000 })
    .then(
      () => true,
      () => false,
    );
  const stepsAreBack = () => grid.showsSteps(['Sort by price descending']);
  report('Cancel a sort', isCancelled ? ms(await timed(stepsAreBack)) : 'it ended first');
  await isWhole(grid);
  await isWhole(await open(SMALL));
  await vs.tab(LARGE).click({ button: 'middle' });
  await eventually(() => assert.ok(hostMemory() < idleMemory + 100e6), 10_000).catch(() => undefined);
  await vs.page.waitForTimeout(1000);
  report('Host memory after closing, a small file open', megabytes(hostMemory()));

  report('Open 2,000 columns', ms(await timed(async () => isWhole((grid = await open(WIDE, '0'))))));
  await scrollAbout(grid, '2,000 columns');
  report('Peak host memory, idle host, budget', [peakMemory(), idleMemory, BUDGET].map(megabytes).join(', '));
  report('Longest stall of the extension host', stallText(longest));
} finally {
  await vs.screenshot('editor-bench.png');
  await vs.close();
  removeFolder(folder);
}
