// Preloaded into each measured Node process, to report its peak resident memory in kilobytes.
const fs = require('node:fs');

/** On Linux, maxRSS starts at the size of the parent process, so a small process would report the benchmark's. */
function peak() {
  if (process.platform !== 'linux') return String(process.resourceUsage().maxRSS);
  return /VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
}

// Worker threads load this file too.
if (require('node:worker_threads').isMainThread) process.on('exit', () => fs.writeSync(3, peak()));
