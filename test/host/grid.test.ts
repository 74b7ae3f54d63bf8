import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import * as vscode from 'vscode';
import { becomes, file, inWorkspace, memoryFiles, onDisk, run, withSettings } from './support';

const execute = vscode.commands.executeCommand;
const activeTab = () => vscode.window.tabGroups.activeTabGroup.activeTab;

const ROWS = 'n,k\n1,a\n2,b\n3,c\n4,d\n';
const COMMANDS = {
  edit: 'rowsmith.grid.deleteRows',
  insert: 'rowsmith.grid.insertRowsAbove',
  undo: 'undo',
  redo: 'redo',
  save: 'workbench.action.files.save',
  revert: 'workbench.action.files.revert',
};

/** Copying waits its turn after any edit, so it also tells when the page has caught up. */
async function cursorIsOn(text) {
  await vscode.env.clipboard.writeText('');
  await becomes(async () => {
    await run('grid.copy');
    return vscode.env.clipboard.readText();
  }, text);
}

async function openInGrid(uri, firstCell) {
  await execute('vscode.openWith', uri, 'rowsmith.grid');
  await cursorIsOn(firstCell);
}

describe("the grid's editor", () => {
  withSettings({ 'files.readonlyInclude': { '**/kept/**': true } });

  it('edits and saves a file on another file system', async () => {
    const files = memoryFiles('grid-memory', { '/a.csv': 'n,k\r\n1,a\n2,b' });
    await openInGrid(vscode.Uri.parse('grid-memory:/a.csv'), '1');
    await run('grid.duplicateRows');
    await becomes(() => activeTab().isDirty, true);
    await execute('workbench.action.files.save');
    assert.equal(files.text('/a.csv'), 'n,k\r\n1,a\n1,a\n2,b');
    files.dispose();
  });

  it('edits neither a read-only file system nor a file that a setting makes read-only', async () => {
    const files = memoryFiles('grid-locked', { '/a.csv': 'n,k\n1,a\n2,b\n' }, true);
    for (const uri of [vscode.Uri.parse('grid-locked:/a.csv'), file('kept/a.csv', 'n,k\n1,a\n2,b\n')]) {
      await openInGrid(uri, '1');
      await run('grid.deleteRows');
      await cursorIsOn('1');
      assert.equal(activeTab().isDirty, false);
    }
    files.dispose();
  });

  it('takes over the text of an untitled tab that is reopened in it, as unsaved work', async () => {
    const uri = inWorkspace('typed.csv').with({ scheme: 'untitled' });
    const editor = await vscode.window.showTextDocument(uri);
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'n,k\n7,a\n'));
    await openInGrid(uri, '7');
    assert.equal(activeTab().isDirty, true);
  });

  /** Each edit deletes the first row, so the cell under the cursor tells which state the grid is in. */
  async function follow(script) {
    for (const [command, cell] of script) {
      await execute(COMMANDS[command]);
      await cursorIsOn(cell);
    }
  }

  // prettier-ignore
  const UNSAVED_STATES = {
    'two edits in place of two saved ones': [['edit', '2'], ['edit', '3'], ['save', '3'], ['undo', '2'], ['undo', '1'], ['insert', '\n'], ['insert', '\n']],
    'a reverted edit that is redone': [['edit', '2'], ['save', '2'], ['undo', '1'], ['insert', '\n'], ['revert', '2'], ['undo', '1'], ['redo', '\n']],
    'an edit after a revert to a state that Undo no longer reaches': [['edit', '2'], ['edit', '3'], ['save', '3'], ['undo', '2'], ['undo', '1'], ['insert', '\n'], ['revert', '3'], ['edit', '4']],
  };
  for (const [index, [name, script]] of Object.entries(UNSAVED_STATES).entries()) {
    it(`is dirty after ${name}`, async () => {
      await openInGrid(file(`grid/unsaved${index}.csv`, ROWS), '1');
      await follow(script);
      await becomes(() => activeTab().isDirty, true);
    });
  }

  it('is clean again when Undo or Redo reaches the saved state', async () => {
    await openInGrid(file('grid/clean.csv', ROWS), '1');
    // prettier-ignore
    await follow([['edit', '2'], ['save', '2'], ['edit', '3'], ['undo', '2']]);
    await becomes(() => activeTab().isDirty, false);
    await follow([['undo', '1']]);
    await becomes(() => activeTab().isDirty, true);
    await follow([['redo', '2']]);
    await becomes(() => activeTab().isDirty, false);
  });

  it('is dirty after an undo during a save that then fails', async () => {
    const files = memoryFiles('grid-failing', { '/a.csv': ROWS });
    await openInGrid(vscode.Uri.parse('grid-failing:/a.csv'), '1');
    await follow([['edit', '2']]);
    const { writeFile } = files.provider;
    files.provider.writeFile = async (...args) => {
      files.provider.writeFile = () => assert.fail(vscode.FileSystemError.Unavailable('The share has gone.'));
      writeFile(...args);
      await execute('undo');
    };
    await follow([['save', '1']]);
    assert.equal(files.text('/a.csv'), ROWS.replace('1,a\n', ''));
    await becomes(() => activeTab().isDirty, true);
    files.dispose();
  });

  it('saves or stays dirty when an undo crosses the end of a save', async () => {
    const files = memoryFiles('grid-crossing', { '/a.csv': ROWS });
    await openInGrid(vscode.Uri.parse('grid-crossing:/a.csv'), '1');
    await follow([['edit', '2']]);
    const { writeFile, stat } = files.provider;
    let undoing;
    files.provider.writeFile = (...args) => {
      writeFile(...args);
      // The save looks at the file twice more, and the undo starts with the last look.
      let looks = 0;
      files.provider.stat = (uri) => {
        if (++looks === 2) undoing ??= execute('undo');
        return stat(uri);
      };
    };
    await follow([['save', '1']]);
    await undoing;
    await becomes(() => activeTab().isDirty || files.text('/a.csv') === ROWS, true);
    files.dispose();
  });

  it('makes a deleted file again from unsaved edits', async () => {
    const uri = file('grid/gone.csv', 'n,k\n1,a\n2,b\n');
    await openInGrid(uri, '1');
    await run('grid.deleteRows');
    await cursorIsOn('2');
    rmSync(uri.fsPath);
    await execute('workbench.action.files.save');
    assert.equal(onDisk(uri), 'n,k\n2,b\n');
  });
});
