// Sums, differences and products of exact numbers are exact. Short ones stay in doubles, and only the rest use BigInt.
import { DAY } from '../../values/dateLayout';
import { addDecimals, type Decimal } from '../../values/decimals';
import { DOUBLE_DIGITS, POWERS_OF_TEN } from '../../values/doubles';
import { DATE, DURATION, EMPTY, NUMBER } from '../../values/kinds';
import type { Scope } from '../vectors/scope';
import { compactDate, INEXACT, SAFE_UNITS, unitsDiffer, type Typed } from '../vectors/typed';
import { calculateShort, roundedTo } from './arithmetic.loops';
import { isValidTime, type Call } from './call';
import type { Operation } from './definition';
import { REASONS } from './reasons';

/** A product with more places than this is inexact, which keeps a long chain of them quick. */
const MOST_PLACES = 10_000;

/** Sets the rows whose numbers stay short, and returns the other filled ones. `sign` is 0 to multiply. */
function setShortRows({ heap, count }: Scope, result: Typed, a: Typed, b: Typed, sign: number): Int32Array {
  const left = heap.ints(count);
  const leftCount = calculateShort(
    heap,
    NUMBER,
    a.kinds,
    a.values,
    a.places,
    sign,
    b.kinds,
    b.values,
    b.places,
    count,
    POWERS_OF_TEN,
    SAFE_UNITS,
    result.kinds,
    result.values,
    result.places,
    left,
  );
  return left.subarray(0, leftCount);
}

/** `sign` is 1 to add and -1 to subtract. Dates and durations go by days. */
export function add(scope: Scope, a: Typed, b: Typed, sign: number): Typed {
  const result = scope.typed();
  const hasTags = a.tags !== undefined || b.tags !== undefined;
  for (let row = 0; hasTags && row < result.count; row++) {
    if (a.kinds[row] !== NUMBER || b.kinds[row] !== NUMBER) continue;
    if (unitsDiffer(a, b, row)) scope.passOver(row, 'Amounts in different currencies were added or subtracted');
    result.setTag(row, a.tagAt(row) || b.tagAt(row));
  }
  const rows = setShortRows(scope, result, a, b, sign);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const x = a.values[row];
    const y = sign * b.values[row];
    if (a.kinds[row] !== NUMBER || b.kinds[row] !== NUMBER) addTimes(scope, result, row, a, b, sign);
    // What is left of two inexact numbers that agree in all the digits that count is only their error.
    else if (needsDoubles(a, b, row) || Number.isNaN(x + y))
      setInexact(scope, result, row, Math.abs(x + y) < (Math.abs(x) + Math.abs(y)) * 5e-16 ? 0 : x + y);
    else if (scope.isOut[row] === 0) result.setDecimal(row, addDecimals(a.exact(row), signed(b.exact(row), sign)));
  }
  return result;
}

/** A row in milliseconds. `dates` is 1 if it is a date, and 0 if it is a length of time. */
function timeIn({ kinds, values }: Typed, row: number, mayBeCompact: boolean): { dates: number; time: number } {
  const date =
    kinds[row] === DATE ? values[row] : mayBeCompact && kinds[row] === NUMBER ? compactDate(values[row]) : NaN;
  const isDate = !Number.isNaN(date);
  const time = isDate ? date : kinds[row] === DURATION ? values[row] : Math.round(values[row] * DAY);
  return { dates: Number(isDate), time };
}

function addTimes(scope: Scope, result: Typed, row: number, a: Typed, b: Typed, sign: number): void {
  // A number such as 20240115 is a date when one is taken from the other.
  const isDifference = sign < 0 && (a.kinds[row] === DATE || b.kinds[row] === DATE);
  const first = timeIn(a, row, isDifference);
  const second = timeIn(b, row, isDifference);
  const time = first.time + sign * second.time;
  const dates = first.dates + sign * second.dates;
  if (dates === 1) {
    result.setFrom(row, a.kinds[row] === DATE ? a : b);
    result.values[row] = time;
    if (isValidTime(time)) return;
    result.kinds[row] = EMPTY;
    scope.fail(row, REASONS.pastYears);
  } else if (!(Math.abs(time) < Number.MAX_SAFE_INTEGER)) {
    scope.fail(row, REASONS.tooLarge);
  } else if (dates === 0) {
    if (first.dates === 1) result.setDouble(row, time / DAY);
    else result.set(row, DURATION, time);
  } else {
    // Two dates added, or a date taken from a number, are just their numbers.
    result.setAsNumber(row, a);
    const days = result.values[row];
    result.setAsNumber(row, b);
    result.setDouble(row, days + sign * result.values[row]);
  }
}

