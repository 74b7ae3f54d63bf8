// Which type a column gets. It has to hold every cell exactly, so all rows are looked at before the first is written.
import { ByteSet } from '../../../batch/byteSearch';
import type { Cells } from '../../../batch/cells';
import { distinctStrings, plainCells } from '../../../batch/texts';
import { valuesOf, type Values } from '../../../batch/values';
import { compareDecimals, INFINITE, toDecimal } from '../../../values/decimals';
import { DATE, EMPTY, NUMBER } from '../../../values/kinds';
import { LONG } from '../../../values/plainNumbers.loops';
import { isBareNumber } from '../../exportedCells';
import { dateFormsOf, FORM } from '../../exportedDates';
import type { SchemaElement } from './encoder';

/** What the cells of a column are tried as. */
export type Candidate = 'number' | 'date' | 'boolean' | 'text';

export type StoredType =
  | { is: 'text' | 'boolean' | 'integer' | 'double' | 'date' }
  | { is: 'decimal' | 'longDecimal'; scale: number }
  | { is: 'time' | 'timestamp'; inNanos: boolean; isUtc: boolean };

/** What some cells ask of their type. Those of all rows are the greatest of each. */
export interface Needs {
  /** The first cell that no type but text can hold. */
  misfit?: string;
  filled: number;
  places: number;
  wholeDigits: number;
  pastInteger: number;
  pastDouble: number;
  nanos: number;
  pastNanos: number;
  /** Bits of FORM. */
  forms: number;
}

const DECIMAL_DIGITS = 18;
const LONG_DECIMAL_DIGITS = 38;
/** Nanoseconds in 64 bits reach this many milliseconds from 1970, which is about 292 years. */
const REACH_OF_NANOS = 9_223_372_036_000;
const NOT_DIGITS_OR_MARKS = new ByteSet((byte) => !/[-\d.,]/.test(String.fromCharCode(byte)));
const LONGEST_BOOLEAN = 'false'.length;

export function noNeeds(): Needs {
  return { filled: 0, places: 0, wholeDigits: 0, pastInteger: 0, pastDouble: 0, nanos: 0, pastNanos: 0, forms: 0 };
}

/** `later` is about the rows that follow those of `all`. */
export function mergeNeeds(all: Needs, { misfit, forms, ...later }: Needs): void {
  all.misfit ??= misfit;
  all.forms |= forms;
  for (const key of Object.keys(later) as Array<keyof typeof later>) all[key] = Math.max(all[key], later[key]);
}

export function addNeeds(needs: Needs, cells: Cells, candidate: Candidate): void {
  if (candidate === 'text' || needs.misfit !== undefined) return;
  const row = { number: addNumbers, date: addDates, boolean: addBooleans }[candidate](needs, cells);
  if (row < cells.count) needs.misfit = cells.text(row).trim().slice(0, 100);
}

// These three return the row of the first misfit, or the count of rows.
function addNumbers(needs: Needs, cells: Cells): number {
  const { count } = cells;
  const numbers = valuesOf(cells);
  const { kinds, kindCounts, places } = numbers;
  const plain = plainCells(cells);
  const dressed = NOT_DIGITS_OR_MARKS.rowsIn(plain).find((row) => !isBareNumber(plain.text(row))) ?? count;
  const areAllNumbers = kindCounts[NUMBER] + kindCounts[EMPTY] === count;
  const other = areAllNumbers ? count : kinds.findIndex((kind) => kind !== NUMBER && kind !== EMPTY);
  const end = Math.min(dressed, other);
  for (let row = places.indexOf(LONG); row >= 0 && row < end; row = places.indexOf(LONG, row + 1))
    if (!addLongNumber(needs, numbers, row)) return row;
  const greatest = greatestShort(numbers.values, places);
  needs.filled ||= kindCounts[NUMBER];
  needs.places = Math.max(needs.places, numbers.scale);
  needs.wholeDigits = Math.max(needs.wholeDigits, greatest < 1 ? 0 : String(BigInt(Math.floor(greatest))).length);
  return end;
}

function greatestShort(values: Float64Array, places: Uint8Array): number {
  let greatest = 0;
  for (let row = 0; row < values.length; row++)
    if (Math.abs(values[row]) > greatest && places[row] !== LONG) greatest = Math.abs(values[row]);
  return greatest;
}

function addLongNumber(needs: Needs, numbers: Values, row: number): boolean {
  const plain = numbers.plain(row);
  if (plain.endsWith(INFINITE)) return false;
  const exact = toDecimal(plain);
  const { units, scale } = exact;
  needs.places = Math.max(needs.places, scale);
  needs.wholeDigits = Math.max(needs.wholeDigits, String(units < 0n ? -units : units).length - scale);
  if (BigInt.asIntN(64, units) !== units) needs.pastInteger = 1;
  if (needs.pastDouble) return true;
  // A double holds a number if its shortest spelling is that number.
  const shortest = String(Number(plain));
  if (shortest !== plain && compareDecimals(toDecimal(shortest), exact) !== 0) needs.pastDouble = 1;
  return true;
}

