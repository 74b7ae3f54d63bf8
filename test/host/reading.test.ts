import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { becomes, file, inWorkspace, onDisk, resultOf, run, withSettings } from './support';

const problemsOf = (uri) =>
  vscode.languages.getDiagnostics(uri).map(({ range, message }) => [range.start.line, range.start.character, message]);

describe('reading in the editor', () => {
  withSettings({
    'rowsmith.dialects': { tilde: { delimiter: '~', quote: "'", lineEnd: '\n' } },
    'rowsmith.fileDialects': { '**/bound/*.csv': 'tilde' },
  });

  it('lists problems where they are, and fixes the certain ones', async () => {
    const uri = file('reading/broken.csv', 'a,b,c\n1,"two\nlines",3\né,"5 inch,6\n7,8\n');
    const { document } = await vscode.window.showTextDocument(uri);
    await becomes(
      () => problemsOf(uri),
      [
        [3, 2, 'A stray quote was read as part of the text.'],
        [4, 3, 'This row has 2 cells, but the header has 3.'],
      ],
    );
    const actions = await vscode.commands.executeCommand(
      'vscode.executeCodeActionProvider',
      uri,
      new vscode.Range(3, 0, 4, 3),
      'quickfix',
    );
    for (const { edit } of actions.filter(({ edit }) => edit)) await vscode.workspace.applyEdit(edit);
    assert.equal(document.getText(), 'a,b,c\n1,"two\nlines",3\né,"""5 inch",6\n7,8,\n');
    await becomes(() => problemsOf(uri), []);
  });

  it('caps the problems and gives their total, and a setting turns them off', async () => {
    const uri = file('reading/ragged.csv', `a,b,c\n${'1,2,3\n4,5,6\n7,8\n'.repeat(1200)}`);
    await vscode.window.showTextDocument(uri);
    await becomes(
      () => [problemsOf(uri).length, problemsOf(uri)[0][2]],
      [501, 'There are 1,200 problems in all; the first 500 are listed.'],
    );
    const setting = (value) => vscode.workspace.getConfiguration('rowsmith').update('problems.enabled', value, true);
    await setting(false);
    await becomes(() => problemsOf(uri), []).finally(() => setting(undefined));
  });

  it('lists the problems far down a file that is open only in the grid', async () => {
    const uri = file('reading/deep.csv', `a,b\n${'1,2\n'.repeat(200_000)}3\n`);
    await run('openPreview', uri);
    await becomes(() => problemsOf(uri), [[200_001, 1, 'This row has 1 cell, but the header has 2.']]);
  });

  it('remembers read options for a file until they are reset', async () => {
    const uri = file('reading/dates.csv', 'd,k\n01/02/2025,a\n02/01/2025,b\n');
    const sorted = () => resultOf('sort', { uri, by: [{ column: 'd' }] });
    await run('readOptions', { uri, read: { dateOrder: 'dmy' } });
    assert.equal(await sorted(), 'd,k\n02/01/2025,b\n01/02/2025,a\n');
    await run('readOptions', { uri, read: {} });
    assert.equal(await sorted(), 'd,k\n01/02/2025,a\n02/01/2025,b\n');
  });

  it('lets the encoding chosen in VS Code win over the guess', async () => {
    const uri = file('reading/chosen.csv', Buffer.from('t,n\ncaf\xe9,1\n', 'latin1'));
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(uri, { encoding: 'windows1251' }));
    assert.equal(await resultOf('export', { uri, to: 'jsonl' }), '{"t":"cafй","n":1}\n');
  });

  it('reads and writes the dialects that settings name', async () => {
    const bound = file('reading/bound/a.csv', "a,b~c\n1,2~'x~y'\n");
    assert.equal(await resultOf('chooseColumns', { uri: bound, columns: ['c'] }), "c\n'x~y'\n");
    const uri = file('reading/plain.csv', "a,b\nit's,2\n");
    assert.equal(await resultOf('convert', { uri, write: { dialect: 'tilde' } }), "a~b\n'it''s'~2\n");
  });

  it('converts for Excel, sparing real negative numbers', async () => {
    const target = inWorkspace('reading/excel.csv');
    const write = { dialect: 'excel', encoding: 'utf-8', bom: true, escapeFormulas: true };
    await run('convert', { uri: file('reading/risky.csv', 'k,v\né,=1+1\nb,-5\n'), write, target });
    assert.equal(onDisk(target), "\ufeffk,v\r\né,'=1+1\r\nb,-5\r\n");
  });
});
