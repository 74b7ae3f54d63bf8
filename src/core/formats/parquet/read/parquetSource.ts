import { spread, sum } from '../../../arrays';
import { fieldOrigin, newOrigins } from '../../../batch/origins';
import { RowsmithError } from '../../../errors';
import type { Executor } from '../../../execute/executor';
import { Stage } from '../../../execute/stage';
import { checkSize } from '../../../limits';
import type { Notice } from '../../../notice';
import { applyColumnOptions } from '../../../table/columnOptions';
import { ColumnSurvey } from '../../../table/columnSurvey';
import { RowReader } from '../../../table/rowReader';
import { Table, type Span } from '../../../table/table';
import type { Format } from '../../../table/tableFile';
import { excel } from '../../../text/dialect';
import { utf8 } from '../../../text/encoding/codec';
import type { ReadOptions } from '../../../text/options';
import type { ColumnType } from '../../../values/kinds';
import { readRange, type FileBytes } from '../../source';
import type { TableSource } from '../../sourceFormat';
import { checkUnpackedSize } from '../../unpack';
import type { RowRange } from '../decode/columnReader';
import type { Field, Layout, Meaning } from '../decode/layout';
import { decoding } from './decoder';
import { parquetRows, type PageReport } from './parquetRows';

const HEAD_ROWS = 100;
/** The file states most of what a sample would be taken for. */
const SAMPLED_GROUPS = 2;
const NO_ROWS: RowRange[] = [{ group: 0, first: 0, count: 0 }];
/** A footer may claim any size, and what is kept about a pass grows with the number of partitions. */
const MOST_PARTITIONS = 2 ** 17;

/** Flags, times of day and intervals are left to be told by their text. */
const STATED_TYPES: Record<Meaning['is'], ColumnType | undefined> = {
  ...{ integer: 'number', decimal: 'number', float: 'number', date: 'date', timestamp: 'date', int96: 'date' },
  ...{ text: 'text', binary: 'text', raw: 'text', uuid: 'text', geometry: 'text' },
  ...{ boolean: undefined, time: undefined, interval: undefined },
};

function statedType({ kind, firstLeaf }: Field, { leaves }: Layout): ColumnType | undefined {
  return kind === 'leaf' ? STATED_TYPES[leaves[firstLeaf].meaning.is] : kind === 'variant' ? undefined : 'text';
}

/** A Parquet file that has been opened. Its footer gives all that is needed, so nothing has to be read through. */
export class ParquetSource implements TableSource {
  readonly name: string;
  readonly path: string;
  readonly format: Format;
  readonly stage: Stage;
  readonly table: Table;
  readonly isWhole: boolean;
  readonly problems = { listed: [], total: 0 };
  private hasWrongChecksum = false;

  constructor(
    private readonly executor: Executor,
    readonly bytes: FileBytes,
    options: ReadOptions,
    headOnly: boolean,
  ) {
    ({ name: this.name, path: this.path } = bytes);
    const { decimal, dateOrder } = options;
    const dialect = { ...excel, lineEnd: '\n' };
    this.format = { dialect, codec: utf8, hasBom: false, quotedFields: new Set(), decimal, dateOrder };

    const layout = layoutOf(executor, bytes);
    const all = partitionsOf(executor, layout);
    const partitions = headOnly ? [{ ...all[0], count: Math.min(HEAD_ROWS, all[0].count) }] : all;
    this.isWhole = partitions.length === all.length && partitions[0].count === all[0].count;
    const table = (this.table = this.tableOf(layout, partitions, options));
    table.within = (spans) => {
      const kept = partitions.filter(({ group, count }) => count > 0 && mayHold(layout, group, spans));
      return kept.length === partitions.length
        ? table
        : this.tableOf(layout, kept.length > 0 ? kept : NO_ROWS, options);
    };
    this.stage = table.stage;
    executor.prepareFor(table.plan.bytes, table.stage.isReadByScript);
  }

