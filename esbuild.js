// Builds dist/. Flags: --watch, --types (also write the library's declarations).
const esbuild = require('esbuild');
const { execFileSync } = require('node:child_process');
const { watCompiler } = require('./scripts/wat.js');

const watch = process.argv.includes('--watch');

const wat = {
  name: 'wat',
  async setup(build) {
    const compile = await watCompiler();
    build.onLoad({ filter: /\.wat$/ }, ({ path }) => ({ contents: compile(path), loader: 'binary' }));
  },
};

const common = { bundle: true, outdir: 'dist', sourcemap: true, logLevel: 'warning', plugins: [wat] };

const bundles = [
  {
    ...common,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    entryPoints: {
      extension: 'src/extension/activate.ts',
      worker: 'src/engine/worker.ts',
      cli: 'src/cli/main.ts',
      index: 'src/library/index.ts',
    },
  },
];

async function main() {
  if (watch) return Promise.all(bundles.map(async (bundle) => (await esbuild.context(bundle)).watch()));
  await Promise.all(bundles.map((bundle) => esbuild.build(bundle)));
  if (process.argv.includes('--types')) {
    execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.library.json'], {
      stdio: 'inherit',
    });
  }
}

main().catch(() => process.exit(1));
