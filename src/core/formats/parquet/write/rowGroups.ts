// The two passes: one measures all rows, and one writes a row group in each task.
// Rows are given to groups by their sizes, not by their partitions, which depend on the memory budget.
import { lastAtMost, sum } from '../../../arrays';
import type { Batch } from '../../../batch/batch';
import { byteCountOf, Cells } from '../../../batch/cells';
import { defineTask, type Plan } from '../../../execute/plan';
import { longRows } from '../../exportedCells';
import { Output } from '../../output';
import { ColumnChunk, type ChunkFacts } from './columnChunk';
import { Pages } from './pages';
import { addNeeds, noNeeds, type Candidate, type Needs, type StoredType } from './storedTypes';

interface Measures {
  needs: Needs[];
  /** The size of each partition's rows. */
  sizes: number[];
  mostExtraCells: number;
}

export interface RowGroups {
  input: Plan;
  /** Those of the columns, and then of the places that extra cells take. */
  types: StoredType[];
  /** The size of the rows before each partition, and then of all. */
  offsets: number[];
  /** A row belongs to the group in which it starts. */
  groupSize: number;
}

export interface WrittenGroup {
  bytes: Uint8Array<ArrayBuffer>;
  rows: number;
  chunks: ChunkFacts[];
}

/** Even an empty cell takes memory. */
const CELL_BYTES = 4;

function sizeOfExtras(texts: readonly string[]): number {
  return sum(texts.map(({ length }) => length + CELL_BYTES));
}

export const measureRows = defineTask(
  'measureForParquet',
  ({ input, candidates }: { input: Plan; candidates: Candidate[] }, from, to, context) => {
    const measures: Measures = { needs: candidates.map(noNeeds), sizes: [], mostExtraCells: 0 };
    context.forEachBatch(input, from, to, (batch) => {
      let size = batch.count * (1 + CELL_BYTES * candidates.length);
      candidates.forEach((candidate, column) => {
        addNeeds(measures.needs[column], batch.cells(column), candidate);
        size += byteCountOf(batch.cells(column));
      });
      for (const row of longRows(batch)) {
        const extras = batch.extraTexts(row);
        measures.mostExtraCells = Math.max(measures.mostExtraCells, extras.length);
        size += sizeOfExtras(extras);
      }
      measures.sizes.push(size);
    });
    return measures;
  },
);

/** The rows that start from `from` up to `to`, which count from the start of the batch. */
function rowsBetween(batch: Batch, from: number, to: number): Batch {
  const sizes = batch.heap.ints(batch.count).fill(1 + CELL_BYTES * batch.columns.length);
  batch.columns.forEach((_, column) => addSizes(batch.cells(column), sizes));
  for (const row of longRows(batch)) sizes[row] += sizeOfExtras(batch.extraTexts(row));
  let [row, at] = [0, 0];
  while (row < batch.count && at < from) at += sizes[row++];
  const first = row;
  while (row < batch.count && at < to) at += sizes[row++];
  return batch.slice(first, row);
}

function addSizes({ starts, ends }: Cells, sizes: Int32Array): void {
  for (let row = 0; row < sizes.length; row++) sizes[row] += ends[row] - starts[row];
}

function addRows(batch: Batch, chunks: readonly ColumnChunk[]): void {
  const { heap, count, columns } = batch;
  const long = chunks.length > columns.length ? longRows(batch) : [];
  const extras = long.map((row) => batch.extraTexts(row));
  const extraCells = (place: number): Cells =>
    Cells.absent(heap, count).patched(
      Int32Array.from(long),
      Cells.ofTexts(
        heap,
        extras.map((texts) => texts[place] ?? ''),
      ),
    );
  chunks.forEach((chunk, index) =>
    chunk.add(index < columns.length ? batch.cells(index) : extraCells(index - columns.length)),
  );
}

export const writeRowGroup = defineTask(
  'writeParquet',
  ({ input, types, offsets, groupSize }: RowGroups, group, _, context): WrittenGroup => {
    const { heap } = context;
    const { chunks, page } = context.once('parquetChunks', () => ({
      chunks: types.map((type) => new ColumnChunk(type)),
      page: new Output(),
    }));
    for (const chunk of chunks) chunk.start();
    const [start, end] = [group * groupSize, (group + 1) * groupSize];
    const mark = heap.mark();
    let rows = 0;
    for (let part = lastAtMost(offsets, start); part < input.partitions && offsets[part] < end; part++) {
      if (offsets[part + 1] === offsets[part]) continue;
      const whole = context.read(input, part);
      const isInside = offsets[part] >= start && offsets[part + 1] <= end;
      const batch = isInside ? whole : rowsBetween(whole, start - offsets[part], end - offsets[part]);
      if (batch.count > 0) addRows(batch, chunks);
      rows += batch.count;
      heap.release(mark);
    }
    const pages = new Pages(new Output(context.spareBuffer()));
    const finish = (chunk: ColumnChunk): ChunkFacts => (heap.release(mark), chunk.finish(heap, pages, page));
    return { rows, chunks: rows > 0 ? chunks.map(finish) : [], bytes: pages.output.finish(context) };
  },
);
