// Builds dist/runner.js so that it starts quickly. src/cli/bytecode.ts says how it is loaded.
const { buildSync } = require('esbuild');
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');

/** Enough rows for the code that reads large files to run too. */
const PRACTICE_BYTES = 9e6;
const PRACTICE = {
  version: 1,
  path: 'orders.csv',
  steps: [
    { op: 'filter', where: [{ column: 'date', is: 'ge', values: ['2025-03-01'] }] },
    {
      op: 'join',
      with: { path: resolve('samples/customers.csv') },
      on: [{ left: 'customer_id', right: 'customer_id' }],
    },
    { op: 'dedupe' },
    { op: 'group', by: ['product'], aggregates: [{ fn: 'sum', column: 'total', as: 'sales' }] },
    { op: 'sort', by: [{ column: 'sales' }, { column: 'product' }] },
  ],
};

/** Only regular expressions are left with other characters, and one of those would double the source in memory. */
function keepToAscii(file) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/** Saves the functions that an everyday job uses. Loading all the others would cost more than compiling a few does. */
function saveBytecode(dist) {
  const folder = mkdtempSync(join(tmpdir(), 'rowsmith-build-'));
  try {
    const orders = readFileSync('samples/orders.csv', 'utf8');
    const rows = orders.slice(orders.indexOf('\n') + 1);
    writeFileSync(join(folder, 'orders.csv'), orders + rows.repeat(PRACTICE_BYTES / rows.length));
    writeFileSync(join(folder, 'recipe.json'), JSON.stringify(PRACTICE));
    const contents = `
      import { writeFileSync } from 'node:fs';
      import { createRequire } from 'node:module';
      import { bytecodePath, runnerScript, startRunner } from './src/cli/bytecode';
      const dist = ${JSON.stringify(dist)};
      const script = runnerScript(dist);
      process.on('exit', () => writeFileSync(bytecodePath(dist), script.createCachedData()));
      startRunner(script, createRequire(dist + '/cli.js'), dist);`;
    buildSync({
      stdin: { contents, resolveDir: '.' },
      bundle: true,
      platform: 'node',
      outfile: join(folder, 'job.js'),
    });
    execFileSync(process.execPath, ['job.js', 'run', 'recipe.json', '-o', 'result.csv'], {
      cwd: folder,
      stdio: 'pipe',
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** V8 checks little more than the length of the source, so the bytecode is made anew after every build. */
const bytecodePlugin = {
  name: 'bytecode',
  setup: (build) =>
    build.onEnd(({ errors }) => {
      if (errors.length > 0) return;
      for (const name of readdirSync('dist')) if (name.endsWith('.bytecode')) rmSync(`dist/${name}`);
      keepToAscii('dist/runner.js');
      saveBytecode(resolve('dist'));
    }),
};

/** The runner's bundle, given the options of the other bundles for Node. */
exports.runnerBundle = (options) => ({
  ...options,
  entryPoints: { runner: 'src/cli/main.ts' },
  minify: true,
  banner: { js: '(function (require, __dirname, poolPort) {' },
  footer: { js: '})' },
  plugins: [...options.plugins, bytecodePlugin],
});
