import { countCodes } from '../decode/texts';
import { columnType } from '../decode/values';
import { NeedsWholeFile } from '../errors';
import type { Job } from '../job';
import { groupRows, KeyEncoder } from '../match/keys';
import { rowKeys } from '../match/rowKeys';
import type { PartRunner } from '../steps/step';
import { selectCells, stackColumns } from '../table/combine';
import { findColumn, findColumns, type ColumnRef } from '../table/findColumn';
import { detached, madeTable } from '../table/madeColumn';
import { renamed, type Column, type Table } from '../table/table';
import { addDecimals, type Decimal } from '../values/decimals';
import type { DecimalMark } from '../values/numbers';
import { aggregateName, meanText, sumText, totals, type AggregateFunction } from './aggregates';
import { markFor, numberColumn, valuesOf } from './numberColumn';

interface Aggregate {
  fn: AggregateFunction;
  column?: ColumnRef;
  as?: string;
}

/** With more groups than this, adding the parts up would cost more than reading the file whole. */
const MOST_GROUPS = 2000;

export function addsUp({ fn, column }: Aggregate): boolean {
  return column === undefined ? fn === 'count' : fn === 'sum' || fn === 'mean';
}

/** Groups a file part by part, keeping a running count and sum for each group. */
export class GroupInParts implements PartRunner {
  readonly sumsUp = true;
  private first: Table | undefined;
  private encoder: KeyEncoder | undefined;
  /** From a key's code to its group. */
  private readonly groups = new Map<number, number>();
  /** For each part that brought new groups, their cells in the grouping columns. */
  private readonly labels: Column[][] = [];
  private readonly running: Array<{ counts: number[]; sums: Decimal[]; mark: DecimalMark }>;

  constructor(
    private readonly by: ColumnRef[],
    private readonly aggregates: Aggregate[],
  ) {
    this.running = aggregates.map(() => ({ counts: [], sums: [], mark: '.' }));
  }

  run(part: Table, job: Job): Table {
    this.first ??= part;
    if (part.rowCount === 0) return part;
    const positions = findColumns(part, this.by);
    const local = groupRows(rowKeys(part, positions, job));
    const columns = positions.map((index) => renamed(part.columns[index], part.nameOf(index)));
    const types = positions.map((index) => columnType(part.columns[index], job));
    this.encoder ??= new KeyEncoder(types);
    const codes = this.encoder.encode(
      columns.map((column) => selectCells(column, local.firstRows)),
      local.firstRows.length,
      job,
    );
    const newRows = local.firstRows.filter((_, group) => !this.groups.has(codes[group]));
    for (const code of codes) if (!this.groups.has(code)) this.groups.set(code, this.groups.size);
    if (this.groups.size > MOST_GROUPS) throw new NeedsWholeFile();
    if (newRows.length > 0) this.labels.push(columns.map((column) => detached(selectCells(column, newRows))));

    this.aggregates.forEach(({ column }, i) => {
      const running = this.running[i];
      const values =
        column === undefined ? undefined : valuesOf(part, findColumn(part, column), 'number', 'got left out', job);
      const { counts, sumOf } = values
        ? totals(values, local)
        : { counts: countCodes(local.groupOf, codes.length), sumOf: undefined };
      if (values) job.decided?.((running.mark = markFor(part, [values])));
      codes.forEach((code, inPart) => {
        const group = this.groups.get(code)!;
        running.counts[group] = (running.counts[group] ?? 0) + counts[inPart];
        if (sumOf) running.sums[group] = addDecimals(running.sums[group] ?? { units: 0n, scale: 0 }, sumOf(inPart));
      });
    });
    return part;
  }

  finish(): Table {
    const { first, labels, groups } = this;
    if (!first || groups.size === 0) throw new NeedsWholeFile();
    const results = this.aggregates.map(({ fn, column, as }, i) => {
      const { counts, sums, mark } = this.running[i];
      const name = as ?? aggregateName(fn, column === undefined ? undefined : first.nameOf(findColumn(first, column)));
      const plainOf = (group: number): string =>
        fn === 'count' ? String(counts[group]) : (fn === 'sum' ? sumText : meanText)(sums[group], counts[group]);
      return numberColumn(name, groups.size, plainOf, mark);
    });
    return madeTable(first, [...this.by.map((_, i) => stackColumns(labels.map((columns) => columns[i]))), ...results]);
  }
}
