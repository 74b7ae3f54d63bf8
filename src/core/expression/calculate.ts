import type { Batch } from '../batch/batch';
import { Cells } from '../batch/cells';
import type { Heap } from '../batch/heap';
import { valueFlags } from '../batch/order/sortKeys';
import { valuesOf } from '../batch/values';
import { addDecimals, decimalText, doubleText, toDecimal, type Decimal } from '../values/decimals';
import { DOUBLE_DIGITS, POWERS_OF_TEN } from '../values/doubles';
import type { DecimalMark } from '../values/numbers';
import { LONG } from '../values/plainNumbers';
import { NUMBER_BYTES, writeRounded, writeUnits } from '../values/writeNumber';
import type { Calculation } from './tree';

/** A column of numbers that have not been written yet. */
export interface Numbers {
  /** It is 0 for a row without one. */
  has: Uint8Array;
  values: Float64Array;
  /** For exact numbers: the decimal places of each, or LONG where only `exact` has all its digits. */
  digits?: { places: Uint8Array; exact(row: number): Decimal };
}

export interface Faults {
  divisionsByZero: number;
}

export function calculate(batch: Batch, node: Calculation, faults: Faults): Numbers {
  const { heap, count } = batch;
  switch (node.kind) {
    case 'column': {
      const cells = valuesOf(batch.cells(node.column));
      const digits =
        node.type === 'number' ? { places: cells.places, exact: (row: number) => cells.exact(row) } : undefined;
      return { has: valueFlags(cells, node.type), values: cells.values, digits };
    }
    case 'constant': {
      const exact = toDecimal(String(node.value));
      const isShort = exact.scale <= DOUBLE_DIGITS && Math.abs(Number(exact.units)) < 1e15;
      const places = heap.flags(count).fill(isShort ? exact.scale : LONG);
      return {
        has: heap.flags(count).fill(1),
        values: heap.doubles(count).fill(node.value),
        digits: { places, exact: () => exact },
      };
    }
    case 'double':
      return { ...calculate(batch, node.of, faults), digits: undefined };
    case 'size': {
      const { has, values } = calculate(batch, node.of, faults);
      const sizes = heap.doubles(count);
      for (let row = 0; row < count; row++) sizes[row] = Math.abs(values[row]);
      return { has, values: sizes };
    }
    default: {
      const [left, right] = [node.left, node.right].map((side) => calculate(batch, side, faults));
      const result = inDoubles(heap, node.kind, left, right, faults);
      return node.kind !== '/' && left.digits && right.digits
        ? madeExact(heap, node.kind, left, right, result)
        : result;
    }
  }
}

function inDoubles(
  heap: Heap,
  operator: '+' | '-' | '*' | '/',
  left: Numbers,
  right: Numbers,
  faults: Faults,
): Numbers {
  const count = left.has.length;
  const has = heap.flags(count);
  const values = heap.doubles(count);
  const a = left.values;
  const b = right.values;
  for (let row = 0; row < count; row++) has[row] = left.has[row] & right.has[row];
  if (operator === '+') for (let row = 0; row < count; row++) values[row] = a[row] + b[row];
  if (operator === '-') for (let row = 0; row < count; row++) values[row] = a[row] - b[row];
  if (operator === '*') for (let row = 0; row < count; row++) values[row] = a[row] * b[row];
  for (let row = 0; operator === '/' && row < count; row++) {
    values[row] = a[row] / b[row];
    if (b[row] !== 0) continue;
    faults.divisionsByZero += has[row];
    has[row] = 0;
  }
  return { has, values };
}

const EXACT: Record<'+' | '-' | '*', (a: Decimal, b: Decimal) => Decimal> = {
  '+': addDecimals,
  '-': (a, b) => addDecimals(a, { units: -b.units, scale: b.scale }),
  '*': (a, b) => ({ units: a.units * b.units, scale: a.scale + b.scale }),
};

/** Rounds each result to the places that it really has. While the digits are few, that undoes a double's error. */
function madeExact(
  heap: Heap,
  operator: '+' | '-' | '*',
  left: Numbers,
  right: Numbers,
  { has, values }: Numbers,
): Numbers {
  const a = left.digits!;
  const b = right.digits!;
  const exact = (row: number): Decimal => EXACT[operator](a.exact(row), b.exact(row));
  const places = heap.flags(has.length);
  const isProduct = operator === '*';
  for (let row = 0; row < has.length; row++) {
    if (has[row] === 0) continue;
    const own = isProduct ? a.places[row] + b.places[row] : Math.max(a.places[row], b.places[row]);
    const size = isProduct ? Math.abs(values[row]) : Math.abs(left.values[row]) + Math.abs(right.values[row]);
    if (own <= DOUBLE_DIGITS && size * POWERS_OF_TEN[own] < 5e14) {
      places[row] = own;
      values[row] = Math.floor(values[row] * POWERS_OF_TEN[own] + 0.5) / POWERS_OF_TEN[own];
    } else {
      places[row] = LONG;
      values[row] = Number(decimalText(exact(row)));
    }
  }
  return { has, values, digits: { places, exact } };
}

/** Writes numbers as cells: exact ones in full, and doubles to 15 digits. A row without one gets an empty cell. */
export function numbersAsCells(heap: Heap, { has, values, digits }: Numbers, mark: DecimalMark, origin: number): Cells {
  const cells = Cells.blank(heap, has.length, origin);
  const { starts, ends } = cells;
  const markByte = mark.charCodeAt(0);
  const asTexts: number[] = [];
  heap.reserve(NUMBER_BYTES * has.length);
  const { bytes } = heap;
  let at = heap.top;
  for (let row = 0; row < has.length; row++) {
    starts[row] = at;
    if (has[row] === 1) {
      const places = digits ? digits.places[row] : 0;
      const end = !digits
        ? writeRounded(bytes, at, values[row], markByte)
        : places === LONG
          ? -1
          : writeUnits(bytes, at, Math.floor(values[row] * POWERS_OF_TEN[places] + 0.5), places, markByte);
      if (end < 0) asTexts.push(row);
      else at = end;
    }
    ends[row] = at;
  }
  heap.top = at;
  for (const row of asTexts)
    cells.setText(
      row,
      (digits ? decimalText(digits.exact(row)) : doubleText(Number(values[row].toPrecision(DOUBLE_DIGITS)))).replace(
        '.',
        mark,
      ),
    );
  return cells;
}
