// Runs inside the extension host. test/support/hostTests.mjs bundles it with the test files.
import { appendFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { format } from 'node:util';

interface RunOptions {
  grep?: string;
  reportPath: string;
  passedMark: string;
}

export async function runSuites(testFiles: (() => void)[], { grep, reportPath, passedMark }: RunOptions) {
  const loaded = createRequire(__filename)('mocha');
  const Mocha = loaded.default ?? loaded;
  // The host's console is shared with the workbench's own chatter, and drops its last lines on exit.
  Mocha.reporters.Base.consoleLog = (...words: unknown[]) => appendFileSync(reportPath, `${format(...words)}\n`);

  const mocha = new Mocha({ grep, timeout: 30_000, slow: 2000, color: false, failZero: true });
  mocha.suite.emit('pre-require', globalThis, 'host', mocha);
  for (const load of testFiles) load();
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures) throw new Error(`${failures} failed`);
  writeFileSync(passedMark, '');
}
