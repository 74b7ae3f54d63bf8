// Usage: node scripts/test.mjs [core|host|ui] [test files] [--grep PATTERN] [--no-build]
// With no part named, all three run.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { packageExtension } from './package.mjs';
import { installDependencies, main, root, run } from './shell.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string' }, 'no-build': { type: 'boolean' } },
});

const testsIn = (folder) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true })
    .filter((name) => name.endsWith('.test.ts'))
    .sort()
    .map((name) => path.join(root, folder, name));

function mocha(args) {
  const grep = flags.grep ? ['--grep', flags.grep] : [];
  run(process.execPath, ['node_modules/mocha/bin/mocha.js', '--fail-zero', ...grep, ...args]);
}

let isBuilt = flags['no-build'];
function build() {
  if (!isBuilt) run(process.execPath, ['esbuild.js']);
  isBuilt = true;
}

const parts = {
  core(files) {
    build();
    mocha(files);
  },

  async host(files) {
    build();
    const { runHostTests } = await import('../test/support/hostTests.mjs');
    await runHostTests(files.length ? files : testsIn('test/host'), flags.grep);
  },

  async ui(files) {
    if (!flags['no-build']) packageExtension();
    // Installed here, so that the download does not count against the first test's time.
    const { findHost } = await import('../test/support/launch.mjs');
    await findHost();
    mocha([
      ...['--no-config', '--require', 'test/support/register.mjs', '--require', 'test/support/sharedVSCode.mjs'],
      ...['--timeout', '90000', '--slow', '5000', '--exit'],
      ...(files.length ? files : testsIn('test/ui')),
    ]);
  },
};

await main(async () => {
  const [part, ...files] = positionals;
  if (part && !Object.hasOwn(parts, part)) throw new Error(`There is no part "${part}". Use core, host or ui.`);
  installDependencies();
  for (const name of part ? [part] : Object.keys(parts)) {
    console.log(`\n== ${name} tests`);
    await parts[name](files.map((file) => path.resolve(file)));
  }
});
