import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { cancelRunawayFilter, findGrid, FRUIT, numberedRows, openGrid, THEMES, wideRows } from '../support/grid.mjs';
import { sharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes, eventually } from '../support/workbench.mjs';

describe('looking at a file in the grid', () => {
  let vs;
  beforeEach(async () => (vs = await sharedVSCode()));
  const clipboard = () => vs.page.evaluate(() => navigator.clipboard.readText());

  it('opens beside the text, follows typing and the disk, and keeps its place', async () => {
    vs.write('follow.csv', numberedRows(500));
    await vs.open('follow.csv');
    await vs.page.getByRole('button', { name: /^Open Preview/ }).click();
    const grid = await findGrid(vs, 'follow.csv');
    await grid.cell(0, 0).hover();
    await vs.page.mouse.wheel(0, 24 * 300);
    await grid.showsCell(305, 1, 'row 306');

    vs.write('follow.csv', numberedRows(500).replace('row 306', 'from disk').replace('row 2\n', 'seen\n'));
    await grid.showsCell(305, 1, 'from disk');
    await vs.line('2,seen').waitFor();
    await vs.line('id,label').click();
    await vs.page.keyboard.type('led');
    await grid.showsHeaders(['id', 'labelled']);
    assert.equal(await grid.cell(305, 1).textContent(), 'from disk');

    // Closing the preview must not cost the text its undo history.
    await grid.click(305, 1);
    await vs.command('View: Close Editor');
    await becomes(() => vs.tab('follow.csv').count(), 1);
    await vs.line('id,labelled').click();
    await grid.press('Mod+z');
    await vs.line(/^id,label$/).waitFor();
  });

  it('shows cells as they are, and a long one whole with its invisible characters', async () => {
    const long = `${'x'.repeat(400)}\u200bend`;
    const content = `text,n\n<img src=x>$(bug),1.50\n  padded ,1e3\n"two\nlines",20\nשלום,3\n語,4\n${long},5\nshort\n`;
    const grid = await openGrid(vs, 'asIs.grid.csv', content);
    await grid.showsColumn(0, [
      '<img src=x>$(bug)',
      '  padded ',
      'two↵lines',
      'שלום',
      '語',
      `${'x'.repeat(300)}…`,
      'short',
    ]);
    await grid.showsColumn(1, ['1.50', '1e3', '20', '3', '4', '5', '']);
    const gapOnTheRight = (row, column) =>
      grid.cell(row, column).evaluate((node) => {
        const text = document.createRange();
        text.selectNodeContents(node);
        return Math.round(node.getBoundingClientRect().right - text.getBoundingClientRect().right);
      });
    assert.deepEqual([await gapOnTheRight(2, 1), await gapOnTheRight(3, 0)], [9, 9]);
    assert.ok((await gapOnTheRight(4, 0)) > 100);
    assert.equal(await grid.cell(6, 1).getAttribute('title'), 'This row has 1 cell, but the header has 2.');

    await grid.click(5, 0);
    await grid.button('Cell Inspector').click();
    await grid.says('.whole-value', long.replace('\u200b', 'U+200B'));
    await grid.says('.side-panel dt', 'U+200B zero-width space');
  });

  it('fits a column to its widest value, which need not be its longest', async () => {
    const grid = await openGrid(vs, 'fit.grid.csv', 'a,n\nilli illi illi illi,1\nWMWMWMWMWMWM,2\n');
    await grid.showsCell(1, 0, 'WMWMWMWMWMWM');
    assert.equal(await grid.cell(1, 0).evaluate((node) => node.scrollWidth - node.clientWidth), 0);
  });

  it('sorts and filters from the header, and each step can be removed', async () => {
    const grid = await openGrid(vs, 'steps.grid.csv', FRUIT);
    await grid.header('kind').click();
    await grid.showsSteps(['Sort by kind']);
    await grid.header('price').click({ modifiers: ['Shift'] });
    await grid.showsColumn(0, ['date', 'cherry', 'lime', 'apple', 'pear']);
    await grid.header('price').click({ modifiers: ['Shift'] });
    await grid.showsColumn(0, ['cherry', 'date', 'lime', 'pear', 'apple']);
    await grid.says('[role=rowheader]', '3\n4\n5\n2\n1');

    await grid.openMenu('kind');
    await grid.says('.value-list label', 'pome2\ndrupe2\nhesperidium1');
    await grid.menu.getByLabel('hesperidium').uncheck();
    await grid.button('Apply').click();
    await grid.says('.row-count', '4 of 5 rows');
    await grid.openMenu('price');
    await grid.menu.getByLabel('Comparison').selectOption('Between');
    await grid.menu.getByLabel('Value', { exact: true }).fill('1');
    await grid.menu.getByLabel('Upper value').fill('9.5');
    await grid.press('Enter');
    await grid.showsColumn(0, ['date', 'pear', 'apple']);
    await grid.contextMenu(grid.cell(1, 0), 'Exclude This Value');
    await grid.showsColumn(0, ['date', 'apple']);

    await grid.frame.getByRole('button', { name: /^Remove: price/ }).click();
    await grid.showsColumn(0, ['cherry', 'date', 'apple']);
    await grid.openMenu('name');
    await vs.page.keyboard.type('zzz\n');
    await grid.says('.placeholder .title', 'No rows match');
    await grid.button('Clear Steps').click();
    await grid.contextMenu(grid.cell(2, 1), 'Filter by This Value');
    await grid.showsColumn(0, ['cherry', 'date']);

    await grid.openMenu('price');
    await grid.menu.getByLabel('Value', { exact: true }).fill('cheap');
    await grid.press('Enter');
    await grid.says('.banner .message', /"cheap"/);
    await grid.showsColumn(0, ['cherry', 'date']);
    await grid.button('Remove Step').click();
    await grid.showsSteps(['kind is drupe']);
    assert.equal(vs.read('steps.grid.csv'), FRUIT);
  });

  it('hides, drags, resizes and freezes columns, and makes files of what it shows', async () => {
    const grid = await openGrid(vs, 'layout.grid.csv', FRUIT);
    await grid.header('price').click();
    await grid.contextMenu(grid.header('kind'), 'Hide Columns');
    await grid.showsHeaders(['name', 'price']);
    await grid.drag(grid.header('price'), -80);
    await grid.showsHeaders(['price', 'name']);
    await grid.showsSteps(['Sort by price', 'Hide kind', 'Reorder columns']);
    const width = async () => (await grid.cell(0, 0).boundingBox()).width;
    const before = await width();
    await grid.drag(grid.header('price').locator('.slick-resizable-handle'), 60);
    await eventually(async () => assert.ok(Math.abs((await width()) - before - 60) <= 1));
    await grid.openMenu('price');
    await grid.button('Freeze Columns up to Here').click();
    await grid.says('.slick-pane-left #cell-0-0', '0.40');

    const shown = 'price,name\n0.40,lime\n1.20,apple\n2,pear\n9.5,date\n12,cherry\n';
    await grid.button('Save As…').click();
    await vs.chooseFile('layout.saved.csv');
    await becomes(() => vs.read('layout.saved.csv'), shown);
    assert.equal(vs.read('layout.grid.csv'), FRUIT);
    await grid.button('Apply to File').click();
    await vs.answer('Replace');
    await becomes(() => vs.read('layout.grid.csv'), shown);
    await grid.showsSteps([]);
    await grid.showsHeaders(['price', 'name']);

    await grid.contextMenu(grid.cell(1, 1), 'Filter by This Value');
    await grid.button('Open as New Tab').click();
    const result = await findGrid(vs, 'layout.grid.result.csv');
    await result.shows([['1.20', 'apple']]);
    await result.showsSteps(['name is apple']);
  });

  it('profiles a column, and a click on a bar filters', async () => {
    const grid = await openGrid(vs, 'profile.grid.csv', FRUIT);
    await grid.click(0, 2);
    await grid.button('Column Profile').click();
    await grid.says('.figures dd', 'number\n5\n0\n5\n0.40\n12\n5.02\n2');
    await grid.button('9.5: 1 row').click();
    await grid.showsColumn(0, ['date']);
    await grid.frame.getByRole('button', { name: /^Remove/ }).click();
    await grid.press('ArrowLeft');
    await grid.frame.locator('.top-value', { hasText: 'pome2' }).click();
    await grid.showsColumn(0, ['apple', 'pear']);
  });

  it('finds in the whole file, goes to rows and columns, and to the text and back', async () => {
    vs.write('find.csv', numberedRows(5000));
    await vs.open('find.csv');
    await vs.line(/^7,row.7$/).click();
    await vs.command('CSV: Reveal in Grid');
    const grid = await findGrid(vs, 'find.csv');
    await grid.isAt(6, 1);

    await grid.click(0, 0);
    await grid.press('Mod+f');
    await vs.page.keyboard.type('ROW 499');
    await grid.says('.find-bar .count', '1 of 11');
    await grid.isAt(498, 1);
    await grid.press('Shift+Enter');
    await grid.says('.find-bar .count', '11 of 11');
    await grid.says('.current mark', 'row 499');
    await grid.press('Shift+Enter', 'Enter', 'Enter', 'Enter');
    await grid.isAt(4989, 1);
    await grid.press('Escape', 'Control+g');
    await vs.type('Go to Row', '1,234');
    await grid.isAt(1233, 1);
    await vs.command('CSV Grid: Go to Column…');
    await vs.pick('Go to Column', 'id');
    await grid.isAt(1233, 0);
    await grid.contextMenu(grid.cell(1233, 1), 'Reveal in Text');
    await vs.page.locator('.statusbar-item', { hasText: 'Ln 1235, Col 6' }).waitFor();
  });

  it('adds up and copies a selection made by mouse or keys, and leaves other keys to VS Code', async () => {
    const grid = await openGrid(vs, 'select.grid.csv', FRUIT);
    await grid.drag(grid.cell(0, 2), 0, 48);
    await grid.says('.totals b', '3\n15.20\n5.0667');
    await grid.press('Shift+ArrowUp', 'Shift+ArrowLeft', 'Mod+c');
    await becomes(clipboard, 'pome\t1.20\npome\t2\n');
    await grid.contextMenu(grid.cell(0, 1), 'Copy As', 'Copy as CSV');
    await becomes(clipboard, 'kind,price\npome,1.20\npome,2');
    await grid.frame.getByRole('rowheader', { name: '3' }).click();
    await vs.command('CSV Grid: Copy as JSON');
    await becomes(async () => JSON.parse(await clipboard()), [{ name: 'cherry', kind: 'drupe', price: 12 }]);
    await vs.command('CSV Grid: Copy as Markdown');
    await becomes(clipboard, /^\| name \| kind \| price \|\n.*\n\| cherry \| drupe \| 12 \|/);

    await grid.click(0, 0);
    await grid.press('Mod+End', 'Control+Space');
    await grid.says('.totals b', '5\n25.10\n5.02');
    await grid.press('Escape', 'Mod+Home', 'Tab', 'Alt+ArrowDown');
    await grid.menu.getByLabel('hesperidium').waitFor();
    await grid.press('Escape', 'Shift+F10');
    await vs.menu('Exclude This Value');
    await grid.showsColumn(0, ['cherry', 'date', 'lime']);
    await grid.press('Mod+k', 'w');
    await becomes(() => vs.tab('select.grid.csv').count(), 0);
  });

  it('scrolls through a long, sorted table and a wide one, drawing only what is in view', async () => {
    const tall = await openGrid(vs, 'tall.grid.csv', numberedRows(400_000));
    await tall.says('.row-count', '400,000 rows');
    await tall.contextMenu(tall.header('id'), 'Sort Descending');
    await tall.showsCell(0, 1, 'row 400000');
    await tall.click(0, 0);
    await tall.press('Mod+End');
    await tall.showsCell(399_999, 1, 'row 1');
    await tall.click(399_990, 1);
    await tall.isAt(399_990, 1);

    const wide = await openGrid(vs, 'wide.grid.csv', wideRows(100, 2000));
    await wide.says('.row-count', '100 rows');
    await wide.click(0, 0);
    await wide.press('Mod+End');
    await wide.showsCell(99, 1999, '991999');
    await wide.header('c1999').waitFor();
    assert.ok((await wide.frame.locator('.slick-cell').count()) < 3000);
  });

  it('says when a file has no rows, is not text, or is deleted, and recovers', async () => {
    const grid = await openGrid(vs, 'states.grid.csv', 'name,kind\n');
    await grid.says('.placeholder .title', 'No rows');
    await grid.showsHeaders(['name', 'kind']);
    vs.write('states.grid.csv', '%PDF-1.7\n');
    await grid.says('.placeholder p', /cannot be shown\n.*PDF/);
    rmSync(vs.path('states.grid.csv'));
    await grid.says('.placeholder .title', 'states.grid.csv was deleted');
    vs.write('states.grid.csv', FRUIT);
    await grid.showsCell(4, 0, 'lime');
  });

  it('stops a runaway pattern on Cancel, and goes on working', async () => {
    const grid = await cancelRunawayFilter(vs);
    await grid.showsSteps([]);
    await grid.contextMenu(grid.header('n'), 'Sort Descending');
    await grid.showsColumn(1, ['2', '1']);
  });

  it('has no serious accessibility fault in any kind of theme', async () => {
    const grid = await openGrid(vs, 'axe.grid.csv', FRUIT + 'quince,pome,3\n'.repeat(60));
    await grid.header('price').click();
    await grid.click(1, 2);
    await grid.press('Shift+ArrowDown', 'Mod+f', '2');
    await grid.button('Column Profile').click();
    await grid.frame.locator('.histogram').waitFor();
    await grid.openMenu('kind');
    await grid.menu.getByLabel('hesperidium').waitFor();
    assert.deepEqual(await grid.faults(), []);
    await grid.press('Escape');
    try {
      for (const theme of Object.keys(THEMES)) {
        await grid.useTheme(theme);
        assert.deepEqual(await grid.faults(), [], theme);
      }
    } finally {
      vs.configure({ 'workbench.colorTheme': undefined });
    }
    const pointedAt = await grid.frame.locator('.cell-input').getAttribute('aria-activedescendant');
    assert.equal(pointedAt, await grid.frame.locator('[role=gridcell].current').getAttribute('id'));
  });
});
