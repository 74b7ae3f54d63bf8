import * as v from 'valibot';
import type { ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { columns } from './columns';
import { concat } from './concat';
import { filter } from './filter';
import { merge } from './merge';
import { rename } from './rename';
import { replace } from './replace';
import { sort } from './sort';
import type { StepContext, StepKind } from './step';

/** Every step, by its op. */
const kinds = { filter, columns, rename, sort, concat, merge, replace };

export type Op = keyof typeof kinds;
export type StepOf<Name extends Op> = v.InferOutput<(typeof kinds)[Name]['schema']>;
export type Step = { [Name in Op]: StepOf<Name> }[Op];

export const ops = Object.keys(kinds) as Op[];

export const stepSchema: v.GenericSchema<Step> = v.variant(
  'op',
  Object.values(kinds).map(({ schema }) => schema),
);

function kindOf(step: Step): StepKind<v.GenericSchema<Step>> {
  return kinds[step.op] as StepKind<v.GenericSchema<Step>>;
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
