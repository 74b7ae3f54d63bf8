import type { Execution } from '../core/execute/execution';
import { runAsync, type Work } from '../core/execute/work';
import { withGuesses } from '../core/recipe/run';
import type { InputTables } from './inputTables';

/** What a request's handler has to work with. */
export interface RequestContext {
  readonly tables: InputTables;
  /** It throws once the request has been cancelled. */
  progress(this: void, activity: string, fraction?: number): void;
  onTemporary(this: void, path: string): void;
}

/** Makes a handler of some work. Its answer is given only once every guess in it has held. */
export function handler<Params, Result>(
  work: (params: Params, run: Execution, tables: InputTables) => Work<Result>,
): (params: Params, context: RequestContext) => Promise<Result> {
  return (params, { tables, progress }) =>
    withGuesses(tables.executor, progress, async (run) => {
      const result = await runAsync(work(params, run, tables));
      if (run.hasOpenGuesses) await runAsync(run.finish());
      return result;
    });
}
