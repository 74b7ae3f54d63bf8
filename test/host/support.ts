import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { stampOf } from '../../src/node/stamp';

export const extension = () => vscode.extensions.getExtension('rowsmith.rowsmith');
export const inWorkspace = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

export function file(name, content) {
  const uri = inWorkspace(name);
  mkdirSync(dirname(uri.fsPath), { recursive: true });
  writeFileSync(uri.fsPath, content);
  return uri;
}

export const onDisk = (uri, encoding = 'utf8') => readFileSync(uri.fsPath, encoding);
export const run = (command, ...args) => vscode.commands.executeCommand(`rowsmith.${command}`, ...args);
export const documentOf = (uri) => vscode.workspace.textDocuments.find((one) => one.uri.toString() === uri.toString());

/** Runs a command, and gives the text of the tab that it opens. */
export const resultOf = async (command, args) => documentOf(await run(command, args)).getText();

export function queryFor(uri, steps = []) {
  const stamp = stampOf(statSync(uri.fsPath));
  return {
    input: { path: uri.toString(), name: 'a.csv', version: stamp, content: { file: uri.fsPath, stamp }, read: {} },
    steps,
  };
}

export async function becomes(read, expected) {
  for (const end = Date.now() + 15_000; ; await pause(25)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export async function typeInto(uri, position, text) {
  const editor = await vscode.window.showTextDocument(uri, { preview: false });
  await editor.edit((edit) => edit.insert(position, text));
  return editor.document;
}

export async function closeAllTabs() {
  await becomes(async () => {
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).length;
  }, 0);
}

/** Sets user settings for the tests of the enclosing suite, and tidies up after each. */
export function withSettings(settings = {}) {
  const all = Object.entries({ 'rowsmith.results.openPreview': false, ...settings });
  const update = (key, value) => vscode.workspace.getConfiguration().update(key, value, true);
  before(async () => {
    for (const [key, value] of all) await update(key, value);
  });
  afterEach(closeAllTabs);
  after(async () => {
    for (const [key] of all) await update(key, undefined);
  });
}

/** A file system that lives in memory, as those of remote repositories do. */
export function memoryFiles(scheme, contents, isReadonly = false) {
  const files = new Map(Object.entries(contents).map(([path, text]) => [path, { bytes: Buffer.from(text), mtime: 1 }]));
  const found = (uri) => files.get(uri.path) ?? assert.fail(vscode.FileSystemError.FileNotFound(uri));
  const provider = {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri) =>
      uri.path === '/'
        ? { type: 2, ctime: 0, mtime: 0, size: 0 }
        : { type: 1, ctime: 0, mtime: found(uri).mtime, size: found(uri).bytes.length },
    readFile: (uri) => found(uri).bytes,
    writeFile: (uri, bytes) => void files.set(uri.path, { bytes: Buffer.from(bytes), mtime: Date.now() }),
    delete: (uri) => void files.delete(uri.path),
    rename: () => assert.fail('A result is written in one call.'),
    readDirectory: () => [],
    createDirectory: () => undefined,
  };
  const registration = vscode.workspace.registerFileSystemProvider(scheme, provider, { isReadonly });
  return { provider, text: (path) => files.get(path).bytes.toString(), dispose: () => registration.dispose() };
}
