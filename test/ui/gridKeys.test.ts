import assert from 'node:assert/strict';
import { FRUIT, GRID_BY_DEFAULT, isDirty, openGrid } from '../support/grid.mjs';
import { launch } from '../support/launch.mjs';
import { closeSharedVSCode, sharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes } from '../support/workbench.mjs';

const MAC_USER_AGENT =
  'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';

const holds = (box, text) => becomes(() => box.inputValue(), text);
const editorOf = (grid) => grid.frame.locator('.cell-input.editing');
const boxOf = (grid, name) => grid.frame.getByRole('textbox', { name, exact: true });

/** Whether a key press goes on to VS Code, which listens on the page's window. */
const reachesVSCode = (grid, key) =>
  grid.frame.evaluate((init) => {
    let reached = false;
    const listening = new AbortController();
    addEventListener('keydown', () => (reached = true), { signal: listening.signal });
    document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { ...init, bubbles: true, cancelable: true }));
    listening.abort();
    return reached;
  }, key);

describe("the grid's keys", () => {
  let vs;
  beforeEach(async () => (vs = await sharedVSCode()));

  it('undo only the text of the box that has the keyboard', async () => {
    const grid = await openGrid(vs, 'boxes.grid.csv', FRUIT);
    await grid.type(0, 0, 'fig');
    await grid.press('Mod+f', 'p', 'e', 'a', 'r');
    await grid.isAt(1, 0);
    await grid.click(2, 0);
    await grid.press('F2', 's', 'Mod+z');
    await holds(editorOf(grid), 'cherry');
    await grid.press('Mod+z', 'Mod+z', 'x');
    await holds(editorOf(grid), 'cherryx');
    await holds(boxOf(grid, 'Find'), 'pear');
    await grid.press('Enter', 'Mod+f', 'Mod+z', 'Mod+z', 'Mod+z', 'Mod+a', 'l', 'i');
    await holds(boxOf(grid, 'Find'), 'li');
    await grid.showsColumn(0, ['fig', 'pear', 'cherryx', 'date', 'lime']);
  });

  it("paste Excel's rows into cells, and one of its cells into the cell editor, without their line ends", async () => {
    const name = 'inches.grid.csv';
    const grid = await openGrid(vs, name, 'item\na\nb\nc\nd\n');
    const copy = (text) => vs.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await copy('Monitor 24"\r\nCable\r\nDesk 60"\r\n');
    await grid.click(0, 0);
    await grid.press('Mod+v');
    await grid.showsCell(1, 0, 'Cable');
    await copy('esk\r\n');
    await grid.click(3, 0);
    await grid.press('F2', 'Mod+v', 'Mod+s');
    await becomes(() => vs.read(name), 'item\n"Monitor 24"""\nCable\n"Desk 60"""\ndesk\n');
  });

  it('leave AltGr and an input method to the text', async () => {
    const grid = await openGrid(vs, 'altgr.grid.csv', FRUIT);
    await grid.click(0, 0);
    const shortcut = { key: 'F24', ctrlKey: true, altKey: true };
    assert.equal(await reachesVSCode(grid, shortcut), true);
    assert.equal(
      await reachesVSCode(grid, { ...shortcut, key: 'ś', code: 'KeyS', modifierAltGraph: true, altKey: true }),
      false,
    );
    await grid.press('a');
    assert.equal(await reachesVSCode(grid, { key: 'Enter', isComposing: true }), false);
    assert.equal(await reachesVSCode(grid, { key: 'Enter', keyCode: 229 }), false);
    await holds(editorOf(grid), 'a');
  });

  it('ask before closing a tab in which a cell is still being typed', async () => {
    const name = 'closing.grid.csv';
    const grid = await openGrid(vs, name, FRUIT);
    await grid.click(0, 0);
    await grid.press('z', 'Mod+w');
    await vs.answer('Save');
    await becomes(() => vs.read(name), FRUIT.replace('apple', 'z'));
  });
});

