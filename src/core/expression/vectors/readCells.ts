// From cells to what formulas work on.
import { Cells } from '../../batch/cells';
import { comparableCells, PAST_ASCII, plainCells } from '../../batch/texts';
import type { Values } from '../../batch/values';
import { characterLength } from '../../text/encoding/utf8.loops';
import { DAY } from '../../values/dateLayout';
import { DOUBLE_DIGITS, POWERS_OF_TEN } from '../../values/doubles';
import { CODE, DATE, DURATION, EMPTY, NUMBER, TEXT } from '../../values/kinds';
import { PERCENT } from '../../values/units';
import { BOOLEAN, Typed } from './typed';

/** The texts of cells, in which any byte that is not UTF-8 has become the character that it is shown as. */
export function validTexts(cells: Cells): Cells {
  const plain = plainCells(cells);
  const { heap, starts, ends } = plain;
  const broken: number[] = [];
  PAST_ASCII.rowsIn(plain).forEach((row) => {
    let at = starts[row];
    for (let length; at < ends[row] && (length = characterLength(heap.bytes, at)) > 0;) at += length;
    if (at !== ends[row]) broken.push(row);
  });
  const mended = Cells.ofTexts(
    heap,
    broken.map((row) => plain.text(row)),
  );
  return plain.patched(Int32Array.from(broken), mended);
}

/** TEXT for each cell that has a length, and EMPTY for the others. */
export function asText({ heap, count, starts, ends }: Cells): Typed {
  const typed = Typed.filled(heap, count);
  for (let row = 0; row < count; row++) typed.kinds[row] = ends[row] > starts[row] ? TEXT : EMPTY;
  return typed;
}

/** The values of `count` rows from `first` on, in the source's own arrays where no code is among them. */
export function writtenValues(source: Values, first: number, count: number): Typed {
  const end = first + count;
  const shared = new Typed(
    source.kinds.subarray(first, end),
    source.values.subarray(first, end),
    source.places.subarray(first, end),
    (row) => source.exact(first + row),
  );
  if (!shared.kinds.includes(CODE)) return shared;
  const typed = shared.copy(source.cells.heap);
  for (let row = 0; row < count; row++) if (typed.kinds[row] === CODE) typed.kinds[row] = NUMBER;
  return typed;
}

/** The same for `cells` as a spreadsheet has them: 10% is 0.1, 9:30 is so many hours, and TRUE is a truth. */
export function typedValues(cells: Cells, source: Values, first: number): Typed {
  const written = writtenValues(source, first, cells.count);
  const { units, zoneOffsets } = source;
  if (!units && written.hasOnly(NUMBER)) return written;
  const typed = written.copy(cells.heap);
  const { kinds, values } = typed;
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] === NUMBER && units) {
      if (units[first + row] === PERCENT) toFraction(typed, row);
      else typed.setTag(row, units[first + row]);
    } else if (kinds[row] === DATE) {
      if (zoneOffsets) typed.setTag(row, zoneOffsets[first + row]);
      const local = typed.localTime(row);
      if (local >= 0 && local < DAY && isTimeAlone(cells, row)) typed.set(row, DURATION, local);
      else typed.set(row, DATE, values[row]);
    } else if (kinds[row] === TEXT) {
      readTruth(comparableCells(cells), row, typed);
    }
  }
  return typed;
}

function toFraction(typed: Typed, row: number): void {
  const places = typed.places[row];
  if (places + 2 <= DOUBLE_DIGITS) {
    const units = Math.round(typed.values[row] * POWERS_OF_TEN[places]);
    return typed.set(row, NUMBER, units / POWERS_OF_TEN[places + 2], places + 2);
  }
  const { units, scale } = typed.exact(row);
  typed.setDecimal(row, { units, scale: scale + 2 });
}

/** A time without a day is read as one on 1 January 1970, from which only its text tells it. */
function isTimeAlone(cells: Cells, row: number): boolean {
  const { bytes } = cells.heap;
  let hasColon = false;
  for (let at = cells.starts[row]; at < cells.ends[row]; at++) {
    if (bytes[at] === 0x37 && bytes[at + 1] === 0x30) return /^[^-/]*:\d\d[.,]\d*70/.test(cells.text(row));
    hasColon ||= bytes[at] === 0x3a;
  }
  return hasColon;
}

function readTruth({ heap: { bytes }, starts, ends }: Cells, row: number, into: Typed): void {
  const length = ends[row] - starts[row];
  const word = length === 4 ? 'true' : 'false';
  if (length !== word.length) return;
  for (let i = 0; i < length; i++) if ((bytes[starts[row] + i] | 0x20) !== word.charCodeAt(i)) return;
  into.set(row, BOOLEAN, Number(length === 4));
}
