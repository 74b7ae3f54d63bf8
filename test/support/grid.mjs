// What a user does in the grid, as Playwright actions. Rows and columns count from 0, as shown.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { becomes, eventually } from './workbench.mjs';

const MOD = process.platform === 'darwin' ? 'Meta' : 'Control';

export const FRUIT =
  'name,kind,price\napple,pome,1.20\npear,pome,2\ncherry,drupe,12\ndate,drupe,9.5\nlime,hesperidium,0.40\n';

export const numberedRows = (count) =>
  `id,label\n${Array.from({ length: count }, (_, i) => `${i + 1},row ${i + 1}\n`).join('')}`;

/** The cell in row r and column c holds r × 10,000 + c. */
export function wideRows(rowCount, columnCount) {
  const line = (cell) => `${Array.from({ length: columnCount }, (_, column) => cell(column)).join()}\n`;
  const rows = Array.from({ length: rowCount }, (_, row) => line((column) => row * 10_000 + column));
  return line((column) => `c${column}`) + rows.join('');
}

export const THEMES = {
  dark: 'Default Dark Modern',
  light: 'Default Light Modern',
  'high-contrast': 'Default High Contrast',
  'high-contrast-light': 'Default High Contrast Light',
};

const ACTIVE_GRID = '.editor-group-container.active [id^=webview-editor-element]';

/** The visible grid that shows the file `name`. */
export async function findGrid(vs, name) {
  const frame = await vs.webview(`#cells[aria-label="${name}"]`);
  const cell = (row, column) => frame.locator(`#cell-${row}-${column}`);
  const header = (label) =>
    frame.locator('.slick-header-column').filter({ has: frame.getByText(label, { exact: true }) });
  const button = (label) => frame.getByRole('button', { name: label, exact: true });
  const texts = (selector) => frame.locator(selector).allTextContents();
  const menu = frame.getByRole('dialog');

  /** VS Code notices a moment later that a page has the focus. Until then its commands act on the other group. */
  async function click(row, column) {
    await cell(row, column).click();
    await vs.page.locator(ACTIVE_GRID).waitFor({ state: 'attached' });
  }

  /** The cells that are drawn, as rows of text. */
  const rows = () =>
    frame.evaluate(() => {
      const table = [];
      for (const node of document.querySelectorAll('[role=gridcell]')) {
        const [, row, column] = node.id.split('-');
        (table[row] ??= [])[column] = node.classList.contains('pending') ? null : node.textContent;
      }
      return table.filter(Boolean);
    });

  return {
    ...{ frame, cell, header, button, texts, menu, rows, click },
    shows: (expected) => becomes(rows, expected),
    showsColumn: (column, expected) => becomes(async () => (await rows()).map((row) => row[column]), expected),
    showsCell: (row, column, expected, timeout) => becomes(() => cell(row, column).textContent(), expected, timeout),
    showsHeaders: (expected) => becomes(() => texts('.slick-header-column .name'), expected),
    showsSteps: (expected) => becomes(() => texts('.chip .label'), expected),
    /** The line of a step in the list. The source is 0. */
    step: (number) => frame.locator('.step-main').nth(number),
    says: (selector, expected, timeout) => becomes(async () => (await texts(selector)).join('\n'), expected, timeout),
    isAt: (row, column) =>
      becomes(() => frame.locator('.slick-cell.current').getAttribute('id'), `cell-${row}-${column}`),
    async press(...keys) {
      for (const key of keys) await vs.page.keyboard.press(key.replace('Mod', MOD));
    },
    async type(row, column, text) {
      await click(row, column);
      await vs.page.keyboard.type(text);
      await vs.page.keyboard.press('Enter');
    },
    async drag(target, right, down = 0) {
      const { x, y, width, height } = await target.boundingBox();
      const { mouse } = vs.page;
      await mouse.move(x + width / 2, y + height / 2);
      await mouse.down();
      await mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 4 });
      await mouse.up();
    },
    async useTheme(kind) {
      vs.configure({ 'workbench.colorTheme': THEMES[kind] });
      await frame.locator(`body[data-vscode-theme-kind="vscode-${kind}"]`).waitFor();
    },
    /** The serious faults of accessibility that axe finds. */
    async faults() {
      if (await frame.evaluate(() => !globalThis.axe))
        await frame.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
      return frame.evaluate(async () =>
        (await globalThis.axe.run(document, { resultTypes: ['violations'] })).violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} ${target}: ${failureSummary}`)),
      );
    },
    openMenu: (label) => header(label).locator('.menu-button').click(),
    async contextMenu(target, ...labels) {
      await target.click({ button: 'right' });
      await vs.menu(...labels);
    },
  };
}

/** Writes a file into the workspace, if `content` is given, and opens it in a grid. */
export async function openGrid(vs, name, content) {
  if (content !== undefined) vs.write(name, content);
  // For a moment after it starts, VS Code knows no custom editor and opens the file as text.
  await eventually(async () => {
    await vs.open(name);
    const text = vs.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);
    await text.or(vs.page.locator(ACTIVE_GRID)).first().waitFor({ state: 'attached' });
    if (!(await text.count())) return;
    await vs.command('View: Close Editor');
    throw new Error(`${name} opened as text.`);
  });
  return findGrid(vs, name);
}

/** Settings under which a file named *.grid.csv opens straight in the grid. */
export const GRID_BY_DEFAULT = { 'workbench.editorAssociations': { '*.grid.csv': 'rowsmith.grid' } };

export const isDirty = (vs, name, expected) =>
  eventually(async () => assert.equal(/\bdirty\b/.test(await vs.tab(name).last().getAttribute('class')), expected));

/** Opens a grid with the columns text and n, filters it by a pattern that would never end, and presses Cancel. */
export async function cancelRunawayFilter(vs) {
  const grid = await openGrid(vs, 'runaway.grid.csv', `text,n\n${'a'.repeat(60)}!,1\nb,2\n`);
  await grid.openMenu('text');
  await grid.menu.getByLabel('Comparison').selectOption('Matches pattern');
  await grid.menu.getByLabel('Value', { exact: true }).fill('^(a+)+$');
  await grid.press('Enter');
  await grid.button('Cancel').click();
  return grid;
}
