// npm run bench -- [--rows 1000000,10000000] [--runs 5] [--job NAME] [--duckdb-only]
// Runs whole processes, file to file and in turns, checks that their results agree, and prints Markdown tables.
import { DuckDBInstance } from '@duckdb/node-api';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { findOnPath, root, run } from '../../scripts/shell.mjs';
import { jobs } from './jobs.mjs';
import { makeOrders } from './makeOrders.mjs';

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '1000000,10000000' },
    runs: { type: 'string', default: '5' },
    job: { type: 'string', default: '' },
    'duckdb-only': { type: 'boolean' },
  },
});
const here = (name) => path.join(root, 'test/bench', name);
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const miller = options['duckdb-only'] ? undefined : findOnPath('mlr');
/** PapaParse and Miller hold every cell as an object, which a gigabyte does not leave room for. */
const MOST_ROWS_AS_OBJECTS = 1_000_000;

function measure([command, ...args], folder, output) {
  fs.rmSync(output, { force: true });
  const isNode = command === process.execPath;
  const stdout = isNode ? 'ignore' : fs.openSync(output, 'w');
  const start = performance.now();
  const result = spawnSync(command, isNode ? ['-r', here('peakMemory.cjs'), ...args] : args, {
    cwd: folder,
    stdio: ['ignore', stdout, 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (!isNode) fs.closeSync(stdout);
  assert.equal(result.status, 0, `${args.join(' ')}: ${result.stderr}`);
  return { seconds, megabytes: (Number(result.output[3]) * 1024) / 1e6 };
}

/** The same for files with the same rows in any order, and with the `orderedBy` columns in the same order. */
async function fingerprint(connection, file, orderedBy = []) {
  const table = `read_csv('${file}', all_varchar = true)`;
  const names = (await connection.runAndReadAll(`select * from ${table} limit 0`)).columnNames().sort();
  const cells = names.map((name) => (name === 'price_sum' ? 'round(price_sum::double, 2)' : name));
  const order = orderedBy.length > 0 ? `sum(hash(place, ${orderedBy}))` : 0;
  const sql = `select count(*), sum(hash(${cells})), ${order} from (select row_number() over () as place, * from ${table})`;
  return String([names, (await connection.runAndReadAll(sql)).getRows()]);
}

async function benchmark(job, rows, folder, connection) {
  const output = (name) => path.join(folder, `${name}.out`);
  fs.writeFileSync(
    path.join(folder, 'job.rowsmith.json'),
    JSON.stringify({ version: 1, path: 'orders.csv', steps: job.steps }),
  );
  const isSmall = rows <= MOST_ROWS_AS_OBJECTS && !options['duckdb-only'];
  const commands = Object.entries({
    rowsmith: [process.execPath, path.join(root, 'dist/cli.js'), 'run', 'job.rowsmith.json', '-o', output('rowsmith')],
    duckdb: [process.execPath, here('rival.mjs'), 'duckdb', job.sql, output('duckdb')],
    papaparse: isSmall && [
      process.execPath,
      '--max-old-space-size=8192',
      here('rival.mjs'),
      'papaparse',
      job.name,
      output('papaparse'),
    ],
    miller: isSmall && miller && [miller, '--csv', ...job.miller, 'orders.csv'],
  }).filter(([, command]) => command);

  const samples = Object.fromEntries(commands.map(([name]) => [name, []]));
  let expected;
  for (let turn = 0; turn < Number(options.runs); turn++) {
    for (const [name, command] of commands) {
      samples[name].push(measure(command, folder, output(name)));
      if (turn === 0) {
        const found = await fingerprint(connection, output(name), job.orderedBy);
        assert.equal(found, (expected ??= found), `${name} and Rowsmith disagree on "${job.name}"`);
      }
      // Otherwise the next process would pay for flushing this one's output.
      fs.rmSync(output(name));
    }
  }
  const ratioTo = (name) =>
    samples[name] && median(samples.rowsmith.map(({ seconds }, turn) => seconds / samples[name][turn].seconds));
  const typical = (name, key) => median(samples[name].map((sample) => sample[key]));
  const peak = (name) => Math.max(...samples[name].map(({ megabytes }) => megabytes));
  return { job, ratioTo, typical, peak };
}

run(process.execPath, ['esbuild.js']);
const connection = await (await DuckDBInstance.create()).connect();
const [[duckdbVersion]] = (await connection.runAndReadAll('select version()')).getRows();
console.log(
  `${os.cpus().length} × ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, Node ${process.version}, DuckDB ${duckdbVersion}, median of ${options.runs}`,
);
const times = (ratio) => (ratio ? `${ratio.toFixed(2)}×` : '–');
const earlier = new Map();

for (const rows of options.rows.split(',').map(Number)) {
  const { folder, orders } = makeOrders(rows);
  const megabytes = fs.statSync(orders).size / 1e6;
  console.log(
    `\n${rows.toLocaleString('en')} rows, ${megabytes.toFixed(0)} MB; memory target ${(1.5 * megabytes + 150).toFixed(0)} MB\n`,
  );
  console.log(
    '| Job | Rowsmith | DuckDB | Against DuckDB | PapaParse | Miller | Peak memory | DuckDB’s | Against the size before |',
  );
  console.log('| --- | --: | --: | --: | --: | --: | --: | --: | --: |');
  const ratios = [];
  for (const job of jobs.filter(({ name }) => name.includes(options.job))) {
    const { ratioTo, typical, peak } = await benchmark(job, rows, folder, connection);
    const seconds = typical('rowsmith', 'seconds');
    const cells = [
      ...[seconds, typical('duckdb', 'seconds')].map((time) => `${time.toFixed(2)} s`),
      ...['duckdb', 'papaparse', 'miller'].map((name) => times(ratioTo(name))),
      ...['rowsmith', 'duckdb'].map((name) => `${peak(name).toFixed(0)} MB`),
      times(seconds / earlier.get(job)),
    ];
    console.log(`| ${job.name} | ${cells.join(' | ')} |`);
    earlier.set(job, seconds);
    if (!job.isExtra) ratios.push(ratioTo('duckdb'));
  }
  const copy = path.join(folder, 'copy.out');
  const floor = median(
    Array.from(
      { length: Number(options.runs) },
      () => measure([process.execPath, here('rival.mjs'), 'copy', '', copy], folder, copy).seconds,
    ),
  );
  fs.rmSync(copy);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `\nGeometric mean against DuckDB, without the sort by sku: ${times(mean)}. A plain file copy: ${floor.toFixed(2)} s.`,
  );
}
