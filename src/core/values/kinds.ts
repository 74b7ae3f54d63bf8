import type { DateOrder } from './dateLayout';
import { parseDate } from './dates';
import { isCode, plainNumber, type DecimalMark } from './numbers';

// What a cell holds. These are stored in byte arrays, hence numbers.
export const EMPTY = 0;
export const NUMBER = 1;
export const DATE = 2;
export const TEXT = 3;
/** Digits with a leading zero. */
export const CODE = 4;
/** A stand-in for a value, such as n/a. */
export const MISSING = 5;
export type Kind = typeof EMPTY | typeof NUMBER | typeof DATE | typeof TEXT | typeof CODE | typeof MISSING;

export type ColumnType = 'number' | 'date' | 'text';

/** How a column spells its values. */
export interface Spelling {
  decimal: DecimalMark;
  dateOrder: DateOrder;
}

export const DEFAULT_SPELLING: Spelling = { decimal: '.', dateOrder: 'dmy' };

const STAND_IN = /^(?:n\/?a|null|nan|\\N|-|–|#(?:N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!))$/i;

/** The form in which texts are compared: outer spaces and Unicode normal form never matter. */
export function comparable(text: string): string {
  return text.trim().normalize();
}

/** The kind of a trimmed text. Without a spelling, any spelling will do. */
export function kindOf(text: string, spelling?: Spelling): Kind {
  if (text === '') return EMPTY;
  if (!/[\d０-９]/.test(text) || text.startsWith('#')) return STAND_IN.test(text) ? MISSING : TEXT;
  if (isCode(text)) return CODE;
  if (plainNumber(text, spelling?.decimal ?? '.') || (!spelling && plainNumber(text, ','))) return NUMBER;
  if (!Number.isNaN(parseDate(text, spelling?.dateOrder ?? 'dmy'))) return DATE;
  return spelling || Number.isNaN(parseDate(text, 'mdy')) ? TEXT : DATE;
}

/** Whether a cell has a value to calculate with. */
export function isCodeOrNumber(kind: number): boolean {
  return kind === NUMBER || kind === CODE;
}

export function countKinds(kinds: ArrayLike<number>): Uint32Array {
  const counts = new Uint32Array(MISSING + 1);
  if (kinds.length > 0) counts[kinds[0]] = countLikeFirst(kinds, counts);
  return counts;
}

/** Adds the other kinds to `counts`. Most cells are of one kind, and counting those in memory would wait on each write. */
function countLikeFirst(kinds: ArrayLike<number>, counts: Uint32Array): number {
  const first = kinds[0];
  let same = 0;
  for (let i = 0; i < kinds.length; i++) {
    if (kinds[i] === first) same++;
    else counts[kinds[i]]++;
  }
  return same;
}

/** A column's type, from how many of its cells are of each kind. */
export function typeFromCounts(counts: ArrayLike<number>): ColumnType {
  const half = (counts[NUMBER] + counts[DATE] + counts[TEXT] + counts[CODE]) / 2;
  if (counts[DATE] > half) return 'date';
  return counts[NUMBER] > half && counts[CODE] === 0 ? 'number' : 'text';
}
