// Times the runner beside DuckDB and Polars: whole processes, file to file, in turns.
// Checks that their results agree, and prints Markdown tables. docs/development.md lists the flags.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { main, root, run } from '../../scripts/shell.mjs';
import { difference, duckdbVersion, fingerprint } from './fingerprint.mjs';
import { suites } from './jobs.mjs';
import { POLARS_VERSION, duckdbScript, installPolars, polarsScript } from './rivals.mjs';
import { tables } from './tables.mjs';

const RECIPE = 'job.rowsmith.json';
const OUTPUT = 'result.out';
const PEAK_MEMORY = path.join(root, 'test/bench/peakMemory.cjs');
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function readOptions() {
  const { values } = parseArgs({
    options: {
      scale: { type: 'string', default: '1' },
      runs: { type: 'string', default: '3' },
      job: { type: 'string', default: '' },
      data: { type: 'string', default: path.join(os.tmpdir(), 'rowsmith-bench') },
      memory: { type: 'string' },
      baseline: { type: 'string' },
    },
  });
  const scales = values.scale.split(',').map(Number);
  if (!scales.every((scale) => scale > 0)) throw new Error('--scale takes numbers above 0, such as 0.1 or 1,10.');
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error('--runs takes a whole number above 0.');
  const pattern = new RegExp(values.job);
  const chosen = Object.entries(suites)
    .map(([suite, jobs]) => [suite, jobs.filter(({ name }) => values.job === suite || pattern.test(name))])
    .filter(([, jobs]) => jobs.length > 0);
  if (chosen.length === 0) throw new Error(`No job's name matches ${pattern}.`);
  return { ...values, scales, runs: Number(values.runs), chosen };
}

/** The arguments of each tool's Node process. */
function commandsFor(job, { memory, baseline }) {
  const runner = (cli) => [cli, 'run', RECIPE, '-o', OUTPUT, '--to', job.to ?? 'csv', '--max-size', '1000000'];
  return {
    Rowsmith: [...runner(path.join(root, 'dist/cli.js')), ...(memory ? ['--memory', memory] : [])],
    DuckDB: ['-e', duckdbScript(job, OUTPUT)],
    ...(job.polars && { Polars: ['-e', polarsScript(job, OUTPUT)] }),
    ...(baseline && { Baseline: runner(path.resolve(baseline)) }),
  };
}

function measure(tool, args, folder) {
  const start = performance.now();
  const { status, signal, stderr, output } = spawnSync(process.execPath, ['-r', PEAK_MEMORY, ...args], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${tool} ended with ${status ?? signal}: ${stderr}`);
  return { seconds, megabytes: (Number(output[3]) * 1024) / 1e6 };
}

/** Returns a list of turns, each with a measurement by tool. Throws if a tool fails or results differ. */
async function runJob(job, folder, options) {
  const table = tables[job.inputs[0]];
  const output = path.join(folder, OUTPUT);
  fs.writeFileSync(path.join(folder, RECIPE), JSON.stringify({ version: 1, path: table.file, steps: job.steps }));
  let ours;
  async function check(tool) {
    const keepsFormat = tool === 'Rowsmith' || tool === 'Baseline';
    const found = await fingerprint(output, job, keepsFormat ? table : { isRespelled: table.isRespelled });
    const differing = difference((ours ??= found), found);
    if (differing) throw new Error(`Rowsmith and ${tool} differ in ${differing}.`);
  }

  const turns = Array.from({ length: options.runs }, () => ({}));
  for (const turn of turns) {
    for (const [tool, args] of Object.entries(commandsFor(job, options))) {
      try {
        turn[tool] = measure(tool, args, folder);
        if (turn === turns[0]) await check(tool);
      } finally {
        // Otherwise the next process would pay for flushing this one's output.
        fs.rmSync(output, { force: true });
      }
    }
  }
  return turns;
}

/** Rowsmith's time over that of the fastest of `tools` in the same turn, as the median of the turns. */
const ratioTo = (tools, turns) =>
  median(
    turns.map((turn) => turn.Rowsmith.seconds / Math.min(...tools.map((tool) => turn[tool]?.seconds ?? Infinity))),
  );
const times = (ratio) => `${ratio.toFixed(2)}×`;
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

async function runSuite(jobs, folder, options) {
  const tools = ['Rowsmith', 'DuckDB', 'Polars'];
  const headings = [...tools, 'Against the faster', 'Peak memory', 'DuckDB’s', 'Polars’'];
  if (options.baseline) headings.push('Against the baseline');
  printRow(['Job', 'Input', ...headings]);
  printRow(['---', '--:', ...headings.map(() => '--:')]);

  const results = [];
  for (const job of jobs) {
    const size = `${(fs.statSync(path.join(folder, tables[job.inputs[0]].file)).size / 1e6).toFixed(0)} MB`;
    let turns;
    try {
      turns = await runJob(job, folder, options);
    } catch (error) {
      printRow([job.name, size, 'failed', ...headings.slice(1).map(() => '–')]);
      console.error(`${job.name}: ${error.message}`);
      process.exitCode = 1;
      continue;
    }
    const byTool = (show) => tools.map((tool) => (turns[0][tool] ? show(turns.map((turn) => turn[tool])) : '–'));
    const ratio = ratioTo(['DuckDB', 'Polars'], turns);
    printRow([
      job.name,
      size,
      ...byTool((samples) => `${median(samples.map(({ seconds }) => seconds)).toFixed(2)} s`),
      times(ratio),
      ...byTool((samples) => `${Math.max(...samples.map(({ megabytes }) => megabytes)).toFixed(0)} MB`),
      ...(options.baseline ? [times(ratioTo(['Baseline'], turns))] : []),
    ]);
    results.push({ name: job.name, ratio });
  }
  console.log(`\n${summary(results, jobs.length)}`);
}

function summary(results, count) {
  if (results.length < count) return `No mean, since ${count - results.length} of ${count} jobs failed.`;
  const mean = Math.exp(results.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / count);
  const worst = results.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  const slower = results.filter(({ ratio }) => ratio > 1).length;
  return `Against the faster rival: geometric mean ${times(mean)}, worst ${times(worst.ratio)} (${worst.name}), slower on ${slower} of ${count}.`;
}

await main(async () => {
  const options = readOptions();
  run(process.execPath, ['esbuild.js']);
  installPolars();
  const setting = [
    `${os.availableParallelism()} × ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB`,
    `Node ${process.version}, DuckDB ${await duckdbVersion()}, nodejs-polars ${POLARS_VERSION}`,
    `median of ${options.runs}`,
    ...(options.memory ? [`\`--memory ${options.memory}\``] : []),
  ];
  console.log(setting.join(', '));
  for (const scale of options.scales) {
    const folder = path.resolve(options.data, `scale-${scale}`);
    fs.mkdirSync(folder, { recursive: true });
    for (const [suite, jobs] of options.chosen) {
      for (const { file, make } of jobs.flatMap(({ inputs }) => inputs.map((input) => tables[input]))) {
        if (!fs.existsSync(path.join(folder, file))) make(path.join(folder, file), scale);
      }
      console.log(`\n### The ${suite} jobs at scale ${scale}\n`);
      await runSuite(jobs, folder, options);
    }
  }
});
