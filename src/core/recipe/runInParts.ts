import { NeedsWholeFile } from '../errors';
import type { Job } from '../job';
import { partRunnerFor, runStep, type Step } from '../steps';
import type { PartRunner, StepContext } from '../steps/step';
import type { Table } from '../table/table';

/** Whether the steps can take a file a part at a time: all of them, or all up to one that sums the parts up. */
export function canRunInParts(steps: readonly Step[]): boolean {
  const runners = steps.map(partRunnerFor);
  const last = runners.findIndex((runner) => runner?.sumsUp);
  return runners.slice(0, last < 0 ? undefined : last).every((runner) => runner !== undefined);
}

/**
 * Gives the result of the steps in parts, so that the file never has to be in memory. The steps see only a part each time,
 * so it throws NeedsWholeFile if two parts make them decide differently, as on a column's type, or if they have anything to report.
 */
export async function* runInParts(
  parts: AsyncIterable<Table>,
  steps: readonly Step[],
  context: StepContext,
): AsyncGenerator<Table> {
  const runners: PartRunner[] = [];
  for (const step of steps) if (!runners.at(-1)?.sumsUp) runners.push(partRunnerFor(step)!);
  const agreed: string[] = [];

  for await (const part of parts) {
    let table = part;
    for (const [index, runner] of runners.entries()) {
      let decisions = '';
      const watching: Job = {
        progress: () => undefined,
        notice() {
          throw new NeedsWholeFile();
        },
        decided: (decision) => void (decisions += `${decision};`),
      };
      const hasRows = table.rowCount > 0;
      table = runner.run(table, { ...context, ...watching });
      if (hasRows && decisions !== (agreed[index] ??= decisions)) throw new NeedsWholeFile();
    }
    if (!runners.at(-1)?.sumsUp) yield table;
  }
  const summary = runners.map((runner) => runner.finish?.(context)).at(-1);
  if (summary) yield steps.slice(runners.length).reduce((table, step) => runStep(table, step, context), summary);
}
