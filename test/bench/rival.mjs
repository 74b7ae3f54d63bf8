// One job by one rival, as a whole process: node rival.mjs duckdb|papaparse|copy JOB OUTPUT, in the data's folder.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const [rival, name, output] = process.argv.slice(2);

if (rival === 'duckdb') {
  // The SQL comes as an argument, so that DuckDB's time includes nothing of the others' code.
  const connection = await (await require('@duckdb/node-api').DuckDBInstance.create()).connect();
  // As text, so that it too keeps 02210 and 1.50 as they are, and spends no time on casts that the job does not need.
  const sql = name.replace(/(from|join) (orders|customers)\b/g, "$1 read_csv('$2.csv', all_varchar = true) as $2");
  await connection.run(`copy (${sql}) to '${output.replaceAll("'", "''")}' (header, use_tmp_file false)`);
} else if (rival === 'papaparse') {
  const Papa = require('papaparse');
  const { jobs } = await import('./jobs.mjs');
  const read = (file) => Papa.parse(readFileSync(file, 'utf8'), { delimiter: ',', skipEmptyLines: true }).data;
  writeFileSync(
    output,
    Papa.unparse(jobs.find((job) => job.name === name).plain(read('orders.csv'), read), { newline: '\n' }),
  );
} else {
  copyFileSync('orders.csv', output);
}
