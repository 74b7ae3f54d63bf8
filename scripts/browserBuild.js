// The bundle for VS Code in a browser. It shares the files of dist/lazy with Node.
const { webAssemblyPlugin } = require('./webAssembly.js');

/** What the libraries in dist/lazy use of Node. The slash asks for the package of that name. */
const STAND_INS = { 'lazy/buffer': 'buffer/', 'lazy/string_decoder': 'string_decoder/' };

/** A browser has no `require`, so each use of a file of dist/lazy becomes a call of the loader in src/web. */
const lazyFilesPlugin = (onDemandPlugin) => ({
  name: 'lazy files',
  setup(build) {
    const throughLoader = (found) => (found?.external ? { path: found.path.slice(2), namespace: 'lazy' } : found);
    onDemandPlugin.setup({
      ...build,
      onResolve: (options, resolve) => build.onResolve(options, async (asked) => throughLoader(await resolve(asked))),
    });
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = require('./src/web/lazyFiles').loadLazy(${JSON.stringify(path)});`,
      resolveDir: process.cwd(),
    }));
  },
});

/** `common` are the options of every bundle, and `onDemandPlugin` tells which modules are in dist/lazy. */
exports.browserBundles = (common, onDemandPlugin) => {
  const forBrowser = { ...common, platform: 'browser', target: 'es2022', format: 'cjs', minify: true };
  return [
    {
      ...forBrowser,
      external: ['vscode'],
      plugins: [webAssemblyPlugin, lazyFilesPlugin(onDemandPlugin)],
      supported: { 'dynamic-import': false },
      entryPoints: { browser: 'src/web/main.ts' },
    },
    { ...forBrowser, entryPoints: STAND_INS },
  ];
};
