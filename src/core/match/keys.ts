import { Dictionary } from '../decode/dictionary';
import { codesIn, columnTexts } from '../decode/texts';
import { columnType, columnValues } from '../decode/values';
import type { Job } from '../job';
import { stackColumns } from '../table/combine';
import { cellText, type Column } from '../table/table';
import { compareDecimals, decimalText, toDecimal } from '../values/decimals';
import { comparable, DATE, EMPTY, NUMBER, type ColumnType } from '../values/kinds';

/** A number below `size` for each row, the same for rows that compare as equal. Never written to. */
export interface Keys {
  readonly codes: Uint32Array;
  readonly size: number;
}

/** Code 0 is the empty cell. With a `shared` dictionary, the codes are its own and fit those of other columns. */
export function columnKeys(
  column: Column,
  job: Job,
  type: ColumnType = columnType(column, job),
  shared?: Dictionary,
): Keys {
  job.progress('Comparing values');
  if (type === 'text') {
    if (shared) return { codes: codesIn(shared, column), size: shared.size };
    const { codes, dictionary } = columnTexts(column);
    return { codes, size: dictionary.size };
  }
  const { kinds, values, hasLongNumbers, exact } = columnValues(column, job);
  const kind = type === 'date' ? DATE : NUMBER;
  const dictionary = shared ?? new Dictionary();
  const isDouble = (row: number): boolean =>
    kinds[row] === kind &&
    (!hasLongNumbers || kind === DATE || compareDecimals(exact(row), toDecimal(String(values[row]))) === 0);
  const codes = dictionary.encodeMade(kinds.length, (view, at, row) => {
    if (!isDouble(row)) return 0;
    // A value's first byte, 0xFF, is in no UTF-8 text.
    view.setUint8(at, 0xff);
    view.setFloat64(at + 1, values[row]);
    return 9;
  });
  for (let row = codes.indexOf(0); row >= 0; row = codes.indexOf(0, row + 1)) {
    if (kinds[row] === EMPTY) continue;
    const text = kinds[row] === kind ? ` ${decimalText(exact(row))}` : comparable(cellText(column, row));
    codes[row] = dictionary.codeOfText(text);
  }
  return { codes, size: dictionary.size };
}

/** Numbers the keys of one table after another, so that equal keys have one code in all of them. */
export class KeyEncoder {
  private readonly cells: Dictionary[];
  private readonly pairs: Dictionary[];

  constructor(
    private readonly types: readonly ColumnType[],
    /** Gives code 0 to a key with any empty part. */
    private readonly empties?: 'emptyMatchesNothing',
  ) {
    this.cells = types.map(() => new Dictionary());
    this.pairs = types.slice(1).map(() => new Dictionary());
  }

  /** Says that about this many distinct keys are coming. */
  expect(count: number): void {
    (this.pairs.at(-1) ?? this.cells.at(0))?.expect(count);
  }

  /** All codes so far are below this. */
  get size(): number {
    return (this.pairs.at(-1) ?? this.cells.at(0))?.size ?? 1;
  }

  encode(columns: readonly Column[], rowCount: number, job: Job): Uint32Array {
    const [first = new Uint32Array(rowCount), ...rest] = columns.map(
      (column, i) => columnKeys(column, job, this.types[i], this.cells[i]).codes,
    );
    const codes = rest.reduce((a, b, i) => pairCodes(a, b, this.pairs[i]), first);
    for (const part of this.empties && rest.length > 0 ? [first, ...rest] : []) {
      for (let row = 0; row < rowCount; row++) if (part[row] === 0) codes[row] = 0;
    }
    return codes;
  }
}

function pairCodes(a: Uint32Array, b: Uint32Array, dictionary: Dictionary): Uint32Array {
  return dictionary.encodeMade(a.length, (view, at, row) => {
    view.setUint32(at, a[row]);
    view.setUint32(at + 4, b[row]);
    return 8;
  });
}

/** Keys for the rows of `left` followed by those of `right`. By value only if both columns are of one type. */
export function sharedKeys(left: Column, right: Column, job: Job): Keys {
  const type = columnType(left);
  return columnKeys(stackColumns([left, right]), job, type === columnType(right) ? type : 'text');
}

/** Up to this many combinations are simply multiplied out. */
const DIRECT = 2 ** 20;

/** One key for several. Without any, all rows are equal. */
export function combineKeys(parts: readonly Keys[], rowCount: number): Keys {
  if (parts.length === 0) return { codes: new Uint32Array(rowCount), size: 1 };
  return parts.reduce((a, b) => {
    if (a.size * b.size > DIRECT) {
      const dictionary = new Dictionary();
      return { codes: pairCodes(a.codes, b.codes, dictionary), size: dictionary.size };
    }
    const codes = new Uint32Array(rowCount);
    const { codes: high } = a;
    const { codes: low, size } = b;
    for (let row = 0; row < rowCount; row++) codes[row] = high[row] * size + low[row];
    return { codes, size: a.size * size };
  });
}

export interface Groups {
  /** Each row's group. Groups are numbered in order of first appearance. */
  readonly groupOf: Uint32Array;
  readonly firstRows: Int32Array;
}

export function groupRows({ codes, size }: Keys): Groups {
  const numbers = new Int32Array(size).fill(-1);
  const firstRows = new Int32Array(Math.min(size, codes.length));
  const groupOf = new Uint32Array(codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    if (numbers[codes[row]] < 0) firstRows[(numbers[codes[row]] = count++)] = row;
    groupOf[row] = numbers[codes[row]];
  }
  return { groupOf, firstRows: firstRows.subarray(0, count) };
}

/** The rows of each code, in order: those of code `c` are `rows[starts[c]]` up to `rows[starts[c + 1]]`. */
export function rowsByCode({ codes, size }: Keys): { starts: Int32Array; rows: Int32Array } {
  const next = new Int32Array(size + 2);
  for (let row = 0; row < codes.length; row++) next[codes[row] + 2]++;
  for (let code = 2; code < next.length; code++) next[code] += next[code - 1];
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[next[codes[row] + 1]++] = row;
  return { starts: next, rows };
}
