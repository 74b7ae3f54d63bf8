// A large file is not held in memory, so the grid has to cope when it changes on disk.
import assert from 'node:assert/strict';
import { appendFileSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findGrid, isDirty, openGrid } from '../support/grid.mjs';
import { LARGE_ROWS, largeRows } from '../support/largeRows.mjs';
import { sharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes } from '../support/workbench.mjs';

const ROWS = largeRows();
const OTHER_ROWS = largeRows(2_000_001);

describe('a large file in the grid', () => {
  let vs;
  beforeEach(async () => (vs = await sharedVSCode()));

  async function openWhole(name) {
    const grid = await openGrid(vs, name, ROWS);
    await grid.says('.row-count', /^100,000/);
    return grid;
  }
  async function sortDescending(grid) {
    await grid.contextMenu(grid.header('id'), 'Sort Descending');
    await grid.showsCell(0, 0, String(LARGE_ROWS));
  }
  async function goToId(grid, id) {
    await grid.press('Control+g');
    await vs.type('Go to Row', String(id));
  }
  async function savesAs(grid, name, expected) {
    await grid.press('Mod+s');
    await isDirty(vs, name, false);
    await becomes(() => vs.read(name) === expected, true);
  }
  const withLabel = (id, label) => ROWS.replace(new RegExp(`^${id},.*`, 'm'), `${id},${label}`);

  it('is edited, saved, undone, reverted and reloaded in a sorted view', async () => {
    const name = 'edited.grid.csv';
    let grid = await openWhole(name);
    await sortDescending(grid);
    await grid.type(1, 1, 'one');
    await isDirty(vs, name, true);
    await savesAs(grid, name, withLabel(99_999, 'one'));
    await goToId(grid, 60_000);
    await grid.showsCell(40_000, 0, '60000');
    await grid.click(40_000, 0);

    await grid.press('Mod+z');
    await isDirty(vs, name, true);
    await savesAs(grid, name, ROWS);
    await grid.type(40_000, 1, 'two');
    await isDirty(vs, name, true);
    await vs.command('File: Revert File');
    await grid.showsCell(40_000, 1, /^row 60000/);

    await grid.type(40_000, 1, 'three');
    await vs.backedUp(/three/);
    await vs.reload();
    grid = await findGrid(vs, name);
    await grid.showsCell(40_000, 1, 'three');
    await grid.click(40_000, 0);
    await savesAs(grid, name, withLabel(60_000, 'three'));
  });

  it('keeps its edits when the file is overwritten after the first of them', async () => {
    const name = 'overwritten.grid.csv';
    const grid = await openWhole(name);
    await grid.type(0, 1, 'mine');
    await vs.backedUp(/mine/);
    vs.write(name, OTHER_ROWS);
    await grid.says('.banner .message', /has changed on disk/);
    await sortDescending(grid);
    await grid.press('Mod+s');
    await vs.answer('Overwrite');
    await becomes(() => vs.read(name) === withLabel(1, 'mine'), true);
  });

  describe('that changes without an event from the file system', () => {
    /** Writing through a link in another folder tells no watcher of this one. */
    async function openUnwatched(name) {
      const grid = await openWhole(name);
      const link = join(vs.profile, name);
      linkSync(vs.path(name), link);
      await sortDescending(grid);
      await grid.click(0, 0);
      return { grid, change: () => writeFileSync(link, OTHER_ROWS) };
    }
    async function hasFollowed(grid) {
      await grid.showsSteps(['Sort by id descending']);
      assert.deepEqual(await grid.texts('.banner .message'), []);
      assert.equal(await vs.page.locator('.notification-list-item').count(), 0);
    }

    it('is read again on a scroll', async () => {
      const { grid, change } = await openUnwatched('scrolled.grid.csv');
      change();
      await goToId(grid, 60_000);
      await grid.showsCell(40_000, 0, '2060000');
      await hasFollowed(grid);
    });

    it('is read again on Find', async () => {
      const { grid, change } = await openUnwatched('searched.grid.csv');
      change();
      await grid.press('Mod+f');
      await vs.page.keyboard.insertText('row 2050000');
      await grid.says('.find-bar .count', '1 of 1');
      await hasFollowed(grid);
    });

    it('is read again for a profile', async () => {
      const { grid, change } = await openUnwatched('profiled.grid.csv');
      change();
      await grid.button('Column Profile').click();
      await grid.says('.side-panel .body', /2,?100,?000/);
      await hasFollowed(grid);
    });

    it('is read again for a new sort, which stays', async () => {
      const { grid, change } = await openUnwatched('resorted.grid.csv');
      change();
      await grid.contextMenu(grid.header('label'), 'Sort Ascending');
      await grid.showsCell(0, 0, '2000001');
      await grid.showsSteps(['Sort by label']);
      assert.deepEqual(await grid.texts('.banner .message'), []);
    });

    it('takes no edit of the rows that are gone', async () => {
      const name = 'stale.grid.csv';
      const { grid, change } = await openUnwatched(name);
      change();
      await grid.type(0, 1, 'late');
      await grid.says('.banner .message', /that edit was not made/);
      await grid.showsCell(0, 0, '2100000');
      await isDirty(vs, name, false);
    });
  });

  it('says so while it is being written, and is shown whole afterwards', async () => {
    const name = 'growing.grid.csv';
    const grid = await openWhole(name);
    let count = LARGE_ROWS;
    const writer = setInterval(() => appendFileSync(vs.path(name), `${++count},more\n`), 2);
    try {
      await grid.says('.banner .message', /is being written by something else/);
    } finally {
      clearInterval(writer);
    }
    await grid.says('.row-count', new RegExp(`^${count.toLocaleString('en-US')} rows`));
    await grid.says('.banner .message', '');
  });

  it('stops a runaway pattern in Find and Replace on Cancel, and goes on working', async () => {
    const name = 'pattern.grid.csv';
    const grid = await openGrid(vs, name, ROWS.replace('row 2 ', `${'a'.repeat(60)}!`));
    await grid.says('.row-count', /^100,000/);
    await grid.click(0, 0);
    await grid.press('Mod+f');
    await grid.button('Toggle Replace').click();
    await grid.button('Use Regular Expression').click();
    await grid.frame.getByRole('textbox', { name: 'Find' }).fill('^(a+)+$');
    await grid.button('Replace All').click();
    await grid.button('Cancel').click();
    await grid.button('Close Find').click();
    await sortDescending(grid);
    await isDirty(vs, name, false);
  });

  it('says that it was deleted', async () => {
    const name = 'deleted.grid.csv';
    const grid = await openWhole(name);
    rmSync(vs.path(name));
    await grid.says('.placeholder .title', `${name} was deleted`);
  });

  it('lists the edits, and saves nothing, if the file changes while there is no copy of it', async () => {
    const name = 'lost.grid.csv';
    const grid = await openWhole(name);
    // A file in the place of the storage folder keeps the copy from being made.
    const storage = join(vs.profile, 'user/User/globalStorage/rowsmith.rowsmith');
    mkdirSync(storage, { recursive: true });
    rmSync(join(storage, 'files'), { recursive: true, force: true });
    writeFileSync(join(storage, 'files'), '');
    try {
      await grid.type(2, 1, 'typed');
      await isDirty(vs, name, true);
      vs.write(name, OTHER_ROWS);
      await grid.says('.banner .message', /cannot be saved/);
      await grid.press('Mod+s');
      await vs.notification('Nothing was written').waitFor();
      await grid.button('List My Edits').click();
      await vs.line('Row 3, column 2: typed').waitFor();
      await vs.tab(name).click();
      await (await findGrid(vs, name)).button('Discard My Edits').click();
      await grid.showsCell(0, 0, '2000001');
      assert.ok(vs.read(name) === OTHER_ROWS);
    } finally {
      rmSync(join(storage, 'files'));
    }
  });

  it('is replaced by its filtered view, which is reported and shown', async () => {
    const name = 'applied.grid.csv';
    const grid = await openWhole(name);
    await grid.contextMenu(grid.cell(0, 0), 'Exclude This Value');
    await grid.showsCell(0, 0, '2');
    await grid.button('Apply to File').click();
    await vs.answer('Replace');
    await vs.notification('99,999 of 100,000 rows').waitFor();
    await grid.showsSteps([]);
    await grid.says('.row-count', /^99,999 rows/);
    await grid.showsCell(0, 0, '2');
    assert.deepEqual(await grid.texts('.banner .message'), []);
    await vs.page.locator('.statusbar-item', { hasText: 'Comma · UTF-8 · Header' }).waitFor();
  });
});
