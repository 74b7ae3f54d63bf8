import * as v from 'valibot';
import type { ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { addColumn } from './addColumn';
import { clean } from './clean';
import { columns } from './columns';
import { compare } from './compare';
import { concat } from './concat';
import { dedupe } from './dedupe';
import { duplicates } from './duplicates';
import { filter } from './filter';
import { group } from './group';
import { join } from './join';
import { merge } from './merge';
import { pivot } from './pivot';
import { rename } from './rename';
import { replace } from './replace';
import { sort } from './sort';
import { split } from './split';
import { unpivot } from './unpivot';
import { update } from './update';
import type { PartRunner, StepContext, StepKind } from './step';

/** Every step, by its op. */
const kinds = {
  filter,
  columns,
  rename,
  sort,
  concat,
  merge,
  replace,
  join,
  update,
  compare,
  dedupe,
  duplicates,
  group,
  pivot,
  unpivot,
  addColumn,
  split,
  clean,
};

export type Op = keyof typeof kinds;
export type StepOf<Name extends Op> = v.InferOutput<(typeof kinds)[Name]['schema']>;
export type Step = { [Name in Op]: StepOf<Name> }[Op];

export const ops = Object.keys(kinds) as Op[];

export const stepSchema: v.GenericSchema<Step> = v.variant(
  'op',
  Object.values(kinds).map(({ schema }) => schema),
);

function kindOf(step: Step): StepKind<v.GenericSchema<Step>> {
  return kinds[step.op] as unknown as StepKind<v.GenericSchema<Step>>;
}

/** A step in words. `names` are those of the table that it runs on, for columns given by position. */
export function describeStep(step: Step, names: readonly string[] = []): string {
  const nameOf = (column: ColumnRef): string =>
    typeof column === 'string' ? column : names[column] || `Column ${column + 1}`;
  return kindOf(step).describe(step, nameOf);
}

export function runStep(table: Table, step: Step, context: StepContext): Table {
  return kindOf(step).run(table, step, context);
}

export function partRunnerFor(step: Step): PartRunner | undefined {
  const { inParts } = kindOf(step);
  return inParts === true ? { run: (part, context) => runStep(part, step, context) } : inParts?.(step);
}
