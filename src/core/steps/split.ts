import * as v from 'valibot';
import { described } from '../format/options';
import { checkSize } from '../limits';
import { appendColumns } from '../table/combine';
import { findColumn } from '../table/findColumn';
import { madeColumn } from '../table/madeColumn';
import { quoted } from '../words';
import { atLeastOne, columnSchema, defineStep, op } from './step';

const MOST_PARTS = 1000;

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

  run(table, { column, separator, names }, context) {
    const index = findColumn(table, column);
    const partsOf = (row: number): string[] => {
      if (row % 50_000 === 0) context.progress('Splitting', row / table.rowCount);
      return table.text(row, index).split(separator);
    };
    let count = names?.length ?? 1;
    for (let row = 0; !names && row < table.rowCount; row++) count = Math.max(count, partsOf(row).length);
    checkSize(`Splitting ${quoted(table.nameOf(index))}`, count, 'columns', MOST_PARTS);
    const columns = Array.from({ length: count }, (_, part) =>
      madeColumn(names?.[part] ?? `${table.nameOf(index)} ${part + 1}`, table.rowCount, (row) =>
        partsOf(row)
          .slice(part, part === count - 1 ? undefined : part + 1)
          .join(separator)
          .trim(),
      ),
    );
    return appendColumns(table, columns);
  },
});
