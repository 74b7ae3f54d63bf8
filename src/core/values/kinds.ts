import type { DateOrder } from './dateLayout';
import { asBytes, canStartDate, dateOfNumber, matchDate, type DateMatch, type DateNumberFormat } from './dates';
import { matchDuration, type DurationMatch } from './durations';
import { isCode, readNumber, type DecimalMark, type Side, type WrittenNumber } from './numbers';
import { isStandIn } from './standIns';
import * as traits from './traits';
import { unitNamed } from './units';
import { SHARED_ZONE_NAMES } from './zones';

// What a cell holds. These are stored in byte arrays, hence numbers.
export const EMPTY = 0;
export const NUMBER = 1;
export const DATE = 2;
export const TEXT = 3;
/** A number that is equal only as text: it has a leading zero, or is guarded as in ="417". */
export const CODE = 4;
/** A stand-in for a value, such as n/a. */
export const MISSING = 5;
export const DURATION = 6;
export type Kind =
  typeof EMPTY | typeof NUMBER | typeof DATE | typeof TEXT | typeof CODE | typeof MISSING | typeof DURATION;

export type ValueType = 'number' | 'date' | 'duration';
export type ColumnType = ValueType | 'text';

export const KIND_OF = { number: NUMBER, date: DATE, duration: DURATION } as const;

/** What numbers stand for in a column of dates, or what 12:30 is in one of durations. */
type ValueFormat = DateNumberFormat | 'h:mm' | 'm:ss';

export function dateNumberFormat({ format }: Spelling): DateNumberFormat | undefined {
  return format === 'h:mm' || format === 'm:ss' ? undefined : format;
}

/** How a column spells its values. */
export interface Spelling {
  decimal: DecimalMark;
  dateOrder: DateOrder;
  /** The mark that makes an amount negative. By default it is DR. */
  negative?: Side;
  /** The type that the user chose or a step asks for. Cells that could be of several types are read as this one. */
  type?: ColumnType;
  format?: ValueFormat;
  /** Further stand-ins, as comparable texts. */
  missing?: readonly string[];
}

export const DEFAULT_SPELLING: Spelling = { decimal: '.', dateOrder: 'dmy' };

/** A text that is the same for spellings that read cells alike. */
export function spellingKey({ decimal, dateOrder, negative = 'DR', type, format, missing = [] }: Spelling): string {
  return JSON.stringify([decimal, dateOrder, negative, type, format, missing]);
}

/** The form in which texts are compared: outer spaces, Unicode normal form and a guard for Excel never matter. */
export function comparable(text: string): string {
  return unguarded(text.trim()).normalize();
}

/** Exports write ="00417" so that a spreadsheet keeps the zeros of the text 00417. */
export function unguarded(text: string): string {
  return text.startsWith('="') && /^="[^"]*"$/.test(text) ? text.slice(2, -1).trim() : text;
}

/** What a text can be read as, whichever digits it has. Of a date, a duration and a number, the first that fits counts. */
export interface Forms {
  date: DateMatch | undefined;
  duration: DurationMatch | undefined;
  number: WrittenNumber | undefined;
  /** Its kind if it is no date or duration. */
  kind: Kind;
  trait: number;
}

/** Whether a number could as well be a code: 12e3, TOP 10. */
export function looksLikeCode(text: string): boolean {
  return /^(?:\d+[eE]\d+|[A-Z]{2,3} ?\d+)$/.test(text);
}

/** `text` is the comparable form of `written`. */
export function formsOf(text: string, written: string, spelling: Spelling): Forms {
  const { type, format, dateOrder } = spelling;
  const forms: Forms = { date: undefined, duration: undefined, number: undefined, kind: TEXT, trait: traits.NO_TRAIT };
  if (text === '' || isStandIn(text)) return { ...forms, kind: text === '' ? EMPTY : MISSING };
  const number = (forms.number = readNumber(text, spelling));
  if (number) {
    const isGuarded = written.trimStart().startsWith('=');
    forms.kind = type !== 'number' && (isCode(text) || isGuarded) ? CODE : NUMBER;
    if (number.side) forms.trait = number.side === 'CR' ? traits.CREDIT : traits.DEBIT;
    else if (looksLikeCode(text)) forms.trait = traits.LOOKS_LIKE_CODE;
    if (type !== 'date' || dateNumberFormat(spelling)) return forms;
  }
  if (!/\d/.test(text)) return forms;

  const date = matchDate(text, dateOrder);
  const duration =
    number || (date?.layout.parts.fields.day && !date.doubt) ? undefined : matchDuration(text, format === 'm:ss');
  if (duration && (type === 'duration' || !duration.isVague)) forms.duration = duration;
  if (date && (type === 'date' || !date.doubt) && !(type === 'duration' && duration)) forms.date = date;
  const zone = date?.spans.zoneName;
  if (duration) forms.trait = duration.isShortClock ? traits.SHORT_CLOCK : traits.MAY_BE_DURATION;
  else if (date?.doubt === 'word') forms.trait = traits.MAY_BE_DATE;
  else if (zone && SHARED_ZONE_NAMES.has(text.slice(...zone))) forms.trait = traits.SHARED_ZONE_NAME;
  else if (!date && !number && /^(?=.*[a-z])[a-z\d]+$|^[A-Z]{2,4}[- ]\d+$/i.test(text)) forms.trait = traits.IS_CODE;
  return forms;
}

