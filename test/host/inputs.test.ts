import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  becomes,
  documentOf,
  file,
  inWorkspace,
  memoryFiles,
  onDisk,
  resultOf,
  run,
  typeInto,
  withSettings,
} from './support';

const byFirst = { by: [{ column: 0 }] };
const activeTab = () => vscode.window.tabGroups.activeTabGroup.activeTab;

describe('what a command works on', () => {
  withSettings();

  it('takes the active tab with its unsaved edits', async () => {
    const uri = file('inputs/edited.csv', 'n,k\n2,b\n');
    await typeInto(uri, new vscode.Position(2, 0), '1,a\n');
    assert.equal(await resultOf('sort', byFirst), 'n,k\n1,a\n2,b\n');
    assert.equal(onDisk(uri), 'n,k\n2,b\n');
  });

  it('takes every line of a long unsaved document', async () => {
    const rows = Array.from({ length: 45_000 }, (_, i) => `${i},x\r\n`).join('');
    await typeInto(file('inputs/long.csv', `n,k\r\n${rows}`), new vscode.Position(45_001, 0), '1,last');
    assert.equal(
      await resultOf('summarize', { by: [], aggregates: [{ fn: 'sum', column: 'n' }] }),
      `sum of n\r\n${(44_999 * 45_000) / 2 + 1}`,
    );
  });

  it('takes an untitled tab, and then the result of that', async () => {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'n;k\n2;b\n1;a\n3;c' }));
    await run('sort', byFirst);
    assert.equal(await resultOf('filter', { where: [{ column: 'n', is: 'lt', values: [3] }] }), 'n;k\n1;a\n2;b');
  });

  it('takes the active grid', async () => {
    await run('openPreview', file('inputs/shown.csv', 'n,k\n2,b\n1,a\n'));
    assert.equal(await resultOf('sort', byFirst), 'n,k\n1,a\n2,b\n');
  });

  it('reads a result as it was written, though its few rows could pass for something else', async () => {
    const uri = file('inputs/nameless.csv', '1,ash\n2,fir\n3,elm\n');
    await run('chooseColumns', { uri, columns: [1] });
    assert.equal(await resultOf('sort', { by: [{ column: 0, order: 'desc' }] }), 'fir\nelm\nash\n');
  });

  it('takes a file that is too large for a text document', async function () {
    this.timeout(90_000);
    const uri = file('inputs/huge.csv', `n,k\n${`2,${'x'.repeat(997)}\n`.repeat(55_000)}1,wanted\n`);
    await vscode.commands.executeCommand('vscode.open', uri);
    await becomes(() => activeTab()?.label, 'huge.csv');
    assert.equal(await resultOf('filter', { where: [{ column: 'n', is: 'in', values: [1] }] }), 'n,k\n1,wanted\n');
    await vscode.workspace.fs.delete(uri);
  });

  it('reads and writes other file systems', async () => {
    const files = memoryFiles('memory', { '/a.csv': 'n,k\n2,b\n1,a\n', '/log.csv': 'k;n\r\nz;9' });
    try {
      const uri = vscode.Uri.parse('memory:/a.csv');
      assert.equal(await resultOf('sort', { uri, ...byFirst }), 'n,k\n1,a\n2,b\n');
      await run('sort', { uri, ...byFirst, target: 'memory:/b.csv' });
      await run('sort', { uri, ...byFirst, destination: 'append', target: 'memory:/log.csv' });
      assert.deepEqual(
        [files.text('/b.csv'), files.text('/log.csv')],
        ['n,k\n1,a\n2,b\n', 'k;n\r\nz;9\r\na;1\r\nb;2\r\n'],
      );
    } finally {
      files.dispose();
    }
  });

  it('refuses to write to a read-only file system', async () => {
    const files = memoryFiles('frozen', { '/a.csv': 'n,k\n2,b\n1,a\n' }, true);
    await assert.rejects(run('sort', { uri: 'frozen:/a.csv', ...byFirst, target: 'frozen:/b.csv' }), /read-only/);
    files.dispose();
  });
});

