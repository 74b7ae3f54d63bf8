// Remakes test/fixtures/python-csv.jsonl: random text in random dialects, and what Python's csv.reader makes of it.
// PYTHON names the interpreter. SEED and RUNS choose other cases.
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { main, root, run } from './shell.mjs';

const READER = `
import csv, json, sys
def read(delimiter, quote, escape, double_quote, skip_initial_space, strict, quoting, lines):
    try:
        return list(csv.reader(lines, delimiter=delimiter, quotechar=quote, escapechar=escape, doublequote=double_quote,
            skipinitialspace=skip_initial_space, strict=strict, quoting=getattr(csv, 'QUOTE_' + quoting.upper())))
    except (csv.Error, ValueError):
        return 'error'
print(json.dumps([read(*case) for case in json.load(sys.stdin.buffer)]))`;

const line = fc
  .tuple(fc.array(fc.constantFrom(...'a1 ,,;""\'\\é'), { maxLength: 8 }), fc.constantFrom('\n', '\r\n', '\n', '\r'))
  .map(([characters, lineEnd]) => characters.join('') + lineEnd);

/** The arguments of `read` above. */
const oneCase = fc.tuple(
  fc.constantFrom(',', ';', ' '),
  fc.constantFrom('"', "'"),
  fc.constantFrom(null, '\\'),
  fc.boolean(),
  fc.boolean(),
  fc.boolean(),
  fc.constantFrom('minimal', 'minimal', 'all', 'nonnumeric', 'none'),
  fc.array(line, { maxLength: 4 }),
);

await main(() => {
  const python = process.env.PYTHON ?? 'python3';
  if (!run(python, ['--version'], { stdio: 'pipe' }).startsWith('Python 3.11.')) {
    throw new Error('The library follows Python 3.11, and later versions changed some rules. Set PYTHON to a 3.11.');
  }
  const cases = fc.sample(oneCase, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 3000) });
  const answers = JSON.parse(
    run(python, ['-c', READER], {
      input: JSON.stringify(cases),
      stdio: ['pipe', 'pipe', 'inherit'],
      maxBuffer: Infinity,
    }),
  );
  const lines = cases.map((one, i) => `${JSON.stringify([...one, answers[i]])}\n`);
  fs.writeFileSync(path.join(root, 'test/fixtures/python-csv.jsonl'), lines.join(''));
});
