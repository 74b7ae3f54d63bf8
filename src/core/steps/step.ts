import * as v from 'valibot';
import { described, wholeNumber } from '../format/options';
import type { Job } from '../job';
import type { Source } from '../recipe/recipe';
import type { ColumnRef } from '../table/findColumn';
import type { Table } from '../table/table';
import { listed, shortened } from '../words';

export interface StepContext extends Job {
  /** The table of one of the step's `with` sources. */
  tableOf(source: Source): Table;
}

/** What each file in this folder exports. */
export interface StepKind<Schema extends v.GenericSchema> {
  schema: Schema;
  /** The step in a few words, for people. */
  describe(step: v.InferOutput<Schema>, nameOf: (column: ColumnRef) => string): string;
  run(table: Table, step: v.InferOutput<Schema>, context: StepContext): Table;
  /** Only for a step that can take a large file a part at a time: true if `run` will do for that. */
  inParts?: true | ((step: v.InferOutput<Schema>) => PartRunner | undefined);
}

export interface PartRunner {
  /** Its result is not that of each part, but what `finish` gives. */
  readonly sumsUp?: boolean;
  run(part: Table, context: StepContext): Table;
  finish?(context: StepContext): Table | undefined;
}

export function defineStep<Schema extends v.GenericSchema>(kind: StepKind<Schema>): StepKind<Schema> {
  return kind;
}

/** The `op` field, with what the step does. */
export function op<const Name extends string>(name: Name, description: string): v.LiteralSchema<Name, undefined> {
  return described(v.literal(name), description);
}

export function atLeastOne<S extends v.GenericSchema>(item: S): v.ArraySchema<S, undefined> {
  return v.pipe(v.array(item), v.minLength(1)) as unknown as v.ArraySchema<S, undefined>;
}

export const columnSchema = described(v.union([v.string(), wholeNumber]), 'A header name, or a position from 0.');
export const columnsSchema = atLeastOne(columnSchema);
export const pairsSchema = atLeastOne(v.strictObject({ left: columnSchema, right: columnSchema }));

let sourceDefinition: v.GenericSchema<Source>;

/** A second input. Sources hold steps and steps hold sources, so the recipe module fills this in. */
export const sourceSchema: v.GenericSchema<Source> = v.lazy(() => sourceDefinition);

export function defineSource(schema: v.GenericSchema<Source>): void {
  sourceDefinition = schema;
}

export function fileNameOf({ path }: Source): string {
  return path.replace(/^.*[\\/]/, '');
}

export function namesOf(columns: readonly ColumnRef[], nameOf: (column: ColumnRef) => string): string {
  return listed(
    columns.map((column) => shortened(nameOf(column), 30)),
    'and',
    4,
  );
}
