import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FRUIT, findGrid, isDirty, openGrid } from '../support/grid.mjs';
import { removeFolder, scratchFolder } from '../support/launch.mjs';
import { promptedVSCode } from '../support/prompts.mjs';
import { becomes } from '../support/workbench.mjs';

// Only Windows lets a program hold a file. A read-only one fails with the same code everywhere.
describe('a file that cannot be written', () => {
  let vs;
  beforeEach(async () => (vs = await promptedVSCode()));
  const lock = (name) => fs.chmodSync(vs.path(name), 0o444);
  const unlock = (name) => fs.chmodSync(vs.path(name), 0o644);
  const failures = () => vs.page.locator('.notification-list-item', { hasText: 'cannot be written' });

  async function choose(button, shot) {
    await becomes(
      () =>
        failures()
          .getByRole('button', { name: /Retry|Save As|Revert/ })
          .allInnerTexts(),
      ['Retry', 'Save As…'],
    );
    if (shot) await vs.shot(shot);
    await failures().getByRole('button', { name: button }).click();
  }

  async function failsInGrid(name) {
    const grid = await openGrid(vs, name, FRUIT);
    await grid.type(0, 0, 'mine');
    await isDirty(vs, name, true);
    lock(name);
    await grid.press('Mod+s');
    await failures().waitFor();
    await isDirty(vs, name, true);
  }

  it('is saved from the grid by Retry, whichever tab is active by then', async () => {
    await failsInGrid('retry.grid.csv');
    await vs.openNew('s-other.csv');
    unlock('retry.grid.csv');
    await choose('Retry', 'failed save');
    await becomes(() => vs.read('retry.grid.csv'), FRUIT.replace('apple', 'mine'));
    await isDirty(vs, 'retry.grid.csv', false);
  });

  it('is left alone by Save As from the grid', async () => {
    await failsInGrid('held.grid.csv');
    await choose('Save As…');
    await vs.chooseFile('s-free.csv');
    await (await findGrid(vs, 's-free.csv')).showsCell(0, 0, 'mine');
    assert.deepEqual([vs.read('s-free.csv'), vs.read('held.grid.csv')], [FRUIT.replace('apple', 'mine'), FRUIT]);
  });

  async function exportsTo(source, format, target) {
    await vs.openNew(source);
    await vs.command('CSV: Export As…');
    await vs.pick('Export As', format);
    await vs.chooseFile(target);
  }

  async function failsToExport(name) {
    vs.write(`${name}.xlsx`, 'old');
    lock(`${name}.xlsx`);
    await exportsTo(`${name}.csv`, 'Excel workbook', `${name}.xlsx`);
    await vs.prompt
      .getByText(/already exists/)
      .first()
      .waitFor();
    await vs.prompt.getByRole('button', { name: 'OK' }).last().click();
    await failures().waitFor();
  }

  it('gets a result by Retry, with no question asked again', async () => {
    await failsToExport('s-retry');
    unlock('s-retry.xlsx');
    await choose('Retry', 'failed export');
    await vs.notification('Saved s-retry.xlsx').waitFor();
    assert.match(vs.read('s-retry.xlsx'), /^PK/);
  });

  it('lets a result go elsewhere, with a way to find it outside the workspace', async () => {
    const outside = scratchFolder('outside');
    try {
      await failsToExport('s-elsewhere');
      await choose('Save As…');
      await vs.chooseFile(path.relative(vs.folder, path.join(outside, 'far.xlsx')));
      const saved = vs.notification('Saved far.xlsx');
      await saved.waitFor();
      assert.deepEqual([fs.readdirSync(outside), vs.read('s-elsewhere.xlsx')], [['far.xlsx'], 'old']);
      // On the desktop it is Reveal, which opens a window of the system's.
      if (!vs.page.url().startsWith('http')) return;
      await vs.shot('saved outside');
      await saved.getByRole('button', { name: 'Copy Path' }).click();
      await becomes(() => vs.page.evaluate(() => navigator.clipboard.readText()), path.join(outside, 'far.xlsx'));
    } finally {
      removeFolder(outside);
    }
  });

  it('gets a recipe by Retry', async () => {
    vs.write('s-held.rowsmith.json', 'old');
    lock('s-held.rowsmith.json');
    await exportsTo('s-recipe.csv', 'Excel workbook', 's-recipe.xlsx');
    await vs.notification('Saved s-recipe.xlsx').getByRole('button', { name: 'Save as Recipe…' }).click();
    await vs.chooseFile('s-held');
    await vs.answer('Replace');
    await failures().waitFor();
    unlock('s-held.rowsmith.json');
    await choose('Retry');
    await becomes(() => JSON.parse(vs.read('s-held.rowsmith.json')).path, 's-recipe.csv');
  });
});
