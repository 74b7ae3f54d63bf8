import { POWERS_OF_TEN } from './doubles';
import { Region } from './zones';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export const DAY = 86_400_000;

export const DATE_FIELDS = [
  ...['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'fraction', 'zoneHours', 'zoneMinutes'],
  ...['quarter', 'halfYear', 'week'],
] as const;
export type DateField = (typeof DATE_FIELDS)[number];
export type Span = readonly [start: number, end: number];

export interface DateParts {
  fields: Partial<Record<DateField, Span>>;
  /** The month, if it is spelt as a name. */
  month?: number;
  /** The hours to add on a clock of twelve. */
  halfDay?: 0 | 12;
  isZoneWest?: boolean;
  /** The minutes that a named zone is ahead of UTC. */
  namedZone?: number;
  /** The name of a zone whose offset depends on the date. */
  region?: string;
  /** The shape alone is weak proof of a date, so the year has to be from 1000 to 2999. */
  needsLikelyYear?: boolean;
}

const MONTH_LENGTHS = Uint8Array.of(0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31);
const DAYS_BEFORE_MONTH = Int32Array.of(0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334);
const DAYS_BEFORE_1970 = 719_528;
export const NANOSECOND_DIGITS = 9;

/** Where the digits of a date's fields are. All dates of one shape share a layout, so reading them needs no pattern. */
export class DateLayout {
  /** It has a zone or a fraction of a millisecond, so the number that `read` gives is not all there is to know. */
  readonly hasDetails: boolean;
  /** The start and end of each of DATE_FIELDS. A field that the date lacks is empty. */
  private readonly spans = new Int32Array(2 * DATE_FIELDS.length);
  /** It has a year of four digits, a month and a day, or else `rareDay` reads it. */
  readonly isUsual: boolean;
  private readonly month: number;
  /** It is -1 on a clock of twenty-four. */
  private readonly halfDay: number;
  private readonly zoneSign: number;
  private readonly namedZone: number;
  private readonly region: Region | undefined;
  private readonly hasZone: boolean;

  constructor(readonly parts: DateParts) {
    const { spans } = this;
    const { year, day, week, zoneHours } = parts.fields;
    DATE_FIELDS.forEach((field, i) => spans.set(parts.fields[field] ?? [], 2 * i));
    spans[13] = Math.min(spans[13], spans[12] + NANOSECOND_DIGITS);
    this.isUsual = Boolean(year && year[1] - year[0] === 4 && day && !week && !parts.needsLikelyYear);
    this.month = parts.month ?? 0;
    this.halfDay = parts.halfDay ?? -1;
    this.zoneSign = parts.isZoneWest ? -1 : 1;
    this.namedZone = parts.namedZone ?? 0;
    this.region = parts.region === undefined ? undefined : Region.named(parts.region);
    this.hasZone = zoneHours !== undefined || this.namedZone !== 0 || this.region !== undefined;
    this.hasDetails = this.hasZone || spans[13] - spans[12] > 3;
  }

  /** The same layout where each digit has moved, as it does when the text is encoded and quoted. */
  moved(placeOf: (digitAt: number) => number): DateLayout {
    const fields = Object.entries(this.parts.fields).map(
      ([field, [start, end]]) => [field, [placeOf(start), placeOf(start) + end - start]] as const,
    );
    return new DateLayout({ ...this.parts, fields: Object.fromEntries(fields) });
  }

  /** The date at `at` in milliseconds since 1970, or NaN if there is no such day or time. */
  read(bytes: Uint8Array, at: number): number {
    let time = this.clock(bytes, at);
    if (this.hasZone && time === time) time -= 60_000 * this.zoneMinutes(bytes, at);
    if (this.spans[13] === 0) return time;
    const nanoseconds = this.nanoseconds(bytes, at);
    return time + Math.floor(nanoseconds / 1e6) + (nanoseconds % 1e6) / 1e6;
  }

  /** The same, as its own clock shows it and in whole seconds. */
  private clock(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    const day = this.isUsual
      ? dayNumber(
          digits(bytes, at + spans[0], at + spans[1]),
          this.month || digits(bytes, at + spans[2], at + spans[3]),
          digits(bytes, at + spans[4], at + spans[5]),
        )
      : this.rareDay(bytes, at);
    if (spans[7] === 0) return DAY * day;

    let hours = digits(bytes, at + spans[6], at + spans[7]);
    const minutes = digits(bytes, at + spans[8], at + spans[9]);
    const seconds = digits(bytes, at + spans[10], at + spans[11]);
    if (minutes > 59 || seconds > 60 || (hours > 12 && this.halfDay >= 0)) return NaN;
    // Without a day, 24:30 is a duration.
    if (hours > 23 && (hours > 24 || (spans[5] === 0 && minutes + seconds > 0))) return NaN;
    if (this.halfDay >= 0) hours = (hours % 12) + this.halfDay;
    return DAY * day + ((hours * 60 + minutes) * 60 + seconds) * 1000;
  }

  /** The minutes that the date's zone is ahead of UTC. */
  zoneMinutes(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    if (spans[15] === 0) return this.region?.minutesAtClock(this.clock(bytes, at)) ?? this.namedZone;
    const hours = digits(bytes, at + spans[14], at + spans[15]);
    return this.zoneSign * (60 * hours + digits(bytes, at + spans[16], at + spans[17])) + 0;
  }

  /** The nanoseconds by which the date is later than `time`, the double that `read` gave. They may be negative. */
  nanosBeyond(bytes: Uint8Array, at: number, time: number): number {
    const inMillisecond = this.nanoseconds(bytes, at) % 1e6;
    return inMillisecond - Math.round((time - Math.round(time - inMillisecond / 1e6)) * 1e6);
  }

  private nanoseconds(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    return digits(bytes, at + spans[12], at + spans[13]) * POWERS_OF_TEN[NANOSECOND_DIGITS - spans[13] + spans[12]];
  }

  /** A time alone is on the first day of 1970. A day without a year is in the year 0, which has a 29 February. */
  private rareDay(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    const yearLength = spans[1] - spans[0];
    if (yearLength === 0 && spans[5] === 0) return 0;
    let year = digits(bytes, at + spans[0], at + spans[1]);
    if (yearLength === 2) year += year < 69 ? 2000 : 1900;
    if (yearLength === 1 || (yearLength === 4 && this.parts.needsLikelyYear && (year < 1000 || year > 2999)))
      return NaN;
    const day = spans[5] > 0 ? digits(bytes, at + spans[4], at + spans[5]) : 1;
    if (spans[23] > 0) return dayOfWeek(year, digits(bytes, at + spans[22], at + spans[23]), day);
    let month = this.month || 1;
    if (spans[3] > 0) month = digits(bytes, at + spans[2], at + spans[3]);
    else if (spans[19] > 0) month = 3 * digits(bytes, at + spans[18], at + spans[19]) - 2;
    else if (spans[21] > 0) month = 6 * digits(bytes, at + spans[20], at + spans[21]) - 5;
    return dayNumber(year, month, day);
  }
}

/** The first ISO week of a year is the one with 4 January, and its days count from Monday. */
function dayOfWeek(year: number, week: number, day: number): number {
  const fourth = dayNumber(year, 1, 4);
  const monday = fourth - ((((fourth + 3) % 7) + 7) % 7) + 7 * (week - 1);
  return week < 1 || day < 1 || day > 7 || monday > dayNumber(year, 12, 28) ? NaN : monday + day - 1;
}

function digits(bytes: Uint8Array, start: number, end: number): number {
  if (end - start === 2) return (bytes[start] & 15) * 10 + (bytes[start + 1] & 15);
  let value = 0;
  for (let at = start; at < end; at++) value = (value * 10 + (bytes[at] & 15)) | 0;
  return value;
}

/** The days since 1970, or NaN. */
function dayNumber(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1) return NaN;
  const leap = (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (day > MONTH_LENGTHS[month] + (month === 2 ? leap : 0)) return NaN;
  const leapDays = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  // The shift adds this year's leap day from March on, without a branch that dates in no order would mispredict.
  const inYear = DAYS_BEFORE_MONTH[month] + (leap & ((2 - month) >>> 31)) + day - 1;
  return 365 * year + leapDays + inYear - DAYS_BEFORE_1970;
}