describe('where a result goes', () => {
  withSettings();

  const savedResult = async (name, bytes) => {
    const uri = await run('sort', { uri: file(`results/${name}.csv`, bytes), ...byFirst });
    const kind = activeTab().input instanceof vscode.TabInputCustom ? 'grid' : 'text';
    await vscode.commands.executeCommand('workbench.action.files.save');
    return { kind, saved: () => onDisk(uri, 'latin1') };
  };

  it('saves a text tab as the bytes that the runner gives', async () => {
    const { kind, saved } = await savedResult('plain', 'n,k\r\n2,"b"  \r\n1,é');
    assert.equal(kind, 'text');
    await becomes(saved, Buffer.from('n,k\r\n1,é\r\n2,"b"  ').toString('latin1'));
  });

  const inexact = {
    'mixed line ends': 'n,k\r\n2,"x\ny"\r\n1,z\r\n',
    'a code page': Buffer.from('n,k\n2,Z\xfcrich\n1,K\xf6ln\n', 'latin1'),
    'a byte order mark': '\ufeffn,k\n2,b\n1,a\n',
    'over 2 MB': `n,k\n${'2,padding padding padding\n'.repeat(90_000)}`,
  };
  for (const [what, bytes] of Object.entries(inexact)) {
    it(`opens a grid tab for ${what}`, async () => {
      const uri = await run('sort', { uri: file(`results/${what}.csv`, bytes), ...byFirst });
      assert.deepEqual([activeTab().input.viewType, documentOf(uri)], ['rowsmith.grid', undefined]);
      const [copy, direct] = ['copy', 'direct'].map((name) => inWorkspace(`results/${what}.${name}.csv`));
      await run('convert', { write: {}, target: copy });
      await run('sort', { uri: inWorkspace(`results/${what}.csv`), ...byFirst, target: direct });
      assert.equal(onDisk(copy, 'latin1'), onDisk(direct, 'latin1'));
    });
  }

  it('keeps the trailing spaces of a result from being trimmed on save, whatever its ending', async () => {
    const trim = (value) => vscode.workspace.getConfiguration().update('files.trimTrailingWhitespace', value, true);
    const tabKind = async (name) => {
      await run('sort', { uri: file(name, 'n,k\n2,b \n1,a\n'), ...byFirst });
      return activeTab().input.viewType ?? 'text';
    };
    await trim(true);
    try {
      assert.deepEqual(
        [await tabKind('results/spaces.csv'), await tabKind('results/spaces.txt')],
        ['text', 'rowsmith.grid'],
      );
      const rainbow = vscode.workspace.getConfiguration('files', { languageId: 'dynamic csv' });
      assert.equal(rainbow.get('trimTrailingWhitespace'), false);
    } finally {
      await trim(undefined);
    }
  });

  it('replaces the source in a text tab as one undo step', async () => {
    const uri = file('results/source.csv', 'n,k\n2,b\n1,a\n');
    const { document } = await vscode.window.showTextDocument(uri);
    await run('sort', { ...byFirst, destination: 'source' });
    assert.deepEqual([document.getText(), onDisk(uri)], ['n,k\n1,a\n2,b\n', 'n,k\n2,b\n1,a\n']);
    await vscode.commands.executeCommand('undo');
    await becomes(() => document.getText(), 'n,k\n2,b\n1,a\n');
  });

  it('adds to the end of a file in that file’s format and column order', async () => {
    const target = file('results/log.csv', '"k";"n"\r\n"z";"9"');
    await run('sort', { uri: file('results/new.csv', 'n,k\n2,b\n1,a\n'), ...byFirst, destination: 'append', target });
    assert.equal(onDisk(target), '"k";"n"\r\n"z";"9"\r\n"a";"1"\r\n"b";"2"\r\n');
  });

  it('never lets an export replace its source', async () => {
    const [uri, target] = [file('results/kept.csv', 'n,k\n1,a\n'), inWorkspace('results/kept.tsv')];
    await run('export', { uri, to: 'tsv', destination: 'source', target });
    assert.deepEqual([onDisk(uri), onDisk(target)], ['n,k\n1,a\n', 'n\tk\n1\ta\n']);
  });

  it('does not write under unsaved edits', async () => {
    const target = file('results/busy.csv', 'n,k\n9,z\n');
    await typeInto(target, new vscode.Position(2, 0), '8,y\n');
    const uri = file('results/more.csv', 'n,k\n1,a\n');
    await assert.rejects(
      run('sort', { uri, ...byFirst, destination: 'append', target }),
      /busy\.csv has unsaved edits/,
    );
    assert.equal(onDisk(target), 'n,k\n9,z\n');
  });
});

describe('the setting for where results go', () => {
  withSettings({ 'rowsmith.results.destination': 'source', 'rowsmith.maxFileSizeMB': 1 });

  it('is the default', async () => {
    const { document } = await vscode.window.showTextDocument(file('results/default.csv', 'n,k\n2,b\n1,a\n'));
    await run('sort', byFirst);
    assert.equal(document.getText(), 'n,k\n1,a\n2,b\n');
  });

  it('refuses a file past the size limit by the name of the setting', async () => {
    const uri = file('results/large.csv', 'n,k\n1,a\n'.repeat(200_000));
    await assert.rejects(run('sort', { uri, ...byFirst }), /limit of 1 MB.*rowsmith\.maxFileSizeMB/);
  });
});