function addDates(needs: Needs, cells: Cells): number {
  const { kinds, values, nanos, kindCounts } = valuesOf(cells);
  const forms = dateFormsOf(cells);
  for (let row = 0; row < cells.count; row++) {
    if (kinds[row] === EMPTY) continue;
    if (kinds[row] !== DATE || forms[row] === FORM.other) return row;
    needs.forms |= forms[row];
    if (Math.abs(values[row]) > REACH_OF_NANOS) needs.pastNanos = 1;
    if (nanosInMillisecond(values[row], nanos?.[row]) % 1000 !== 0) needs.nanos = 1;
  }
  needs.filled ||= kindCounts[DATE];
  return cells.count;
}

/** The nanoseconds by which a date is later than `Math.floor(time)`. */
export function nanosInMillisecond(time: number, nanos = 0): number {
  return (Math.round((time - Math.floor(time)) * 1e6) + nanos) | 0;
}

function addBooleans(needs: Needs, cells: Cells): number {
  const plain = plainCells(cells);
  const long = plain.starts.findIndex((start, row) => plain.ends[row] - start > LONGEST_BOOLEAN);
  if (long >= 0) return long;
  const { strings, codes } = distinctStrings(plain);
  const other = strings.findIndex((text) => !/^(?:true|false|)$/i.test(text));
  needs.filled ||= Number(strings.some(Boolean));
  return other < 0 ? cells.count : codes.indexOf(other);
}

export function storedType(candidate: Candidate, needs: Needs): StoredType {
  if (candidate === 'text' || needs.misfit !== undefined || !needs.filled) return { is: 'text' };
  return candidate === 'number' ? numberType(needs) : candidate === 'date' ? dateType(needs) : { is: 'boolean' };
}

function numberType({ places: scale, wholeDigits, pastInteger, pastDouble }: Needs): StoredType {
  const digits = wholeDigits + scale;
  if (scale === 0 && !pastInteger && digits <= DECIMAL_DIGITS + 1) return { is: 'integer' };
  if (digits <= DECIMAL_DIGITS) return { is: 'decimal', scale };
  // Long fractions mostly come from doubles. Long whole numbers are mostly ids, which should not look like measures.
  if (digits <= LONG_DECIMAL_DIGITS && (pastDouble || scale === 0)) return { is: 'longDecimal', scale };
  return { is: pastDouble ? 'text' : 'double' };
}

function dateType({ forms, nanos, pastNanos }: Needs): StoredType {
  const inNanos = nanos > 0;
  if (forms === FORM.day) return { is: 'date' };
  if (forms === FORM.time) return { is: 'time', inNanos, isUtc: false };
  const isOneKind = forms === FORM.instant || (forms | FORM.day) === (FORM.day | FORM.dayAndTime);
  return isOneKind && !(inNanos && pastNanos)
    ? { is: 'timestamp', inNanos, isUtc: forms === FORM.instant }
    : { is: 'text' };
}

/** The bytes of one value. Texts have no fixed size. */
export function widthOf({ is }: StoredType): number {
  return is === 'text' ? 0 : is === 'boolean' ? 1 : is === 'date' ? 4 : is === 'longDecimal' ? 16 : 8;
}

/** Older programs know only `converted_type`. Its times are in UTC, so local ones go without. */
export function schemaElement(name: string, type: StoredType): SchemaElement {
  const column = { name, repetition_type: 'OPTIONAL' } as const;
  switch (type.is) {
    case 'text':
      return { ...column, type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'boolean':
      return { ...column, type: 'BOOLEAN' };
    case 'integer':
      return { ...column, type: 'INT64' };
    case 'double':
      return { ...column, type: 'DOUBLE' };
    case 'date':
      return { ...column, type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    case 'decimal':
    case 'longDecimal': {
      const isLong = type.is === 'longDecimal';
      const size = { scale: type.scale, precision: isLong ? LONG_DECIMAL_DIGITS : DECIMAL_DIGITS };
      return {
        ...{ ...column, ...size, converted_type: 'DECIMAL', logical_type: { type: 'DECIMAL', ...size } },
        ...(isLong ? { type: 'FIXED_LEN_BYTE_ARRAY', type_length: widthOf(type) } : { type: 'INT64' }),
      };
    }
    default: {
      const time = { isAdjustedToUTC: type.isUtc, unit: type.inNanos ? 'NANOS' : 'MICROS' } as const;
      return {
        ...{ ...column, type: 'INT64', logical_type: { type: type.is === 'time' ? 'TIME' : 'TIMESTAMP', ...time } },
        converted_type: type.isUtc && !type.inNanos ? 'TIMESTAMP_MICROS' : undefined,
      };
    }
  }
}
