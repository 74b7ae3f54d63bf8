// Shares the extension host with Rowsmith, and writes down that process's id and each time its event loop stalls.
const { appendFileSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');

const TICK_MS = 5;

exports.activate = () => {
  const folder = join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'probe');
  writeFileSync(join(folder, 'pid'), String(process.pid));
  // On a busy machine a stall may be other processes' doing, so the thread's own processor time is noted too.
  const now = () => ({
    wait: performance.now(),
    work: parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6,
  });
  let last = now();
  setInterval(() => {
    const { wait, work } = now();
    const stall = { wait: Math.round(wait - last.wait - TICK_MS), work: Math.round(work - last.work) };
    if (stall.wait > 10) appendFileSync(join(folder, 'stalls'), `${JSON.stringify(stall)}\n`);
    last = now();
  }, TICK_MS);
};
