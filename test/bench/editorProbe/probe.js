// Shares the extension host with Rowsmith, and writes down that process's id and each time its event loop stalls.
// It also runs commands with arguments, and times them.
const { appendFileSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');

const TICK_MS = 5;

exports.activate = () => {
  const folder = join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'probe');
  writeFileSync(join(folder, 'pid'), String(process.pid));
  vscode.commands.registerCommand('probe.timeCommand', async () => {
    const start = performance.now();
    const outcome = await vscode.commands
      .executeCommand(...JSON.parse(readFileSync(join(folder, 'command'), 'utf8')))
      .then(
        () => ({ time: performance.now() - start }),
        (error) => ({ error: error.message }),
      );
    writeFileSync(join(folder, 'outcome'), `${JSON.stringify(outcome)}\n`);
  });
  // On a busy machine a stall may be other processes' doing, so the time spent in line for a core is taken off too.
  const now = () => ({
    wait: performance.now(),
    inLine: readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[1] / 1e6,
  });
  let last = now();
  setInterval(() => {
    const { wait, inLine } = now();
    const late = wait - last.wait - TICK_MS;
    const stall = { wait: Math.round(late), own: Math.round(late - (inLine - last.inLine)) };
    if (stall.wait > 10) appendFileSync(join(folder, 'stalls'), `${JSON.stringify(stall)}\n`);
    last = now();
  }, TICK_MS);
};
