// Takes the README's and the docs' pictures in a real VS Code, into media/screenshots.
// With --review it also takes every theme and a narrow pane, into out/screenshots.
import fs from 'node:fs';
import path from 'node:path';
import { THEMES, findGrid, openGrid } from '../test/support/grid.mjs';
import { launch, removeFolder, scratchFolder } from '../test/support/launch.mjs';
import { packageExtension } from './package.mjs';
import { root } from './shell.mjs';

packageExtension();
const scratch = scratchFolder('screenshots');
const folder = path.join(scratch, 'samples');
fs.cpSync(path.join(root, 'samples'), folder, { recursive: true });
const vs = await launch({
  folder,
  viewport: { width: 1300, height: 760 },
  scale: 1.5,
  settings: {
    'workbench.colorTheme': THEMES.dark,
    'workbench.editorAssociations': { '*.csv': 'rowsmith.grid' },
    'breadcrumbs.enabled': false,
    'workbench.activityBar.location': 'hidden',
  },
});

async function take(file) {
  await vs.page.mouse.move(700, 752);
  await vs.page.waitForTimeout(600);
  await vs.screenshot(file);
}
const publish = (name) => take(path.join(root, 'media/screenshots', name));

try {
  await openGrid(vs, 'orders.csv');
  await vs.command('View: Toggle Primary Side Bar Visibility');
  const grid = await findGrid(vs, 'orders.csv');
  await grid.openMenu('status');
  await grid.menu.getByLabel('refunded').uncheck();
  await grid.button('Apply').click();
  await grid.says('.row-count', /of 500/);
  await grid.header('date').click();
  await grid.showsSteps(['status is not refunded', 'Sort by date']);
  await grid.header('date').click();
  await grid.cell(2, 7).click();
  await grid.cell(7, 7).click({ modifiers: ['Shift'] });
  await grid.button('Column Profile').click();
  await grid.frame.locator('.histogram').waitFor();
  await publish('grid.png');

  if (process.argv.includes('--review')) {
    await grid.press('Mod+f');
    await vs.page.keyboard.type('pump');
    await grid.openMenu('product');
    for (const kind of Object.keys(THEMES)) {
      await grid.useTheme(kind);
      await take(`${kind}.png`);
    }
    await grid.press('Escape');
    await grid.useTheme('dark');
    await vs.page.setViewportSize({ width: 420, height: 720 });
    await take('narrow.png');
    await vs.page.setViewportSize({ width: 1300, height: 760 });
    await grid.button('Close Find').click();
  }

  await grid.useTheme('light');
  await grid.button('Close Panel').click();
  await grid.openMenu('city');
  await grid.menu.getByLabel('Lima').uncheck();
  await grid.menu.getByLabel('Perth').uncheck();
  await publish('grid-filter.png');
  await grid.press('Escape');

  await grid.type(1, 5, '12');
  await grid.type(4, 8, 'shipped');
  await grid.contextMenu(grid.cell(5, 2), 'Rows', 'Duplicate Rows');
  await grid.cell(8, 4).dblclick();
  await publish('grid-edit.png');
} finally {
  await vs.close();
  removeFolder(scratch);
}
