import { cached } from '../arrays';
import type { DateLayout, DateOrder } from '../values/dateLayout';
import { orderEvidence, orderProved, parseDate } from '../values/dates';
import { toDecimal, type Decimal } from '../values/decimals';
import { CODE, comparable, countKinds, DATE, EMPTY, kindOf, NUMBER, TEXT } from '../values/kinds';
import { decimalEvidence, isLongNumber, plainNumber, type DecimalMark } from '../values/numbers';
import { POWERS_OF_TEN } from '../values/doubles';
import { LONG, readPlainNumbers, UNREAD } from '../values/plainNumbers';
import { Votes } from '../values/votes';
import { oncePerCells, type Cells } from './cells';
import { KnownShapes, LONGEST_SHAPE } from './knownShapes';
import type { Style } from './origins';

/** The numbers and dates of a column of a batch. Each cell is read once, from its bytes, in its own spelling. */
export class Values {
  readonly kinds: Uint8Array;
  /** The number, the code's number or the date's milliseconds; otherwise 0. */
  readonly values: Float64Array;
  /** Each number's decimal places. It is LONG for one that has more digits or places than a double keeps. */
  readonly places: Uint8Array;
  /** The most decimal places of any number. */
  scale = 0;
  hasLongNumbers = false;
  readonly decimalVotes = new Votes<DecimalMark>('.', ',');
  readonly orderVotes = new Votes<DateOrder>('dmy', 'mdy');

  private counted: Uint32Array | undefined;

  constructor(readonly cells: Cells) {
    const { heap, count } = cells;
    this.kinds = heap.flags(count);
    this.values = heap.doubles(count);
    this.places = heap.flags(count);
    cells.forEachRun((style, from, to) => {
      const { dialect, spelling, isStray } = style;
      const quote = dialect.quoting === 'none' || isStray || dialect.quote > '\x7f' ? -1 : dialect.quote.charCodeAt(0);
      if (readPlainNumbers(heap.bytes, cells, from, to, spelling.decimal, quote, this) > 0)
        this.readByShape(style, from, to);
    });
  }

  /** How many cells are of each kind. */
  get kindCounts(): Uint32Array {
    return (this.counted ??= countKinds(this.kinds));
  }

  /** The exact value of a cell that is a number or a code. */
  exact(row: number): Decimal {
    const places = this.places[row];
    if (places !== LONG) return { units: BigInt(Math.round(this.values[row] * POWERS_OF_TEN[places])), scale: places };
    return toDecimal(this.plain(row));
  }

  /** The digits of a cell that is a number or a code, as a program would write them. */
  plain(row: number): string {
    const { cells } = this;
    return plainNumber(cells.text(row).trim(), cells.styleAt(row).spelling.decimal) ?? '0';
  }

  private readByShape(style: Style, from: number, to: number): void {
    const { kinds, values, cells } = this;
    const { starts, ends } = cells;
    const { bytes, view } = cells.heap;
    const known = cached(shapesByStyle, style, () => new KnownShapes());
    const isMonthFirst = style.spelling.dateOrder === 'mdy';
    for (let row = from; row < to; row++) {
      if (kinds[row] !== UNREAD) continue;
      const start = starts[row];
      const end = ends[row];
      const shape = end - start > LONGEST_SHAPE ? undefined : known.shapeOf(view, start, end, cells, row);
      if (shape?.date !== undefined) {
        this.readDate(row, shape.date, bytes, start, isMonthFirst);
      } else if (shape !== undefined && shape.sign !== 0) {
        let units = 0;
        for (let at = start; at < end; at++) if ((bytes[at] - 0x30) >>> 0 <= 9) units = units * 10 + (bytes[at] & 15);
        kinds[row] = NUMBER;
        values[row] = (shape.sign * units) / POWERS_OF_TEN[shape.places] + 0;
        this.places[row] = shape.places;
        if (shape.places > this.scale) this.scale = shape.places;
      } else if (shape?.kind !== undefined) {
        kinds[row] = shape.kind;
      } else {
        this.readText(row, style);
        continue;
      }
      if (shape.decimalProved !== undefined) this.decimalVotes.add(shape.decimalProved, row);
    }
  }

  private readDate(row: number, layout: DateLayout, bytes: Uint8Array, start: number, isMonthFirst: boolean): void {
    const time = layout.read(bytes, start, isMonthFirst);
    const isValid = time === time;
    this.kinds[row] = isValid ? DATE : TEXT;
    if (isValid) this.values[row] = time;
    if (!layout.isOrderOpen) return;
    const other = layout.read(bytes, start, !isMonthFirst);
    this.orderVotes.add(isMonthFirst ? orderProved(other, time) : orderProved(time, other), row);
  }

  private readText(row: number, { spelling }: Style): void {
    const text = comparable(this.cells.text(row));
    const kind = (this.kinds[row] = text === '' ? EMPTY : kindOf(text, spelling));
    this.decimalVotes.add(decimalEvidence(text), row);
    this.orderVotes.add(orderEvidence(text), row);
    if (kind === DATE) this.values[row] = parseDate(text, spelling.dateOrder);
    if (kind !== NUMBER && kind !== CODE) return;
    const plain = plainNumber(text, spelling.decimal) ?? '0';
    const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:e(.*))?$/i.exec(plain)!;
    const places = Math.max(0, fraction.length - Number(exponent));
    const value = (this.values[row] = Number(plain) + 0);
    const isLong = isLongNumber(plain) || places > 15 || Math.abs(value) * 10 ** places >= 1e15;
    this.places[row] = isLong ? LONG : places;
    this.hasLongNumbers ||= isLong;
    this.scale = Math.max(this.scale, places);
  }
}

export const valuesOf = oncePerCells((cells: Cells) => new Values(cells));

/** How many filled cells are not of a type. A code counts as a number. */
export function countNonValues({ kinds, kindCounts: counts }: Values, type: 'number' | 'date'): number {
  return kinds.length - counts[EMPTY] - (type === 'date' ? counts[DATE] : counts[NUMBER] + counts[CODE]);
}

const shapesByStyle = new WeakMap<Style, KnownShapes>();
