import type { Notice } from '../job';
import { orderEvidence, parseDate } from '../values/dates';
import { CODE, DATE, EMPTY, kindOf, NUMBER, type Kind, type Spelling } from '../values/kinds';
import { decimalEvidence, isLongNumber, plainNumber, type DecimalMark } from '../values/numbers';
import { Dictionary } from './dictionary';
import { comparableEntry, forEachBlock, forEachStray, perField, type FieldCells } from './fieldCells';
import { sampleTexts, settleDateOrder, settleDecimal, weigh } from './spelling';

/** The numbers and dates of one field, by record. */
export interface FieldValues {
  readonly kinds: Uint8Array;
  /** The number, the code's number or the date's milliseconds; otherwise 0. */
  readonly values: Float64Array;
  readonly spelling: Spelling;
  /** The most decimal places of any number. */
  scale: number;
  /** Some number has more digits than a double keeps. */
  hasLongNumbers: boolean;
  /** Choices of spelling that the cells did not settle. */
  readonly doubts: Notice[];
}

/** A cell left for the general parser; its value is its code in the dictionary of such cells. */
const PENDING = 255;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Plain numbers are read straight from the bytes. Any other cell is parsed once for each distinct text. */
export const fieldValues = perField((sheet, field): FieldValues => {
  const kinds = new Uint8Array(sheet.recordCount);
  const values = new Float64Array(sheet.recordCount);
  // Unless a sample proves the decimal mark, every cell with a mark is left pending, as evidence.
  const sampled = weigh(sampleTexts(sheet, field, 50), decimalEvidence);
  const knownMark = sheet.format.decimal ?? (sampled.isMixed ? undefined : sampled.proven);
  const pending = new Dictionary();
  let scale = 0;
  forEachBlock(sheet, field, (cells) => {
    scale = Math.max(scale, readPlainNumbers(cells, knownMark, kinds, values, pending));
  });

  const texts = function* (): Generator<string> {
    for (let code = 1; code < pending.size; code++) yield comparableEntry(sheet, pending, code);
  };
  const numbers = settleDecimal(sheet, field, knownMark ? { proven: knownMark } : weigh(texts(), decimalEvidence));
  const dates = settleDateOrder(sheet, field, weigh(texts(), orderEvidence));
  const spelling = { decimal: numbers.decimal, dateOrder: dates.dateOrder };
  const doubts = [numbers.doubt, dates.doubt].filter((doubt) => doubt !== undefined);
  const result = { kinds, values, spelling, scale, hasLongNumbers: false, doubts };

  if (pending.size > 1) {
    const pendingKinds = new Uint8Array(pending.size);
    const pendingValues = new Float64Array(pending.size);
    let code = 1;
    for (const text of texts()) [pendingKinds[code], pendingValues[code++]] = parseCell(text, result);
    resolvePending(kinds, values, pendingKinds, pendingValues);
  }
  forEachStray(sheet, field, (record, text) => ([kinds[record], values[record]] = parseCell(text, result)));
  return result;
});

/** Returns the most decimal places met. */
function readPlainNumbers(
  cells: FieldCells,
  mark: DecimalMark | undefined,
  kinds: Uint8Array,
  values: Float64Array,
  pending: Dictionary,
): number {
  const { block, firstRecord, count, starts, ends } = cells;
  const { bytes, view } = block;
  const markByte = mark?.charCodeAt(0) ?? -1;
  let scale = 0;
  for (let i = 0; i < count; i++) {
    const start = starts[i];
    const end = ends[i];
    if (start === end) continue;
    const first = bytes[start] === 0x2d ? start + 1 : start;
    let units = 0;
    let point = end - 1;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 <= 9) units = units * 10 + digit;
      else if (bytes[at] === markByte && point === end - 1 && at > first && at < point) point = at;
      else break;
    }
    if (at === end && end > first && end - first <= 15) {
      const places = end - 1 - point;
      if (places > scale) scale = places;
      // Both are exact as doubles, so the quotient is the correctly rounded value.
      values[firstRecord + i] = (first === start ? units : 0 - units) / POWERS_OF_TEN[places];
      kinds[firstRecord + i] = bytes[start] === 0x30 && places === 0 && end - start > 1 ? CODE : NUMBER;
    } else {
      values[firstRecord + i] = pending.codeOf(view, start, end);
      kinds[firstRecord + i] = PENDING;
    }
  }
  return scale;
}

function resolvePending(
  kinds: Uint8Array,
  values: Float64Array,
  pendingKinds: Uint8Array,
  pendingValues: Float64Array,
): void {
  for (let record = 0; record < kinds.length; record++) {
    if (kinds[record] !== PENDING) continue;
    const code = values[record] | 0;
    kinds[record] = pendingKinds[code];
    values[record] = pendingValues[code];
  }
}

function parseCell(text: string, field: FieldValues): [Kind, number] {
  const kind = text === '' ? EMPTY : kindOf(text, field.spelling);
  if (kind === DATE) return [kind, parseDate(text, field.spelling.dateOrder)];
  if (kind !== NUMBER && kind !== CODE) return [kind, 0];
  const plain = plainNumber(text, field.spelling.decimal) ?? '0';
  const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:e(.*))?$/i.exec(plain)!;
  field.scale = Math.max(field.scale, fraction.length - Number(exponent));
  field.hasLongNumbers ||= isLongNumber(plain);
  return [kind, Number(plain) + 0];
}
