// A `.loops.ts` file is plain TypeScript that is AssemblyScript too. Its exports whose first parameter is the heap run
// as WebAssembly where the heap has that, so they need no warming up in each thread, and as JavaScript elsewhere.
// An `.as` file is AssemblyScript alone, for kernels that need vectors. All go into one binary.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative, sep } = require('node:path');

const ROOT = join(__dirname, '..');
const CORE = join(ROOT, 'src', 'core');
const PRIMITIVES = 'loops/primitives.ts';
const FLAGS = '-O3 --runtime stub --importMemory --noExportMemory --enable simd --noAssert'.split(' ');
const LOOP = /^export function (\w+)\(\s*heap: Memory,([^)]*)\): \w+ \{/gm;

const LIST_TYPES = ['Ints', 'Doubles', 'Bytes'];

const withSlashes = (path) => path.replaceAll(sep, '/');

exports.LOOPS_FILE = /\.loops\.ts$/;

/**
 * Statements that run a loop's compiled twin. They are spelt out for each loop, because V8 would spend much time on
 * optimising one function that serves them all.
 */
function compiledCall(name, parameterText) {
  const parameters = [...parameterText.matchAll(/(\w+): (\w+)/g)];
  const lists = parameters.filter(([, , type]) => LIST_TYPES.includes(type)).map(([, list]) => list);
  const values = parameters.map(([, value]) => value);
  const addresses = values.map((value) => (lists.includes(value) ? `${value}.byteOffset` : value));
  const areInHeap = lists.map((list) => `${list}.buffer === heap.bytes.buffer`).join(' && ') || 'true';
  return `if (heap.hasKernels) {
    const compiled = kernelsOn(heap).${name};
    if (${areInHeap}) return compiled(0, ${addresses});
    const result = heap.lists.withCopies([${values}], compiled);
    if (result !== null) return result;
  }`.replaceAll('\n', '');
}

/** The source of a file of loops, in which each one tries its compiled twin first. Lines keep their numbers. */
exports.withCompiledCalls = (path) => {
  const kernels = withSlashes(relative(dirname(path), join(CORE, 'loops', 'kernels')));
  const source = readFileSync(path, 'utf8');
  const changed = source.replace(LOOP, (head, name, parameters) => head + compiledCall(name, parameters));
  return changed === source ? source : `import { kernelsOn } from './${kernels}'; ${changed}`;
};

/** The files that go into the binary. */
exports.loopSources = () =>
  readdirSync(CORE, { recursive: true })
    .filter((path) => exports.LOOPS_FILE.test(path) || path.endsWith('.as'))
    .sort()
    .map((path) => join(CORE, path));

/** V8 does not inline one WebAssembly function into another. */
function withInlinedHelpers(source) {
  return source.replace(/^(export )?function /gm, '@inline $&');
}

async function compile(sources) {
  const { default: asc } = await import('assemblyscript/asc');
  const entries = [...sources.keys()].filter((path) => path !== PRIMITIVES);
  const loopNames = entries.flatMap((path) => sources.get(path).match(/(?<=^export function )\w+/gm));
  const twice = loopNames.find((name, i) => loopNames.indexOf(name) !== i);
  if (twice) throw new Error(`Two loops are named ${twice}.`);
  let binary;
  const { error, stderr } = await asc.main([...entries, ...FLAGS, '--outFile', 'loops.wasm'], {
    readFile: (path) => (sources.has(withSlashes(path)) ? withInlinedHelpers(sources.get(withSlashes(path))) : null),
    writeFile: (path, contents) => void (basename(path) === 'loops.wasm' && (binary = contents)),
    listFiles: () => [],
  });
  if (error) throw new Error(stderr.toString() || error.message);
  return binary;
}

const binaries = new Map();

/** All loops as one binary. Compiling takes seconds, so the result is kept between runs. */
exports.compiledLoops = () => {
  const sources = new Map(
    exports
      .loopSources()
      .map((path) => [withSlashes(relative(CORE, path)).replace(/\.as$/, '.ts'), readFileSync(path, 'utf8')]),
  );
  const { version } = require('assemblyscript/package.json');
  const inputs = JSON.stringify([version, readFileSync(__filename, 'utf8'), [...sources]]);
  const cached = join(ROOT, 'node_modules', '.cache', 'loops', createHash('sha256').update(inputs).digest('hex'));
  const load = async () => {
    if (!existsSync(cached)) {
      mkdirSync(dirname(cached), { recursive: true });
      // Another process may be reading it.
      writeFileSync(`${cached}.${process.pid}`, await compile(sources));
      renameSync(`${cached}.${process.pid}`, cached);
    }
    return readFileSync(cached);
  };
  if (!binaries.has(cached)) binaries.set(cached, load());
  return binaries.get(cached);
};
