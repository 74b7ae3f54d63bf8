// Builds rowsmith.vsix: one file for every platform, holding only what runs.
import { statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { installDependencies, main, root, run } from './shell.mjs';

const MAX_BYTES = 3_000_000;
export const vsixPath = path.join(root, 'rowsmith.vsix');

export function packageExtension() {
  installDependencies();
  run(process.execPath, ['esbuild.js']);
  run(
    process.execPath,
    [
      ...['node_modules/@vscode/vsce/vsce', 'package', '--no-dependencies', '--out', vsixPath],
      // With no repository address there is nothing to rewrite the README's links to.
      ...['--allow-missing-repository', '--no-rewrite-relative-links'],
    ],
    { stdio: ['ignore', 'ignore', 'inherit'] },
  );
  const { size } = statSync(vsixPath);
  if (size > MAX_BYTES) throw new Error(`${vsixPath} is ${size} bytes; the limit is ${MAX_BYTES}.`);
  console.log(`Packaged ${path.relative(root, vsixPath)} (${Math.round(size / 1000)} kB)`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) void main(packageExtension);
