// The packaged extension in the browser's extension host, where there is no Node and no shared memory.
import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { launchWithProbe } from '../support/browserHost.mjs';
import { cancelRunawayFilter, findGrid, FRUIT, GRID_BY_DEFAULT, isDirty, openGrid } from '../support/grid.mjs';
import { SALES } from '../support/prompts.mjs';
import { closeSharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes, eventually } from '../support/workbench.mjs';

const rowsOf = (...lines) => lines.map((line) => line.split('|'));

describe('in a browser', () => {
  let vs;
  const shot = (name) => process.env.SCREENSHOTS && vs.screenshot(`browser ${name}.png`);

  before(async function () {
    // code-server does not run on Windows.
    if (process.platform === 'win32') this.skip();
    this.timeout(600_000);
    await closeSharedVSCode();
    vs = await launchWithProbe({ settings: GRID_BY_DEFAULT });
    assert.deepEqual(await vs.probe('host'), { isBrowser: true, seesRowsmith: true });
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed') await vs.screenshot(`failed ${this.currentTest.title.slice(0, 30)}.png`);
    await vs.reset();
  });
  after(() => vs?.close());

  it('filters, sorts, merges and joins in one tab, and saves the result', async () => {
    vs.write('notes.csv', 'note\nfirst\nsecond\n');
    vs.write('lands.csv', 'city,land\nOslo,NO\nRome,IT\n');
    vs.write('sales.csv', SALES);
    await vs.open('sales.csv');
    await vs.command('CSV: Filter Rows…');
    await vs.pick('(1/2)', 'city');
    await vs.pick('(2/2)', 'Oslo');
    const grid = await findGrid(vs, 'sales.result.csv');
    await grid.showsColumn(0, ['1', '3']);
    await vs.command('CSV: Sort…');
    await vs.pick('(1/2)', 'id');
    await vs.pick('(2/2)', 'Descending');
    await grid.showsColumn(0, ['3', '1']);
    await vs.command('CSV: Merge Side by Side…');
    await vs.type('(1/2)', 'notes');
    await vs.pick('(2/2)', 'Merge');
    await grid.showsColumn(3, ['first', 'second']);
    await vs.command('CSV: Join by Key…');
    await vs.type('(1/3)', 'lands');
    await vs.pick('(2/3)', 'city');
    await vs.pick('(3/3)', 'Only rows that match');
    await grid.shows(rowsOf('3|Oslo||first|NO', '1|Oslo|10|second|NO'));
    await shot('steps');
    await grid.click(0, 0);
    await grid.press('Mod+s');
    await vs.chooseFile('oslo.csv');
    await becomes(() => vs.read('oslo.csv'), 'id,city,qty,note,land\n3,Oslo,,first,NO\n1,Oslo,10,second,NO\n');
  });

  it('reads and writes each format, a code page, the parts of a split and a glob, on a virtual file system', async () => {
    const text = 'город,число\nМосква столица,13\nНовосибирск,2\nНижний Новгород,1\n';
    vs.write('russian.csv', iconv.encode(text, 'windows-1251'));
    const run = (name, args) => ['command', `rowsmith.${name}`, args];
    const recipe = (name, steps, more) => ['put', name, JSON.stringify({ version: 1, steps, ...more })];
    const formats = ['xlsx', 'parquet', 'json', 'jsonl'];
    await vs.probe(
      'each',
      ['put', '/sales.csv', SALES],
      recipe('/copy.rowsmith.json', []),
      ...formats.map((to) => run('export', { uri: 'frozen:/sales.csv', to, target: `memory:/sales.${to}` })),
      run('runRecipe', {
        recipe: 'frozen:/copy.rowsmith.json',
        inputs: ['frozen:/sales.csv'],
        target: 'memory:/sales.gz',
      }),
      ...[...formats, 'gz'].map((from) =>
        run('sort', { uri: `frozen:/sales.${from}`, column: 'id', order: 'asc', target: `memory:/${from}.csv` }),
      ),
      run('splitIntoFiles', { uri: 'memory:/sales.csv', rows: 3, target: 'memory:/parts' }),
      recipe('/all.rowsmith.json', [{ op: 'addColumn', name: 'n', formula: 'TEXT([id], "0.0")' }], {
        path: './parts/*.csv',
      }),
      run('runRecipe', { recipe: 'frozen:/all.rowsmith.json', target: 'memory:/all.csv' }),
      run('sort', { uri: 'russian.csv', column: 'число', order: 'asc', target: 'sorted.csv' }),
    );
    const texts = await vs.probe('each', ...[...formats, 'gz', 'all'].map((name) => ['text', `/${name}.csv`]));
    assert.equal(texts.pop(), 'id,city,qty,n\n1,Oslo,10,1.0\n2,Lima,9,2.0\n3,Oslo,,3.0\n4,Rome,200,4.0\n');
    assert.deepEqual(texts, Array(5).fill(SALES));
    const sorted = 'город,число\nНижний Новгород,1\nНовосибирск,2\nМосква столица,13\n';
    assert.deepEqual(vs.read('sorted.csv', null), iconv.encode(sorted, 'windows-1251'));
  });

  it('keeps edits and their Undo through a reload, and saves every other byte as it was', async () => {
    const original = 'name,price\r\n"apple",1.20\npear,2\r\n';
    let grid = await openGrid(vs, 'edit.grid.csv', original);
    await grid.type(1, 0, 'quince');
    await vs.backedUp(/quince/);
    await grid.type(1, 1, '33');
    await vs.backedUp(/"33"/);
    await vs.reload();
    grid = await findGrid(vs, 'edit.grid.csv');
    await grid.shows(rowsOf('apple|1.20', 'quince|33'));
    await shot('restored');
    await grid.click(0, 0);
    await grid.press('Mod+z');
    await grid.showsCell(1, 1, '2');
    await grid.press('Mod+s');
    await isDirty(vs, 'edit.grid.csv', false);
    assert.equal(vs.read('edit.grid.csv'), original.replace('pear', 'quince'));
  });

  it('stops a runaway pattern on Cancel, and goes on working', async () => {
    const grid = await cancelRunawayFilter(vs);
    await grid.showsSteps([]);
    await grid.contextMenu(grid.header('n'), 'Sort Descending');
    await grid.showsColumn(1, ['2', '1']);
  });

  it('sorts a large file in threads, and leaves no scratch files after a closed table or window', async () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => `${i + 1},${'some text '.repeat(9)}\n`);
    const sortedInScratch = async (grid) => {
      await grid.showsCell(0, 0, '100000');
      return eventually(async () => Object.entries(await vs.scratchFolders()).find(([, size]) => size > 0)[0]);
    };
    const grid = await openGrid(vs, 'large.grid.csv', `id,text\n${rows.join('')}`);
    await grid.contextMenu(grid.header('id'), 'Sort Descending');
    await sortedInScratch(grid);
    await vs.probe('command', 'rowsmith.sort', {
      uri: 'large.grid.csv',
      column: 'id',
      order: 'desc',
      target: 'large.txt',
    });
    assert.ok(vs.read('large.txt') === `id,text\n${rows.toReversed().join('')}`);
    await vs.reset();
    await becomes(vs.scratchFolders, {});
  });

  it('shows a file of a read-only file system, and refuses to change it', async () => {
    await vs.probe('put', '/fruit.csv', FRUIT);
    await vs.probe('openGrid', 'frozen:/fruit.csv');
    const grid = await findGrid(vs, 'fruit.csv');
    await grid.type(0, 0, 'x');
    await shot('read-only');
    await grid.contextMenu(grid.header('price'), 'Sort Descending');
    await grid.showsColumn(0, ['cherry', 'date', 'pear', 'apple', 'lime']);
    const sort = { uri: 'frozen:/fruit.csv', column: 'price', order: 'asc' };
    await assert.rejects(vs.probe('command', 'rowsmith.sort', { ...sort, target: 'frozen:/new.csv' }), /read-only/);
    await vs.probe('command', 'rowsmith.sort', { ...sort, target: 'memory:/new.csv' });
    assert.match(await vs.probe('text', '/new.csv'), /^name,kind,price\nlime,.*\napple,/);
  });

  it('refuses a file past the size limit without reading it', async () => {
    await vs.probe('put', '/huge.csv', FRUIT, 300 * 2 ** 20);
    await vs.probe('openGrid', 'frozen:/huge.csv');
    const page = await vs.webview('.placeholder p');
    await page.getByText('huge.csv has 300 MB, and in a browser a file can have up to 256 MB.').waitFor();
    await shot('too large');
    assert.equal(await vs.probe('reads', '/huge.csv'), 0);
  });
});
