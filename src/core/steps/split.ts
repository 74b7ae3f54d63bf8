import * as v from 'valibot';
import { needleFinder } from '../batch/byteSearch';
import { Cells } from '../batch/cells';
import { plainCells, trimmedCells } from '../batch/texts';
import { defineTask, type Plan } from '../execute/plan';
import { checkSize } from '../limits';
import { withAddedColumns } from '../operators/columns';
import { defineMap } from '../operators/mapRows';
import { slicedFor } from '../operators/stack';
import { atLeastOne, columnSchema } from '../table/columnSchema';
import { findColumn } from '../table/findColumn';
import { madeColumn } from '../table/table';
import { encodeUtf8 } from '../text/encoding/utf8';
import { described } from '../text/options';
import { quoted } from '../wording';
import { defineStep, op } from './step';

const MOST_PARTS = 1000;

const countParts = defineTask(
  'countParts',
  ({ input, column, separator }: { input: Plan; column: number; separator: string }, from, to, context) => {
    const needle = encodeUtf8(separator);
    let most = 1;
    context.forEachBatch(input, from, to, (batch) => {
      const { starts, ends } = plainCells(batch.cells(column));
      const find = needleFinder(batch.heap, needle, false);
      for (let row = 0; row < batch.count; row++) {
        let count = 1;
        for (let at = find(starts[row], ends[row]); at < ends[row]; at = find(at + needle.length, ends[row])) count++;
        if (count > most) most = count;
      }
    });
    return most;
  },
);

const addParts = defineMap(
  'split',
  (batch, { column, separator, origins }: { column: number; separator: string; origins: number[] }) => {
    const { heap, count } = batch;
    const { starts, ends } = plainCells(batch.cells(column));
    const needle = encodeUtf8(separator);
    const find = needleFinder(heap, needle, false);
    const next = heap.ints(count);
    next.set(starts);
    const parts = origins.map((origin, index) => {
      const part = Cells.blank(heap, count);
      part.starts.set(next);
      for (let row = 0; row < count; row++) {
        part.ends[row] = index === origins.length - 1 ? ends[row] : find(next[row], ends[row]);
        next[row] = Math.min(ends[row], part.ends[row] + needle.length);
      }
      return trimmedCells(part, origin);
    });
    return batch.with({ columns: [...batch.columns, ...parts] });
  },
);

export const split = defineStep({
  schema: v.strictObject({
    op: op('split', 'Add a column for each part of a column, cut at a separator.'),
    column: columnSchema,
    separator: v.pipe(v.string(), v.minLength(1)),
    names: v.optional(
      described(
        atLeastOne(v.string()),
        'The new columns; the last takes all that is left. By default there is one for each part.',
      ),
    ),
  }),

  describe: ({ column, separator }, nameOf) => `Split ${nameOf(column)} at ${quoted(separator)}`,

  *apply(run, table, { column: ref, separator, names }) {
    const column = findColumn(table, ref);
    const options = { reads: [table.stage], activity: 'Splitting' };
    const count =
      names?.length ??
      Math.max(...(yield* run.runPass(countParts, { input: table.plan, column, separator }, options)).results);
    checkSize(`Splitting ${quoted(table.nameOf(column))}`, count, 'columns', MOST_PARTS);
    const made = Array.from({ length: count }, (_, part) =>
      madeColumn(names?.[part] ?? `${table.nameOf(column)} ${part + 1}`, [table.columns[column]]),
    );
    const input = slicedFor(table.stage, count / 4, run.executor.partitionBytes(0));
    return withAddedColumns(
      table,
      addParts(input, { column, separator, origins: made.map(({ origin }) => origin) }, { keepsRows: true }),
      made,
    );
  },
});
