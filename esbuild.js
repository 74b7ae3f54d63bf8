// Builds dist/. Flags: --watch, --types (also write the library's declarations).
const esbuild = require('esbuild');
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { browserBundles } = require('./scripts/browserBuild.js');
const { extensionBundle } = require('./scripts/extensionBuild.js');
const { thirdPartyNotices } = require('./scripts/licences.js');
const { runnerBundle } = require('./scripts/runnerBuild.js');
const { webAssemblyPlugin } = require('./scripts/webAssembly.js');

const common = {
  bundle: true,
  outdir: 'dist',
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
  plugins: [webAssemblyPlugin],
};

/** Large and rarely needed: in files of their own, they cost nothing until then. */
const onDemand = {
  numfmt: 'lazy/numfmt',
  'iconv-lite': 'lazy/iconv',
  chardet: 'lazy/chardet',
  '#parquetEncoder': 'lazy/writeParquet',
  fflate: 'lazy/fflate',
  saxen: 'lazy/saxen',
  '#parquetDecoder': 'lazy/parquet',
  '#brotli': 'lazy/brotli',
};
const onDemandPlugin = {
  name: 'on demand',
  setup: (build) =>
    build.onResolve({ filter: /^[#a-z]/ }, ({ path, kind }) =>
      kind !== 'entry-point' && onDemand[path] ? { path: `./${onDemand[path]}.js`, external: true } : undefined,
    ),
};

const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // Names stay, for the sake of stack traces. Less text is less to parse at each start of a process or thread.
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [webAssemblyPlugin, onDemandPlugin],
  supported: { 'dynamic-import': false },
};

const bundles = [
  runnerBundle(forNode),
  extensionBundle(forNode),
  ...browserBundles(common, onDemandPlugin),
  {
    ...forNode,
    entryPoints: {
      worker: 'src/engine/worker.ts',
      thread: 'src/node/thread.ts',
      cli: 'src/cli/start.ts',
      cliThread: 'src/cli/startThread.ts',
      index: 'src/library/index.ts',
      ...Object.fromEntries(Object.entries(onDemand).map(([name, file]) => [file, name])),
    },
  },
  {
    ...common,
    platform: 'browser',
    target: 'es2022',
    minify: true,
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
    entryPoints: [
      { in: 'src/webview/main.ts', out: 'grid' },
      { in: 'src/webview/chart/drawing/main.ts', out: 'lazy/chart' },
      { in: 'media/styles/index.css', out: 'grid' },
    ],
  },
];

/** The exports of a module in src/. */
async function loadSource(path) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [path],
    target: 'node20',
    bundle: true,
    platform: 'node',
    write: false,
    plugins: [webAssemblyPlugin],
  });
  const compiled = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(compiled, require);
  return compiled.exports;
}

/** The editor checks recipes against a JSON Schema made from the core's own schema. */
async function writeRecipeSchema() {
  const { recipeJsonSchema } = await loadSource('src/core/recipe/jsonSchema.ts');
  writeFileSync('dist/recipe.schema.json', JSON.stringify(recipeJsonSchema()));
}

async function main() {
  const results = await Promise.all(bundles.map((bundle) => esbuild.build(bundle)));
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(results.map(({ metafile }) => metafile)));
  await writeRecipeSchema();
  if (process.argv.includes('--types')) {
    execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.library.json'], {
      stdio: 'inherit',
    });
  }
  if (process.argv.includes('--watch')) {
    await Promise.all(bundles.map(async (bundle) => (await esbuild.context(bundle)).watch()));
  }
}

main().catch((error) => {
  if (!error.errors) console.error(error); // esbuild prints its own.
  process.exit(1);
});
