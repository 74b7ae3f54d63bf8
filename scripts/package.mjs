// Builds rowsmith.vsix: one file for every platform, holding only what runs.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { extensionPage } from './extensionPage.mjs';
import { installDependencies, main, root, run } from './shell.mjs';

const MAX_BYTES = 3_000_000;
const PAGE = 'out/extensionPage.md';
export const vsixPath = path.join(root, 'rowsmith.vsix');

export function packageExtension() {
  installDependencies();
  run(process.execPath, ['esbuild.js']);
  mkdirSync(path.join(root, 'out'), { recursive: true });
  writeFileSync(path.join(root, PAGE), extensionPage());
  run(
    process.execPath,
    [
      ...['node_modules/@vscode/vsce/vsce', 'package', '--no-dependencies', '--out', vsixPath],
      ...['--allow-missing-repository', '--readme-path', PAGE],
    ],
    { stdio: ['ignore', 'ignore', 'inherit'] },
  );
  const { size } = statSync(vsixPath);
  if (size > MAX_BYTES) throw new Error(`${vsixPath} is ${size} bytes; the limit is ${MAX_BYTES}.`);
  console.log(`Packaged ${path.relative(root, vsixPath)} (${Math.round(size / 1000)} kB)`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) void main(packageExtension);
