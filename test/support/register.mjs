// Lets mocha load TypeScript and the sources of WebAssembly straight from src/.
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compiledLoops, LOOPS_FILE, withCompiledCalls } from '../../scripts/loops.js';
import { binaryIn, PACKED_BINARY, watCompiler } from '../../scripts/webAssembly.js';

const { extensions } = createRequire(import.meta.url);
const compileWat = await watCompiler();
const loops = await compiledLoops();
process.setSourceMapsEnabled(true);

extensions['.ts'] = (module, path) => {
  const { code } = transformSync(LOOPS_FILE.test(path) ? withCompiledCalls(path) : readFileSync(path, 'utf8'), {
    loader: 'ts',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    sourcefile: path,
    sourcemap: 'inline',
  });
  module._compile(code, path);
};
extensions['.wat'] = (module, path) => {
  module.exports = { __esModule: true, default: compileWat(path) };
};
extensions['.as'] = (module) => {
  module.exports = { __esModule: true, default: loops };
};
extensions['.mjs'] = (module, path) => {
  if (PACKED_BINARY.test(path)) module.exports = { __esModule: true, default: binaryIn(path) };
  else extensions['.js'](module, path);
};
