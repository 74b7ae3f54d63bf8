#!/usr/bin/env node
import { dirname } from 'node:path';
import { version } from '../../package.json';
import { explained, messageOf } from '../core/errors';
import { render } from '../core/format/export';
import { readSheet } from '../core/format/read/readSheet';
import { inspect } from '../core/inspect';
import { removeTemporaries } from '../node/atomicWrite';
import { readCsvFile, streamSource } from '../node/readFile';
import { readRecipeFile, RecipeRun } from '../node/runRecipe';
import { writeTableFile } from '../node/writeFile';
import { HELP, parseArguments, type InspectCommand, type RunCommand } from './arguments';
import { Terminal } from './terminal';

const terminal = new Terminal();
const standardInput = (): ReturnType<typeof streamSource> => streamSource(process.stdin, 'standard input');

async function run({ recipePath, input, output, append, to, maxMegabytes }: RunCommand): Promise<void> {
  const recipe = await readRecipeFile(recipePath);
  const settings = { folder: dirname(recipePath), input: input === '-' ? standardInput() : input, maxMegabytes };
  const recipeRun = new RecipeRun(recipe, settings, terminal);
  if (output === undefined) return terminal.print(await render(await recipeRun.table(), to, recipe.write, terminal));
  if (!append && (await cleaningUpOnSignals(() => recipeRun.writeInParts(output, to)))) return;
  const table = await recipeRun.table();
  const expectedStamp = await recipeRun.stampAsRead(output);
  await cleaningUpOnSignals(() =>
    writeTableFile(output, table, { to, write: recipe.write, append, expectedStamp }, terminal),
  );
}

/** Only while there is something to clean up: a handler cannot run during a long step, and Ctrl-C has to work. */
async function cleaningUpOnSignals<T>(write: () => Promise<T>): Promise<T> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const cleanUp = (signal: NodeJS.Signals): void => {
    removeTemporaries();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.once(signal, cleanUp);
  return write().finally(() => signals.forEach((signal) => process.off(signal, cleanUp)));
}

async function inspectFile({ input, maxMegabytes }: InspectCommand): Promise<void> {
  const reading = await (input === '-'
    ? readSheet(standardInput(), {}, terminal, { maxMegabytes })
    : readCsvFile(input, {}, terminal, { maxMegabytes }));
  await terminal.print([`${JSON.stringify(inspect(reading, 'exact'), null, 2)}\n`]);
}

async function main(): Promise<void> {
  const command = parseArguments(process.argv.slice(2));
  if (command.name === 'run') return run(command);
  if (command.name === 'inspect') return inspectFile(command);
  return terminal.print([command.name === 'version' ? `${version}\n` : HELP]);
}

main().then(
  () => terminal.clearProgress(),
  (error: unknown) => {
    terminal.error(messageOf(explained(error)));
    process.exitCode = 1;
  },
);
