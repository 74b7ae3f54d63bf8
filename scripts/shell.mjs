// What the scripts share. Loading it needs nothing from node_modules, since a fresh clone has none.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
const isWindows = process.platform === 'win32';

/** Runs a program to its end, and throws unless it succeeds. Returns its output if that was piped. */
export function run(program, args, options = {}) {
  // On Windows npm and code are batch files, and cross-spawn quotes their arguments for the shell that they need.
  const result = require('cross-spawn').sync(program, args, {
    cwd: root,
    stdio: 'inherit',
    encoding: 'utf8',
    ...options,
  });
  if (result.status === 0) return result.stdout;
  const reason = result.error?.message ?? `exit code ${result.status ?? result.signal}`;
  throw new Error(`${path.basename(program)} ${args.join(' ')} failed: ${reason}\n${result.stderr ?? ''}`.trim());
}

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const endings = isWindows ? ['.exe', '.cmd'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending))))
    .find(existsSync);
}

/** Installs the packages unless all are there, since a pull may have added one. */
export function installDependencies() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(path.join(root, 'node_modules', name)))) return;
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: root, stdio: 'inherit' });
}

/** Runs a script's body, and ends a failure with its message instead of a stack trace. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}
