import { cached } from '../arrays';
import { RowMap } from './rowMap';
import type { Sheet } from './sheet';

/** In a column's fields: that sheet has no cells for it. */
export const NO_FIELD = -1;

/** A view on cells that stay where they are. */
export interface Column {
  /** Undefined in a table without a header. */
  readonly name?: string;
  /** The header cell that the name comes from, if it is unchanged. */
  readonly heading?: { readonly sheet: Sheet; readonly field: number };
  readonly rows: RowMap;
  /** The field that holds its cells in each of `rows.sheets`. */
  readonly fields: readonly number[];
}

/**
 * What a CSV result keeps of the lines that are not rows.
 * - inPlace: all, where they are. The rows are in the file's order.
 * - around: those above and below the rows; comments among the rows move above them.
 * - none: the columns have changed, so they no longer fit.
 */
export type Asides = 'inPlace' | 'around' | 'none';

export interface TableParts {
  /** The first file, whose format the result takes. */
  readonly base: Sheet;
  readonly columns: readonly Column[];
  /** The records that the rows stand for. They give a row its line end, its line number and its extra cells. */
  readonly origin: RowMap;
  /** Records set beside the origin's, whose extra cells a row carries too. */
  readonly partners: readonly RowMap[];
  readonly asides: Asides;
}

/** Immutable. Steps make new tables that share the bytes. */
export class Table implements TableParts {
  readonly base: Sheet;
  readonly columns: readonly Column[];
  readonly origin: RowMap;
  readonly partners: readonly RowMap[];
  readonly asides: Asides;

  constructor(parts: TableParts) {
    ({
      base: this.base,
      columns: this.columns,
      origin: this.origin,
      partners: this.partners,
      asides: this.asides,
    } = parts);
  }

  static of(sheet: Sheet): Table {
    const rows = new RowMap([sheet]);
    const { header } = sheet;
    const columns = Array.from({ length: sheet.width }, (_, field) => ({
      name: header?.text(0, field),
      heading: header && { sheet: header, field },
      rows,
      fields: [field],
    }));
    return new Table({ base: sheet, columns, origin: rows, partners: [], asides: 'inPlace' });
  }

  get rowCount(): number {
    return this.origin.length;
  }

  get hasHeader(): boolean {
    return this.columns.some(({ name }) => name !== undefined);
  }

  /** The header, or "Column N" where there is none. */
  get names(): string[] {
    return this.columns.map((_, index) => this.nameOf(index));
  }

  nameOf(index: number): string {
    return this.columns[index].name ?? `Column ${index + 1}`;
  }

  with(changes: Partial<TableParts>): Table {
    return new Table({ ...this, ...changes });
  }

  /** These rows in this order. A row may come twice, and NO_ROW gives an empty one. */
  selectRows(rows: Int32Array): Table {
    const selected = new Map<RowMap, RowMap>();
    const select = (map: RowMap): RowMap => cached(selected, map, () => map.select(rows));
    return this.with({
      columns: this.columns.map((column) => ({ ...column, rows: select(column.rows) })),
      origin: select(this.origin),
      partners: this.partners.map(select),
      asides: this.asides === 'none' ? 'none' : 'around',
    });
  }

  /** Other columns for the same rows. */
  withColumns(columns: readonly Column[]): Table {
    const isSame = columns.length === this.columns.length && columns.every((column, i) => column === this.columns[i]);
    return isSame ? this : this.with({ columns, asides: 'none' });
  }

  text(row: number, column: number): string {
    return cellText(this.columns[column], row);
  }

  /** A row's cells, without its extra ones. */
  row(row: number): string[] {
    return this.columns.map((column) => cellText(column, row));
  }

  /** The cells that a long row has past the last column, if any of them holds something. */
  extras(row: number): string[] {
    return [this.origin, ...this.partners].flatMap((map) => {
      const found = map.recordOf(row);
      if (!found || found.sheet.cellCount(found.record) <= found.sheet.width) return [];
      const cells = found.sheet.cells(found.record).slice(found.sheet.width);
      return cells.some((cell) => cell !== '') ? cells : [];
    });
  }
}

export function cellText({ rows, fields }: Column, row: number): string {
  const found = rows.recordOf(row);
  return found ? found.sheet.text(found.record, fields[found.sheetIndex]) : '';
}

export function renamed(column: Column, name: string | undefined): Column {
  return name === column.name ? column : { ...column, name, heading: undefined };
}
