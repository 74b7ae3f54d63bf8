import { cached, range } from '../../core/arrays';
import type { Overlay } from '../../core/edits/overlay';
import type { Execution } from '../../core/execute/execution';
import { wholeRows } from '../../core/formats/exportedCells';
import { withSample } from '../../core/table/sample';
import { columnRefs } from '../../core/table/findColumn';
import type { Table } from '../../core/table/table';
import { countKinds, kindOf, typeFromCounts } from '../../core/values/kinds';
import type { ColumnSummary } from './types';

type Look = Pick<ColumnSummary, 'type' | 'widest'>;

/** Cells sampled over all columns, so that a wide table opens as quickly as a narrow one. */
const SAMPLE_CELLS = 20_000;
const LONGEST_FITTED = 80;
/** The longest text need not be the widest, and only the page can measure. */
const MOST_FITTED = 24;

/** Wide scripts take about two columns. */
const apparentLength = (text: string): number => text.length + (text.match(/[\u2e80-\uffef]/g)?.length ?? 0);

function lookOf(texts: string[]): Look {
  const byLength = texts
    .map((text) => text.slice(0, LONGEST_FITTED))
    .sort((a, b) => apparentLength(b) - apparentLength(a));
  const type = typeFromCounts(countKinds(texts.map((text) => kindOf(text.trim()))));
  // One long remark should not widen a column, but a number must never be cut short.
  const shapes = byLength
    .slice(type === 'text' ? Math.floor(texts.length / 50) : 0)
    .map((text) => text.replace(/\d/g, '0'));
  return { type, widest: [...new Set(shapes)].slice(0, MOST_FITTED) };
}

function rowsSampled(columnCount: number): number {
  return Math.max(5, Math.min(100, Math.floor(SAMPLE_CELLS / 2 / columnCount)));
}

const ownColumns = new WeakMap<Table, (Look & { key: string })[]>();

/** From the first rows, the last, and some from all over the table. */
function ownColumnsOf(run: Execution, { table, unedited }: Overlay): (Look & { key: string })[] {
  const most = rowsSampled(table.columns.length);
  const rows = [...new Set([...range(Math.min(most, unedited.rowCount)), unedited.rowCount - 1])].filter(
    (row) => row >= 0,
  );
  const atEnds = rows.map((row) => unedited.wholeRow(row));
  const within = unedited.rowCount > rows.length ? withSample(run, table.stage, { rows: most }, wholeRows) : [];
  const uses = new Map<string, number>();
  return table.names.map((name, column) => {
    uses.set(name, (uses.get(name) ?? 0) + 1);
    return { key: `${uses.get(name)}:${name}`, ...lookOf([...atEnds, ...within].map((texts) => texts[column])) };
  });
}

export function summarizeColumns(run: Execution, overlay: Overlay): ColumnSummary[] {
  const { table, columns, rows, hasHeader } = overlay;
  const own = cached(ownColumns, table, () => ownColumnsOf(run, overlay));
  const added = (id: number): Look & { key: string } => ({
    key: `added:${id}`,
    ...lookOf(
      [...range(Math.min(rows.length, rowsSampled(columns.length)))].map((row) => overlay.text(rows.at(row), id)),
    ),
  });
  const names = columns.map((_, index) => overlay.nameAt(index));
  const references = columnRefs(names.map((name) => ({ name: hasHeader ? name : undefined })));
  return columns.map(({ id }, index) => ({
    ...(own[id] ?? added(id)),
    name: names[index],
    reference: references[index],
  }));
}