function multiply(scope: Scope, a: Typed, b: Typed): Typed {
  const result = scope.typed();
  const rows = setShortRows(scope, result, a, b, 0);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const product = a.values[row] * b.values[row];
    if (needsDoubles(a, b, row) || !Number.isFinite(product)) {
      setInexact(scope, result, row, product);
    } else if (scope.isOut[row] === 0) {
      const [x, y] = [a.exact(row), b.exact(row)];
      if (x.scale + y.scale > MOST_PLACES) setInexact(scope, result, row, product);
      else result.setDecimal(row, { units: x.units * y.units, scale: x.scale + y.scale });
    }
  }
  return result;
}

export function divide(scope: Scope, a: Typed, b: Typed, onZero: (row: number) => void): Typed {
  const result = scope.typed();
  for (let row = 0; row < result.count; row++) {
    if (a.kinds[row] === EMPTY || b.kinds[row] === EMPTY) continue;
    if (b.values[row] === 0) onZero(row);
    else setResult(scope, result, row, a.values[row] / b.values[row]);
  }
  return result;
}

export function power(call: Call): Typed {
  const { scope } = call;
  const [a, b] = [call.numbers(0), call.numbers(1)];
  const result = scope.typed();
  for (let row = 0; row < result.count; row++) {
    if (a.kinds[row] === EMPTY || b.kinds[row] === EMPTY || scope.isOut[row] === 1) continue;
    const base = a.values[row];
    const exponent = b.values[row];
    const value = base ** exponent;
    const isWhole = Number.isInteger(exponent) && exponent > 0;
    const places = a.places[row] * exponent;
    if (base === 0 && exponent < 0) scope.fail(row, REASONS.byZero, call.vector(0));
    else if (Number.isNaN(value)) scope.fail(row, 'A root of a negative number', call.vector(0));
    else if (!isWhole || !Number.isFinite(value) || a.places[row] === INEXACT) setResult(scope, result, row, value);
    else if (places <= DOUBLE_DIGITS && Math.abs(value) * POWERS_OF_TEN[places] * exponent < SAFE_UNITS)
      result.set(row, NUMBER, roundedTo(value, POWERS_OF_TEN[places]), places);
    else setExactPower(result, row, a.exact(row), exponent, value);
  }
  return result;
}

/** Interest over 30 years would have 60 places, which nobody wants to read. */
function setExactPower(result: Typed, row: number, { units, scale }: Decimal, exponent: number, near: number): void {
  if (scale * exponent > DOUBLE_DIGITS || exponent > 1024) result.setDouble(row, near);
  else result.setDecimal(row, { units: units ** BigInt(exponent), scale: scale * exponent });
}

function setInexact(scope: Scope, result: Typed, row: number, value: number): void {
  if (Number.isFinite(value)) result.set(row, NUMBER, value, INEXACT);
  else scope.fail(row, REASONS.tooLarge);
}

/** Sets the result of a calculation in doubles. */
export function setResult(scope: Scope, result: Typed, row: number, value: number): void {
  if (Number.isFinite(value)) result.setDouble(row, value);
  else scope.fail(row, REASONS.tooLarge);
}

export function needsDoubles(a: Typed, b: Typed, row: number): boolean {
  return a.places[row] === INEXACT || b.places[row] === INEXACT;
}

function signed({ units, scale }: Decimal, sign: number): Decimal {
  return { units: sign < 0 ? -units : units, scale };
}

/** Changes the sign of every row, or of the negative ones. A duration stays one. */
export function negated(call: Call, which: 'all' | 'negative'): Typed {
  const values = call.values(0);
  const result = call.scope.typed();
  for (let row = 0; row < result.count; row++) {
    if (values.kinds[row] === DATE) result.setAsNumber(row, values);
    else result.setFrom(row, values);
    if (result.kinds[row] === EMPTY || (which === 'negative' && result.values[row] >= 0)) continue;
    if (result.kinds[row] === NUMBER && result.places[row] > INEXACT)
      result.setDecimal(row, signed(result.exact(row), -1));
    else result.values[row] = 0 - result.values[row];
  }
  return result;
}

function hundredth({ scope }: Call): Typed {
  const constant = scope.typed(NUMBER);
  constant.values.fill(0.01);
  constant.places.fill(2);
  return constant;
}

const operator = (run: Operation['run']): Operation => ({ uses: ['value'], gives: 'value', run });

export const arithmeticOperators: Record<string, Operation> = {
  '+': operator((call) => add(call.scope, call.values(0), call.values(1), 1)),
  '-': operator((call) => add(call.scope, call.values(0), call.values(1), -1)),
  '*': operator((call) => multiply(call.scope, call.numbers(0), call.numbers(1))),
  '/': operator((call) =>
    divide(call.scope, call.numbers(0), call.numbers(1), (row) => call.scope.fail(row, REASONS.byZero, call.vector(1))),
  ),
  '^': operator(power),
  '%': operator((call) => multiply(call.scope, call.numbers(0), hundredth(call))),
  negate: operator((call) => negated(call, 'all')),
};
