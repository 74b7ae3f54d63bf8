import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import * as vscode from 'vscode';
import { becomes, file, inWorkspace, memoryFiles, onDisk, run, withSettings } from './support';

const execute = vscode.commands.executeCommand;
const activeTab = () => vscode.window.tabGroups.activeTabGroup.activeTab;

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