/** Whether a value or a stand-in can start with a word that another word follows, as in "Mon Jan 15" or "no data". */
export function canStartValue(word: string): boolean {
  return /^(?:no|not|cr|dr|db|r)$/i.test(word) || unitNamed(word) !== undefined || canStartDate(word);
}

/** What one cell means. */
export interface CellValue {
  kind: Kind;
  /** The number, or the milliseconds of a date or duration; otherwise 0. */
  value: number;
  /** For a date, the nanoseconds that `value` lacks, and the minutes that its zone is ahead of UTC. */
  nanos: number;
  zoneOffset: number;
  forms: Forms;
}

/** Databases write a date that is all zeros where there is none. */
export function isZeroDate(bytes: Uint8Array, start: number, end: number): boolean {
  let zeros = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] > 0x30 && bytes[at] <= 0x39) return false;
    zeros += Number(bytes[at] === 0x30);
  }
  return zeros >= 6;
}

/** Reads one text. A column's cells are read from their bytes, with the same results. */
export function readValue(written: string, spelling: Spelling): CellValue {
  const text = comparable(written);
  const forms = formsOf(text, written, spelling);
  const as = (kind: Kind, value = 0): CellValue => ({ kind, value, nanos: 0, zoneOffset: 0, forms });
  const { date, duration, number } = forms;
  if (text !== '' && isListedMissing(text, number, spelling)) return as(MISSING);
  if (date) {
    const [{ layout }, bytes] = [date, asBytes(text)];
    const time = layout.read(bytes, 0);
    if (!Number.isNaN(time))
      return { ...as(DATE, time), nanos: layout.nanosBeyond(bytes, 0, time), zoneOffset: layout.zoneMinutes(bytes, 0) };
    if (isZeroDate(bytes, 0, text.length)) return as(MISSING);
  }
  const length = duration?.layout.read(asBytes(text), 0) ?? NaN;
  if (!Number.isNaN(length)) return as(DURATION, length);
  const value = Number(number?.plain ?? 0) + 0;
  const format = number && dateNumberFormat(spelling);
  const time = format ? dateOfNumber(value, format) : NaN;
  return Number.isNaN(time) ? as(forms.kind, value) : as(DATE, time);
}

function isListedMissing(text: string, number: WrittenNumber | undefined, { missing }: Spelling): boolean {
  return missing !== undefined && (missing.includes(text) || missingNumbers(missing).includes(Number(number?.plain)));
}

/** A stand-in such as -999 also stands for -999.00. */
export function missingNumbers(missing: readonly string[]): number[] {
  return missing.filter((text) => /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/.test(text)).map(Number);
}

/** The kind of a text. Without a spelling, any spelling will do. */
export function kindOf(text: string, spelling?: Spelling): Kind {
  const { kind } = readValue(text, spelling ?? DEFAULT_SPELLING);
  if (spelling || kind !== TEXT || !/\d[-/.,\s]|\s\d/.test(text)) return kind;
  return readValue(text, { decimal: ',', dateOrder: 'mdy' }).kind;
}

/** Whether a cell has a value to calculate with. */
export function isCodeOrNumber(kind: number): boolean {
  return kind === NUMBER || kind === CODE;
}

/** Whether a filled cell is neither of a type nor a stand-in. A code counts as a number. */
export function isMisfitKind(kind: number, type: ValueType): boolean {
  return kind !== EMPTY && kind !== MISSING && kind !== KIND_OF[type] && !(kind === CODE && type === 'number');
}

export function countKinds(kinds: ArrayLike<number>): Uint32Array {
  const counts = new Uint32Array(DURATION + 1);
  for (let i = 0; i < kinds.length; i++) counts[kinds[i]]++;
  return counts;
}

/** The type that a column's cells are equal by, from how many are of each kind and have each trait. */
export function typeFromCounts(
  kinds: ArrayLike<number>,
  withTrait: readonly number[] = [],
  hasFraction = false,
): ColumnType {
  const count = (trait: number): number => withTrait[trait] ?? 0;
  const half = (kinds[NUMBER] + kinds[DATE] + kinds[DURATION] + kinds[TEXT] + kinds[CODE]) / 2;
  const durations = Math.max(kinds[DURATION], count(traits.MAY_BE_DURATION) + count(traits.SHORT_CLOCK));
  if (kinds[DURATION] > 0 && durations > half) return 'duration';
  if (kinds[DATE] > 0 && kinds[DATE] + count(traits.MAY_BE_DATE) > half) return 'date';
  const lookAlikes = count(traits.LOOKS_LIKE_CODE);
  // One slip of the hand among many amounts does not make them codes, and nothing does where some have fractions.
  const areCodes = kinds[CODE] > 0 || (lookAlikes > 0 && !hasFraction && 20 * count(traits.IS_CODE) >= lookAlikes);
  return kinds[NUMBER] > half && !areCodes ? 'number' : 'text';
}

/** Whether a column of text is ordered by value: it has only codes and numbers, or a few odd cells among numbers. */
export function areNumericCodes(kinds: ArrayLike<number>): boolean {
  const others = kinds[TEXT] + kinds[DATE] + kinds[DURATION];
  return kinds[CODE] > 0 && (others === 0 || 3 * (others + kinds[CODE]) < kinds[NUMBER]);
}
