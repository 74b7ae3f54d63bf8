import type { Batch } from '../batch/batch';
import { defineOperator, type Plan, type TaskContext } from '../execute/plan';
import { Stage } from '../execute/stage';

export interface MapTask {
  context: TaskContext;
  partition: number;
  /** Gives the stage's watcher its report on this partition. */
  report(value: unknown): void;
}

export interface MapOptions {
  /** Each batch keeps its row count. */
  keepsRows?: boolean;
  /** About how many times as large the rows get. */
  growth?: number;
}

/** Defines an operator that makes each batch from the same batch of its input. Returns what makes its stage. */
export function defineMap<Params>(
  name: string,
  map: (batch: Batch, params: Params, task: MapTask) => Batch,
): (input: Stage, params: Params, options?: MapOptions) => Stage {
  const operator = defineOperator(name, ({ input, own }: { input: Plan; own: Params }, partition, context, plan) =>
    map(context.read(input, partition), own, {
      context,
      partition,
      report: (value) => context.report(plan, partition, value),
    }),
  );
  return (input, own, { keepsRows = false, growth = 1 } = {}) => {
    const { partitions, bytes } = input.plan;
    const stage = new Stage(operator({ input: input.plan, own }, { partitions, bytes: bytes * growth }), [input]);
    if (keepsRows) [stage.rowCounts, stage.sameRowsAs] = [input.rowCounts, input];
    return stage;
  };
}
