// Compiles WebAssembly from its sources, so the repository holds no binary.
const { readFileSync } = require('node:fs');
const { compiledLoops, LOOPS_FILE, loopSources, withCompiledCalls } = require('./loops.js');

/** Resolves to a function from a .wat file's path to its binary. */
exports.watCompiler = async () => {
  const wabt = await require('wabt')();
  return (path) => {
    const module = wabt.parseWat(path, readFileSync(path, 'utf8'), { simd: true });
    module.validate();
    return module.toBinary({}).buffer;
  };
};

/** This module of a package is imported as the binary that it holds in base64. */
exports.PACKED_BINARY = /zstddec\.mjs$/;
exports.binaryIn = (path) => Buffer.from(/"(AGFzbQ[^"]+)"/.exec(readFileSync(path, 'utf8'))[1], 'base64');

/** Lets a bundle import a .wat file as its compiled bytes, and gives loops their compiled twins. */
exports.webAssemblyPlugin = {
  name: 'WebAssembly',
  async setup(build) {
    const compile = await exports.watCompiler();
    build.onLoad({ filter: /\.wat$/ }, ({ path }) => ({ contents: compile(path), loader: 'binary' }));
    build.onLoad({ filter: LOOPS_FILE }, ({ path }) => ({ contents: withCompiledCalls(path), loader: 'ts' }));
    build.onLoad({ filter: /\.as$/ }, async () => ({
      contents: await compiledLoops(),
      loader: 'binary',
      watchFiles: loopSources(),
    }));
    build.onLoad({ filter: exports.PACKED_BINARY }, ({ path }) => ({
      contents: exports.binaryIn(path),
      loader: 'binary',
    }));
  },
};