describe("the grid's keys on a Mac", () => {
  let vs;
  before(async function () {
    await closeSharedVSCode();
    vs = await launch({ settings: GRID_BY_DEFAULT, userAgent: MAC_USER_AGENT });
    // A desktop VS Code knows its platform.
    if (!(await vs.page.locator('.monaco-workbench.mac').count()) && !vs.page.url().startsWith('http')) this.skip();
  });
  afterEach(() => vs.reset());
  after(() => vs?.close());

  /** macOS sends these keys together with the editing command that they stand for. */
  async function pressWithCommand(letter, command) {
    const browser = await vs.page.context().newCDPSession(vs.page);
    const upper = letter.toUpperCase();
    const key = { key: letter, code: `Key${upper}`, windowsVirtualKeyCode: upper.charCodeAt(0), modifiers: 4 };
    await browser.send('Input.dispatchKeyEvent', { ...key, type: 'rawKeyDown', commands: [command] });
    await browser.send('Input.dispatchKeyEvent', { ...key, type: 'keyUp' });
    await browser.detach();
  }

  async function editsText(grid, box) {
    await grid.press('Meta+a', '1');
    await holds(box, '1');
    await grid.press('Meta+a', '2');
    await holds(box, '2');
    await grid.press('Meta+z');
    await holds(box, '1');
    await grid.press('Meta+Shift+z');
    await holds(box, '2');
    await grid.press('Meta+a');
    await pressWithCommand('x', 'cut');
    await holds(box, '');
    await pressWithCommand('v', 'paste');
    await pressWithCommand('v', 'paste');
    await grid.press('Meta+a');
    await pressWithCommand('c', 'copy');
    await grid.press('ArrowRight');
    await pressWithCommand('v', 'paste');
    await holds(box, '2222');
  }

  it('select all, undo, redo, cut, copy and paste in every text box, and leave the cells alone', async () => {
    const grid = await openGrid(vs, 'text.grid.csv', FRUIT);
    await grid.type(0, 0, 'fig');
    await grid.press('F2');
    await editsText(grid, editorOf(grid));
    await grid.press('Escape', 'Meta+Alt+f');
    await editsText(grid, boxOf(grid, 'Find'));
    await boxOf(grid, 'Replace').click();
    await editsText(grid, boxOf(grid, 'Replace'));
    await grid.press('Escape');
    await grid.openMenu('price');
    await editsText(grid, boxOf(grid, 'Search values'));
    await boxOf(grid, 'Value').click();
    await editsText(grid, boxOf(grid, 'Value'));
    await grid.press('Escape');
    await grid.showsColumn(0, ['fig', 'pear', 'cherry', 'date', 'lime']);

    await grid.click(2, 0);
    await grid.button('Cell Inspector').click();
    await grid.frame.locator('.whole-value').click();
    await grid.press('Meta+a');
    assert.equal(await grid.frame.evaluate(() => getSelection().toString()), 'cherry');
  });

  it('move, find, clear, copy, undo and save with Cmd, and type with Option', async () => {
    const name = 'cells.grid.csv';
    const grid = await openGrid(vs, name, FRUIT);
    await grid.click(1, 1);
    await grid.press('Meta+ArrowDown', 'Meta+ArrowRight');
    await grid.isAt(4, 2);
    await grid.press('Meta+Backspace');
    await grid.showsCell(4, 2, '');
    await grid.press('Meta+z');
    await grid.showsCell(4, 2, '0.40');
    await isDirty(vs, name, false);
    await grid.press('Meta+Shift+z');
    await grid.showsCell(4, 2, '');
    await grid.press('Meta+ArrowUp', 'Backspace');
    await grid.showsCell(0, 2, '');
    await grid.press('Meta+ArrowLeft', 'Meta+c');
    await becomes(() => vs.page.evaluate(() => navigator.clipboard.readText()), 'apple');
    await grid.press('ArrowDown');
    await pressWithCommand('v', 'paste');
    await grid.showsCell(1, 0, 'apple');
    assert.equal(await reachesVSCode(grid, { key: '@', code: 'KeyL', altKey: true }), false);

    await grid.press('Meta+Alt+f', 'd', 'r');
    await grid.isAt(2, 1);
    await grid.press('Meta+g');
    await grid.isAt(3, 1);
    await grid.press('Meta+Shift+g');
    await grid.isAt(2, 1);
    await boxOf(grid, 'Replace').fill('D');
    await grid.press('Meta+Enter');
    await grid.showsCell(3, 1, 'Dupe');
    await grid.press('Meta+s');
    const saved = 'name,kind,price\napple,pome,\napple,pome,2\ncherry,Dupe,12\ndate,Dupe,9.5\nlime,hesperidium,\n';
    await becomes(() => vs.read(name), saved);
  });

  it('keep the selection on Ctrl-click, which opens the context menu, and select a column on Cmd-click', async () => {
    const grid = await openGrid(vs, 'click.grid.csv', FRUIT);
    await grid.click(0, 0);
    await grid.press('Shift+ArrowDown', 'Shift+ArrowDown');
    await grid.cell(1, 0).click({ modifiers: ['Control'] });
    // Only macOS itself follows that press with this event.
    if (process.platform !== 'darwin') await grid.cell(1, 0).dispatchEvent('contextmenu', { ctrlKey: true });
    await vs.menu('Rows', 'Delete Rows');
    await grid.showsColumn(0, ['date', 'lime']);

    assert.match(await grid.header('price').getAttribute('title'), /Cmd-click to select/);
    await grid.header('price').click({ modifiers: ['Meta'] });
    await grid.press('Backspace');
    await grid.showsColumn(2, ['', '']);
    await grid.showsSteps([]);
  });
});
