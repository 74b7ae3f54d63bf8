import { flaggedRows, type Cells } from '../../batch/cells';
import type { Heap } from '../../batch/heap';
import { decimalText } from '../../values/decimals';
import { POWERS_OF_TEN } from '../../values/doubles';
import { DATE, NUMBER } from '../../values/kinds';
import { NUMBER_BYTES, writeRounded } from '../../values/writeNumber';
import { writeShortNumbers } from '../../values/writeNumber.loops';
import { writeDate, writeDuration, type Writing } from '../../values/writeValue';
import { emptyTexts } from './textBuilder';
import { BOOLEAN, INEXACT, WHOLE_DAY, type Typed } from './typed';

/** Writes calculated values: exact numbers in full, and inexact ones to 15 digits. */
export function writeValues(heap: Heap, typed: Typed, writing: Writing): Cells {
  const { kinds, values, places } = typed;
  const cells = emptyTexts(heap, typed.count);
  const mark = writing.spelling.decimal;
  // Dates and truths repeat, so each is written once.
  const firstRows = new Map<number, number>();
  for (const row of writeNumbers(typed, mark.charCodeAt(0), cells)) {
    const kind = kinds[row];
    const value = values[row];
    const first = kind === NUMBER ? undefined : firstRows.get(value);
    if (first !== undefined && kinds[first] === kind && places[first] === places[row]) {
      cells.starts[row] = cells.starts[first];
      cells.ends[row] = cells.ends[first];
    } else if (kind === NUMBER) {
      cells.setText(row, decimalText(typed.exact(row)).replace('.', mark));
    } else {
      firstRows.set(value, row);
      if (kind === BOOLEAN) cells.setText(row, value === 1 ? 'TRUE' : 'FALSE');
      else if (kind !== DATE) cells.setText(row, writeDuration(value, writing));
      else cells.setText(row, writeDate(value, writing, places[row] === WHOLE_DAY ? { withTime: false } : undefined));
    }
  }
  return cells;
}

/** Returns the filled rows that it has left. */
function writeNumbers({ kinds, values, places, count }: Typed, mark: number, cells: Cells): Int32Array {
  const { heap, starts, ends } = cells;
  const isLeft = heap.flags(count);
  heap.reserve(NUMBER_BYTES * count);
  heap.top = writeShortNumbers(
    heap,
    kinds,
    NUMBER,
    values,
    places,
    count,
    mark,
    POWERS_OF_TEN,
    heap.top,
    starts,
    ends,
    isLeft,
  );
  const left = flaggedRows(heap, isLeft);
  let leftCount = 0;
  for (let i = 0; i < left.length; i++) {
    const row = left[i];
    const isInexact = kinds[row] === NUMBER && places[row] === INEXACT;
    const end = isInexact ? writeRounded(heap.bytes, heap.top, values[row], mark) : -1;
    if (end < 0) {
      left[leftCount++] = row;
    } else {
      starts[row] = heap.top;
      ends[row] = heap.top = end;
    }
  }
  return left.subarray(0, leftCount);
}
