import type { Heap } from '../../batch/heap';
import { DAY } from '../../values/dateLayout';
import { decimalText, toDecimal, type Decimal } from '../../values/decimals';
import { DOUBLE_DIGITS, POWERS_OF_TEN } from '../../values/doubles';
import { DATE, DURATION, EMPTY, MISSING, NUMBER, TEXT } from '../../values/kinds';
import { LONG } from '../../values/plainNumbers.loops';

/** A kind that only formulas have. Its value is 1 for TRUE and 0 for FALSE. */
export const BOOLEAN = 32;
/** In place of a count of decimal places: the number is a double, of which 15 digits count. */
export const INEXACT = 254;
/** In place of a date's count of places: it stands for a day, so it is written without a time. */
export const WHOLE_DAY = 1;
/** Below this many units of the last place, rounding undoes the error of one operation on doubles. */
export const SAFE_UNITS = 5e14;

/** Spreadsheets count days from the end of 1899. This is their number for 1 January 1970. */
export const DAY_ZERO = 25_569;

/** The kind and value of each of some rows. A row of text has only its kind here. */
export class Typed {
  readonly count: number;
  /** For a number its currency, and for a date the minutes that its zone is ahead of UTC. Most rows have 0. */
  tags: Int32Array | undefined = undefined;
  private readonly long: Decimal[] = [];

  constructor(
    readonly kinds: Uint8Array,
    /** A number, or the milliseconds of a date or a duration. */
    readonly values: Float64Array,
    /** A number's decimal places, or LONG where only `exact` has all its digits, or INEXACT. */
    readonly places: Uint8Array,
    private readonly digitsOfCell?: (row: number) => Decimal,
  ) {
    this.count = kinds.length;
  }

  static filled(heap: Heap, count: number, kind: number = EMPTY): Typed {
    return new Typed(heap.flags(count).fill(kind), heap.doubles(count).fill(0), heap.flags(count).fill(0));
  }

  /** Whole numbers, whole days or truths. NaN gives an empty row. */
  static of(heap: Heap, kind: number, values: Float64Array): Typed {
    const kinds = heap.flags(values.length);
    for (let row = 0; row < kinds.length; row++) kinds[row] = values[row] === values[row] ? kind : EMPTY;
    return new Typed(kinds, values, heap.flags(values.length).fill(kind === DATE ? WHOLE_DAY : 0));
  }

  /** A copy that may be changed. */
  copy(heap: Heap): Typed {
    const { count } = this;
    const copy = new Typed(heap.flags(count), heap.doubles(count), heap.flags(count), (row) => this.exact(row));
    copy.kinds.set(this.kinds);
    copy.values.set(this.values);
    copy.places.set(this.places);
    copy.tags = this.tags?.slice();
    return copy;
  }

  /** A number's digits. Of an inexact one, those that count. */
  exact(row: number): Decimal {
    const places = this.places[row];
    if (places === LONG) return this.long[row] ?? this.digitsOfCell!(row);
    if (places === INEXACT) return toDecimal(String(Number(this.values[row].toPrecision(DOUBLE_DIGITS))));
    return { units: BigInt(Math.round(this.values[row] * POWERS_OF_TEN[places])), scale: places };
  }

  set(row: number, kind: number, value: number, places = 0): void {
    this.kinds[row] = kind;
    this.values[row] = value;
    this.places[row] = places;
  }

  setFrom(row: number, other: Typed): void {
    this.set(row, other.kinds[row], other.values[row], other.places[row]);
    if (other.places[row] === LONG && other.kinds[row] === NUMBER) this.long[row] = other.exact(row);
    this.setTag(row, other.tagAt(row));
  }

  tagAt(row: number): number {
    return this.tags === undefined ? 0 : this.tags[row];
  }

  setTag(row: number, tag: number): void {
    if (tag !== 0 || this.tags !== undefined) (this.tags ??= new Int32Array(this.count))[row] = tag;
  }

  /** A date as the clocks of its own zone show it. */
  localTime(row: number): number {
    return this.values[row] + 60_000 * this.tagAt(row);
  }

  setDecimal(row: number, decimal: Decimal): void {
    const text = decimalText(decimal);
    const point = text.indexOf('.');
    const places = point < 0 ? 0 : text.length - point - 1;
    const value = Number(text.replace('Inf', 'Infinity'));
    const isShort = places <= DOUBLE_DIGITS && Math.abs(value) * POWERS_OF_TEN[places] < 1e15;
    this.set(row, NUMBER, value, isShort ? places : LONG);
    if (!isShort) this.long[row] = decimal;
  }

  /** Sets a finite double, which is exact if it is a decimal of up to 12 digits but for the error of its last bits. */
  setDouble(row: number, value: number): void {
    const size = Math.abs(value);
    let places = size < 1e6 ? 6 : 0;
    while (places < DOUBLE_DIGITS && size * POWERS_OF_TEN[places] < 1e11) places++;
    let units = Math.floor(value * POWERS_OF_TEN[places] + 0.5);
    const nearest = units / POWERS_OF_TEN[places];
    if (size >= 1e15 || Math.abs(nearest - value) > (size < 1e12 ? size * 3e-16 : 0))
      return this.set(row, NUMBER, value, INEXACT);
    for (; places > 0 && Math.floor(units / 10) * 10 === units; units /= 10) places--;
    this.set(row, NUMBER, nearest, places);
  }

  /** Sets the number that a spreadsheet has for a row of `other`: days for a date or a duration, and 1 for TRUE. */
  setAsNumber(row: number, other: Typed): void {
    const kind = other.kinds[row];
    const value = other.values[row];
    if (isTime(kind)) this.setDouble(row, (kind === DATE ? other.localTime(row) + DAY_ZERO * DAY : value) / DAY);
    else if (kind === BOOLEAN) this.set(row, NUMBER, value);
    else this.setFrom(row, other);
  }

  /** Whether every row is empty or of this kind. */
  hasOnly(kind: number): boolean {
    const { kinds } = this;
    for (let row = 0; row < kinds.length; row++) if (kinds[row] !== kind && kinds[row] !== EMPTY) return false;
    return true;
  }
}

export function isText(kind: number): boolean {
  return kind === TEXT || kind === MISSING;
}

/** Whether two numbers are amounts of different currencies. */
export function unitsDiffer(a: Typed, b: Typed, row: number): boolean {
  return a.tagAt(row) !== b.tagAt(row) && a.tagAt(row) !== 0 && b.tagAt(row) !== 0;
}

export function isTime(kind: number): boolean {
  return kind === DATE || kind === DURATION;
}

/** The date that a number such as 20240115 spells, or NaN. No count of days is that large. */
export function compactDate(value: number): number {
  if (!(value >= 1e7 && value < 1e8)) return NaN;
  const [month, day] = [Math.floor(value / 100) % 100, value % 100];
  const date = new Date(Date.UTC(Math.floor(value / 1e4), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

/** The date that a number stands for where one is asked of it. */
export function timeOfNumber(value: number): number {
  return value >= 1e7 ? compactDate(value) : value < 0 ? NaN : Math.round((value - DAY_ZERO) * DAY);
}
