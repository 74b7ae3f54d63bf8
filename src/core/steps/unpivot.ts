import * as v from 'valibot';
import { sum } from '../arrays';
import { Batch } from '../batch/batch';
import { byteCountOf, Cells, originsOfRows } from '../batch/cells';
import { listGrid, spreadInts } from '../batch/lists.loops';
import { filledFlags } from '../batch/texts';
import { Counters } from '../execute/stage';
import { checkSize } from '../limits';
import { defineMap } from '../operators/mapRows';
import { flagged } from '../operators/rowSet';
import { slicedFor } from '../operators/stack';
import { nameDispenser } from '../table/columnNames';
import { columnsSchema } from '../table/columnSchema';
import { findColumns } from '../table/findColumn';
import { withSample } from '../table/sample';
import { madeColumn, renamed } from '../table/table';
import { described } from '../text/options';
import { counted } from '../wording';
import { respellField, respelt } from './respell';
import { defineStep, namesOf, op } from './step';

interface Turning {
  kept: number[];
  turned: number[];
  names: string[];
  origin: number;
  dropEmpty: boolean;
}

const turnColumns = defineMap('unpivot', (batch, { kept, turned, names, origin, dropEmpty }: Turning, { report }) => {
  const { heap, count } = batch;
  const total = count * turned.length;
  const [rows, picks, origins] = [heap.ints(total), heap.ints(total), heap.ints(total)];
  const values = Cells.blank(heap, total, origins);
  listGrid(heap, count, turned.length, rows, picks);
  turned.forEach((column, pick) => {
    const cells = batch.cells(column);
    spreadInts(heap, cells.starts, count, pick, turned.length, values.starts);
    spreadInts(heap, cells.ends, count, pick, turned.length, values.ends);
    spreadInts(heap, originsOfRows(heap, cells.origins, count), count, pick, turned.length, origins);
  });
  // Each of the many rows that a record gives would otherwise carry all of it along.
  const parts = {
    columns: kept.map((column) => batch.cells(column)),
    records: batch.records?.lineEndsOnly(),
    extraCells: batch.allExtraCells(),
  };
  const repeated = new Batch(heap, count, parts).select(rows);
  const all = repeated.with({
    columns: [...repeated.columns, Cells.ofTexts(heap, names, origin).select(picks), values],
  });
  const result = dropEmpty ? flagged(all, filledFlags(values)) : all;
  report([total - result.count]);
  return result;
});

export const unpivot = defineStep({
  schema: v.strictObject({
    op: op('unpivot', "Turn columns into rows that hold a column's name and its value."),
    columns: columnsSchema,
    nameColumn: v.optional(described(v.string(), 'The default is "name".')),
    valueColumn: v.optional(described(v.string(), 'The default is "value".')),
    dropEmpty: v.optional(described(v.boolean(), 'Make no row for an empty cell.')),
    respell: respellField,
  }),

  describe: ({ columns }, nameOf) => `Unpivot ${namesOf(columns, nameOf)} into rows`,

  *apply(run, given, { columns, nameColumn = 'name', valueColumn = 'value', dropEmpty = false, respell }) {
    const turned = findColumns(given, columns);
    const places = [...new Set(turned)].slice(1).map((column) => [column, turned[0]] as const);
    const {
      tables: [table],
      tell,
    } = yield* respelt(run, given, [{ table: given, places }], respell);
    const isTurned = new Set(turned);
    const kept = [...table.columns.keys()].filter((index) => !isTurned.has(index));
    const labels = kept.map((index) => renamed(table.columns[index], table.nameOf(index)));
    const freeName = nameDispenser(labels.map(({ name }) => name ?? ''));
    const names = madeColumn(freeName(nameColumn));
    const values = {
      ...renamed(table.columns[turned[0]], freeName(valueColumn)),
      from: turned.map((index) => table.columns[index]),
    };

    const growth = withSample(run, table.stage, { rows: 20, partitions: 4 }, (batch) => {
      const bytesOf = (indexes: number[]): number =>
        sum(indexes.map((index) => byteCountOf(batch.cells(index)) + batch.count));
      return 1 + (turned.length * (bytesOf(kept) + 24 * batch.count)) / (bytesOf([...kept, ...turned]) + 1);
    });
    const params = { kept, turned, names: turned.map((index) => table.nameOf(index)), origin: names.origin, dropEmpty };
    const stage = turnColumns(slicedFor(table.stage, growth, run.executor.partitionBytes(0)), params, { growth });
    const counters = new Counters(stage);
    run.noticeWhenDone([counters], () =>
      counters.totals[0] > 0 ? [{ message: `Left out ${counted(counters.totals[0], 'empty cell')}.` }] : [],
    );
    if (table.stage.rowCount !== undefined) checkSize('The result', table.stage.rowCount * turned.length, 'rows');
    return tell(table.withStage(stage, [...labels, names, values]).reshaped(), () => labels.length + 1);
  },
});
