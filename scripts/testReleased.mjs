// Compares this version's results with the released version's on random files.
// Usage: npm run test:released [-- FOLDER], where FOLDER is a checkout of the release with its packages installed.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const RELEASE = 'db7da0f';
const [given] = process.argv.slice(2);
const folder = given ? resolve(given) : mkdtempSync(join(tmpdir(), 'rowsmith-release-'));

try {
  if (!given) {
    const archive = execFileSync('git', ['archive', RELEASE], { maxBuffer: Infinity });
    execFileSync('tar', ['-xf', '-'], { input: archive, cwd: folder });
    // The comparison loads the release's source, so it needs its packages but no bundle.
    execSync('npm ci --omit=optional --ignore-scripts --no-audit', { cwd: folder, stdio: 'inherit' });
  }
  const mocha = ['node_modules/mocha/bin/mocha.js', 'test/released/compare.ts'];
  const env = { ...process.env, RELEASED: folder };
  process.exitCode = spawnSync(process.execPath, mocha, { env, stdio: 'inherit' }).status ?? 1;
} finally {
  if (!given) rmSync(folder, { recursive: true, force: true });
}
