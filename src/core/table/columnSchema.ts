import * as v from 'valibot';
import { described, wholeNumber } from '../text/options';

export function atLeastOne<S extends v.GenericSchema>(item: S): v.ArraySchema<S, undefined> {
  return v.pipe(v.array(item), v.minLength(1)) as unknown as v.ArraySchema<S, undefined>;
}

export const columnSchema = described(v.union([v.string(), wholeNumber]), 'A header name, or a position from 0.');
export const columnsSchema = atLeastOne(columnSchema);
export const pairsSchema = atLeastOne(v.strictObject({ left: columnSchema, right: columnSchema }));