  get notices(): Notice[] {
    const message = `${this.name} is damaged: a page does not match its checksum, so some values may be wrong. Get a new copy of it.`;
    const own = this.hasWrongChecksum ? [{ message, warning: true }] : [];
    return [...(this.bytes.notices ?? []), ...own].map((notice) => ({ ...notice, path: this.path }));
  }

  rowReader(): RowReader {
    return new RowReader(this.executor, this.stage);
  }

  /** Its numbers and dates are spelt by Rowsmith, so they say nothing of how its texts are. */
  provenSpelling(): undefined {
    return undefined;
  }

  private tableOf(layout: Layout, partitions: RowRange[], options: ReadOptions): Table {
    const { name, storage, size, holdings } = this.bytes;
    const { fields, groups } = layout;
    const bytes = sum(
      partitions.map(({ group, count }) => count && (count / groups[group].rows) * groups[group].textBytes),
    );
    const origin = newOrigins(fields.length);
    const params = { name, storage, size, layout, origin, partitions, usesKernels: this.executor.wantsKernels(bytes) };
    const stage = new Stage(parquetRows(params, { partitions: partitions.length, bytes }));
    stage.rowCounts = partitions.map(({ count }) => count);
    stage.holdings = holdings;
    stage.isReadByScript = true;
    const groupStarts = partitions.flatMap(({ first }, partition) => (first === 0 ? partition : []));
    stage.quickPartitions = spread(groupStarts.length, SAMPLED_GROUPS).map((index) => groupStarts[index]);
    const settle = (reports: PageReport[]): void =>
      void (this.hasWrongChecksum ||= reports.some(({ hasWrongChecksum }) => hasWrongChecksum));
    // It is never done, since any later pass may read a column that no other has.
    stage.watchers.add({ stage, topic: 'own', isDone: false, settle });

    const columns = fields.map(({ name }, field) => ({
      name,
      home: { file: this, field },
      survey: new ColumnSurvey(stage, field, { file: this, name, origin: fieldOrigin(origin, field) }),
    }));
    const table = new Table({ stage, columns, files: [this], otherLines: 'none', filters: [] });
    applyColumnOptions(
      table,
      options,
      fields.map((field) => statedType(field, layout)),
    );
    return table;
  }
}

function mayHold({ fields, groups }: Layout, group: number, spans: readonly Span[]): boolean {
  return spans.every(({ column, least, greatest }) => {
    const { bounds } = groups[group].chunks[fields[column].firstLeaf];
    return !bounds || (bounds[0] <= greatest && bounds[1] >= least);
  });
}

function layoutOf(executor: Executor, file: FileBytes): Layout {
  const { name, size } = file;
  const read = (position: number, into: Uint8Array): void =>
    into.set(readRange(executor, file, position, position + into.length));
  const layout = decoding(name, ({ readFooter }) => readFooter({ size, read }));
  if (layout.fields.length === 0) throw new RowsmithError('FILE_EMPTY', `${name} has no columns.`);
  checkSize(name, layout.leaves.length, 'columns');
  checkSize(name, sum(layout.groups.map(({ rows }) => rows)), 'rows');
  checkUnpackedSize(name, size, layout.unpackedBytes);
  return layout;
}

/** Each row group is cut into ranges that are about as large, as text, as the partitions of a CSV file. */
function partitionsOf(executor: Executor, { groups }: Layout): RowRange[] {
  const total = sum(groups.map(({ textBytes }) => textBytes));
  const wanted = Math.max(executor.partitionBytes(total), total / MOST_PARTITIONS);
  const partitions = groups.flatMap(({ rows, textBytes }, group) => {
    const length = Math.ceil(rows / Math.ceil((textBytes + 1) / wanted));
    return Array.from({ length: Math.ceil(rows / length) }, (_, i) => ({
      group,
      first: i * length,
      count: Math.min(length, rows - i * length),
    }));
  });
  return partitions.length > 0 ? partitions : NO_ROWS;
}
