// Builds dist/extension.js in several files, so that activating it compiles only the code that this needs.
const { transform } = require('esbuild');
const { writeFileSync, mkdirSync } = require('node:fs');
const { basename } = require('node:path');

/** esbuild splits only ES modules, and the oldest supported VS Code loads extensions only as CommonJS. */
const commonJsPlugin = (options) => ({
  name: 'CommonJS',
  setup: (build) =>
    build.onEnd(async ({ outputFiles = [] }) => {
      const { platform, target, minifyWhitespace, supported } = options;
      mkdirSync(options.outdir, { recursive: true });
      for (const { path, text } of outputFiles) {
        const settings = { platform, target, minifyWhitespace, supported, format: 'cjs', sourcemap: true };
        const { code, map } = await transform(text, settings);
        writeFileSync(path, `${code}//# sourceMappingURL=${basename(path)}.map\n`);
        writeFileSync(`${path}.map`, map);
      }
    }),
});

/** The extension's bundle, given the options of the other bundles for Node. */
exports.extensionBundle = (options) => ({
  ...options,
  entryPoints: { extension: 'src/extension/activate.ts' },
  format: 'esm',
  splitting: true,
  chunkNames: 'extension-[name]',
  supported: {},
  sourcemap: 'inline',
  write: false,
  plugins: [...options.plugins, commonJsPlugin(options)],
});
