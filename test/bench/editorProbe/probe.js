// Shares the extension host with Rowsmith, and writes down that process's id and each time its event loop stalls.
const { appendFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');

const TICK_MS = 5;

exports.activate = () => {
  const folder = join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'probe');
  writeFileSync(join(folder, 'pid'), String(process.pid));
  let last = performance.now();
  setInterval(() => {
    const stall = performance.now() - last - TICK_MS;
    if (stall > 10) appendFileSync(join(folder, 'stalls'), `${Math.round(stall)}\n`);
    last = performance.now();
  }, TICK_MS);
};
