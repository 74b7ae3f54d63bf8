import { cached, joinBytes } from '../arrays';
import type { Batch } from '../batch/batch';
import { Cells, flaggedRows } from '../batch/cells';
import { newOrigins } from '../batch/origins';
import { plainCells, stringsOf } from '../batch/texts';
import type { Execution } from '../execute/execution';
import { defineOperator, defineTask, type Plan } from '../execute/plan';
import { Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { CsvSource } from '../formats/csv/read/csvSource';
import { countedPlan, readRowsByNumber, type CountedPlan } from '../operators/rowsByNumber';
import { changedColumn, renamed, type Table } from '../table/table';
import { placeByIds } from './apply.loops';
import { editedText, touches, type Layer } from './layers';
import type { Overlay } from './overlay';
import { RowOrder } from './rowOrder';

interface EditedRows {
  source: CountedPlan;
  /** The ids of the rows in their order, as RowOrder holds them. */
  runs: number[];
  /** The first row of each partition, and then the row count. */
  firstRows: number[];
  addedRows: number[];
  columns: Array<{ id: number; origin: number; layers: Layer[] }>;
  /** The comments and blank lines above deleted rows, by the id of the next row that is left. */
  freedLines: Map<number, Uint8Array>;
}

const editedRows = defineOperator(
  'edited',
  ({ source, runs, firstRows, addedRows, columns, freedLines }: EditedRows, partition, context, plan) => {
    const { heap } = context;
    const rowCount = source.firstRows[source.plan.partitions];
    const ids = heap.ints(firstRows[partition + 1] - firstRows[partition]);
    context.once(plan.id, () => new RowOrder(runs)).copyInto(ids, firstRows[partition]);
    const positions = heap.doubles(ids.length);
    const [first, end] = source.firstRows.slice(partition, partition + 2);
    const isUnmoved = placeByIds(heap, ids, ids.length, first, positions) === 1 && ids.length === end - first;
    const sources = (): Int32Array => ids.map((id) => (id < rowCount ? id : addedRows[id - rowCount]));
    const batch = isUnmoved ? context.read(source.plan, partition) : readRowsByNumber(context, source, sources());
    return batch.with({
      columns: columns.map(({ id, origin, layers }) => {
        const unedited = batch.columns[id] ?? Cells.absent(heap, batch.count);
        const changes =
          layers.length > 0
            ? changesIn(unedited instanceof Cells ? unedited : batch.cells(id), ids, layers, origin)
            : undefined;
        return changes ?? unedited;
      }),
      linesAbove: batch.linesAbove || freedLines.size > 0 ? linesAbove(batch, ids, rowCount, freedLines) : undefined,
      positions,
    });
  },
);

/** Undefined if no text changes. */
function changesIn(cells: Cells, ids: Int32Array, layers: readonly Layer[], origin: number): Cells | undefined {
  const { heap } = cells;
  const flags = heap.flags(cells.count);
  for (let row = 0; row < flags.length; row++) flags[row] = Number(touches(layers, ids[row]));
  const touched = flaggedRows(heap, flags);
  const [rows, texts] = [[] as number[], [] as string[]];
  stringsOf(plainCells(cells.select(touched))).forEach((before, i) => {
    const text = editedText(layers, ids[touched[i]], before);
    if (text !== before) rows[texts.push(text) - 1] = touched[i];
  });
  return rows.length === 0 ? undefined : cells.patched(Int32Array.from(rows), Cells.ofTexts(heap, texts, origin));
}

function linesAbove(
  { heap, count, linesAbove: own }: Batch,
  ids: Int32Array,
  rowCount: number,
  freedLines: EditedRows['freedLines'],
): Cells {
  const lines = Cells.blank(heap, count);
  for (let row = 0; row < count; row++) {
    // The copy of a row does not repeat the lines above it.
    const [start, end] = own && ids[row] < rowCount ? [own.starts[row], own.ends[row]] : [0, 0];
    const freed = freedLines.get(ids[row]);
    lines.starts[row] = freed ? heap.add(joinBytes([freed, heap.bytes.subarray(start, end)])) : start;
    lines.ends[row] = freed ? heap.top : end;
  }
  return lines;
}

const findFreedLines = defineTask(
  'findFreedLines',
  ({ input, firstRows, runs }: { input: Plan; firstRows: number[]; runs: number[] }, from, to, context) => {
    const order = new RowOrder(runs);
    const found: Array<[id: number, lines: Uint8Array]> = [];
    context.forEachBatch(input, from, to, ({ linesAbove: lines, heap }, partition) =>
      lines?.starts.forEach((start, row) => {
        const id = firstRows[partition] + row;
        if (start < lines.ends[row] && order.positionOf(id) < 0)
          found.push([id, heap.bytes.slice(start, lines.ends[row])]);
      }),
    );
    return found;
  },
);

/** The edited table, for steps and for writing. A cell whose text is unchanged keeps its bytes. A row's position is its id. */
export function* editedTable(run: Execution, overlay: Overlay): Work<Table> {
  const { table, rows, addedRows, rowChanges } = overlay;
  const { rowCount } = overlay.unedited;
  const source = countedPlan(table.stage, table.columns.length);
  const { runs } = rows;
  const nextKept = rows.finderFrom(rowCount);

  const freed = new Map<number, Uint8Array[]>();
  const hasLines =
    table.base instanceof CsvSource && table.base.amongRows.blankLines + table.base.amongRows.comments > 0;
  if (hasLines && rowChanges.some((change) => 'removed' in change)) {
    const { results } = yield* run.runPass(
      findFreedLines,
      { input: table.plan, firstRows: source.firstRows, runs },
      { reads: [table.stage], activity: 'Applying edits' },
    );
    for (const [id, lines] of results.flat()) cached(freed, nextKept(id).id, () => []).push(lines);
  }
  const freedLines = new Map(Array.from(freed, ([id, parts]) => [id, joinBytes(parts)]));
  const linesBelow = freedLines.get(-1);

  const firstRows = [0, ...source.firstRows.slice(1, -1).map((id) => nextKept(id).position), rows.length];
  const columns = overlay.columns.map(({ id }) => ({ id, layers: overlay.layersOf(id), origin: newOrigins() }));
  const stage = new Stage(editedRows({ source, runs, firstRows, addedRows, columns, freedLines }, table.plan), [
    table.stage,
  ]);
  stage.rowCounts = firstRows.slice(1).map((end, i) => end - firstRows[i]);
  stage.mayRunAway = columns.some(({ layers }) => layers.some((layer) => 'search' in layer && layer.search.regex));
  const edited = overlay.columns.map(({ id, name }, index) => {
    const { layers, origin } = columns[index];
    const own = table.columns.at(id);
    return renamed(
      !own ? { from: [], origin } : layers.length + rowChanges.length > 0 ? changedColumn(own, [], origin) : own,
      name,
    );
  });
  return table.withStage(stage, edited).with({ linesBelow }).withFullHeader();
}
