import { fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import { version } from '../../package.json';
import { explained, messageOf } from '../core/errors';
import type { Execution } from '../core/execute/execution';
import type { Executor } from '../core/execute/executor';
import { runAsync } from '../core/execute/work';
import { openTable } from '../core/formats/openTable';
import { render } from '../core/formats/render';
import type { FileBytes } from '../core/formats/source';
import { inspect } from '../core/profile/inspect';
import { withGuesses } from '../core/recipe/run';
import { typesOf } from '../core/table/columnTypes';
import { removeTemporaries } from '../node/atomicWrite';
import { nodeExecutor } from '../node/executor';
import { openFile, spoolStream } from '../node/readFile';
import { readRecipeFile, RecipeFiles } from '../node/runRecipe';
import { removeAbandonedScratch, ScratchFolder } from '../node/scratchFolder';
import { servePool } from '../node/servePool';
import { isSameFile } from '../node/stamp';
import { writeTableFile } from '../node/writeFile';
import { HELP, parseArguments, type InspectCommand, type RunCommand } from './arguments';
import { Signals } from './signals';
import { Terminal } from './terminal';

/** A parameter of the function that the build makes of this bundle. */
declare const poolPort: MessagePort | undefined;

const terminal = new Terminal();
const scratch = new ScratchFolder();
const signals = new Signals(() => {
  removeTemporaries();
  scratch.removeAll();
});

function standardInput(executor: Executor, maxMegabytes: number | undefined): Promise<FileBytes> {
  return spoolStream(executor, process.stdin, 'standard input', '-', maxMegabytes);
}

/** A shell makes the file of a redirection before the runner starts. */
async function isStandardOutput(file: string): Promise<boolean> {
  const [output, { dev, ino }] = [fstatSync(1, { bigint: true }), await stat(file, { bigint: true })];
  return output.isFile() && ino > 0 && output.ino === ino && output.dev === dev;
}

async function runRecipe(
  executor: Executor,
  { recipePath, input, output, append, to, maxMegabytes }: RunCommand,
): Promise<void> {
  const recipe = await readRecipeFile(recipePath);
  const given = input === '-' ? await standardInput(executor, maxMegabytes) : input;
  const files = new RecipeFiles(executor, recipe, {
    ...{ folder: dirname(recipePath), input: given, maxMegabytes },
    isOutput: (file) => (output === undefined ? isStandardOutput(file) : isSameFile(file, output)),
  });
  const canTakeBack = output !== undefined && ((await stat(output).catch(() => undefined))?.isFile() ?? true);
  let attempt: Execution | undefined;
  const tell = (): void => attempt?.notices.forEach((notice) => terminal.notice(notice));

  await withGuesses(executor, terminal.progress, async (run) => {
    attempt = run;
    const table = await files.table(run);
    // What has gone into a pipe cannot be taken back, so no guess may be open while it is written.
    if (!canTakeBack) {
      await runAsync(run.stopGuessing());
      tell();
    }
    if (output === undefined) return terminal.print(render(run, table, to, recipe.write));
    await writeTableFile(run, output, table, {
      to,
      write: recipe.write,
      append,
      expectedStamp: await files.stampAsRead(output),
    });
  }).finally(tell);
}

async function inspectFile(executor: Executor, { input, maxMegabytes }: InspectCommand): Promise<void> {
  const file = await (input === '-'
    ? standardInput(executor, maxMegabytes)
    : openFile(executor, input, { maxMegabytes }));
  const inspection = await withGuesses(executor, terminal.progress, async (run) => {
    const source = await runAsync(openTable(run, file, {}));
    const types = await runAsync(typesOf(run, source.table.columns));
    await runAsync(run.finish());
    return inspect(source, types);
  });
  await terminal.print([`${JSON.stringify(inspection, null, 2)}\n`]);
}

async function main(): Promise<void> {
  const command = parseArguments(process.argv.slice(2));
  if (command.name === 'version' || command.name === 'help')
    return terminal.print([command.name === 'version' ? `${version}\n` : HELP]);
  const sweeping = removeAbandonedScratch();
  // A signal's handler has to wait for this thread, so a regular expression, which may never end, runs in another.
  const executor = nodeExecutor({
    memoryMegabytes: command.memoryMegabytes,
    scratch,
    threadScript: join(__dirname, 'cliThread.js'),
    isolatesPatterns: true,
    stoppably: signals.stoppably,
  });
  signals.listen();
  try {
    await (command.name === 'run' ? runRecipe(executor, command) : inspectFile(executor, command));
  } finally {
    // A thread that is still at work after an error could make a new scratch file.
    await executor.pool.stop();
    scratch.removeAll();
    await sweeping;
  }
}

if (poolPort) servePool(poolPort);
else
  main().then(
    () => terminal.clearProgress(),
    (error: unknown) => {
      terminal.error(messageOf(explained(error)));
      process.exitCode = 1;
    },
  );
