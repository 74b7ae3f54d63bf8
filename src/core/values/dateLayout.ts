import { POWERS_OF_TEN } from './doubles';

export type DateOrder = 'dmy' | 'mdy';

const FIELDS = ['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'fraction', 'zoneHours', 'zoneMinutes'] as const;
export type DateField = (typeof FIELDS)[number];

interface Parts {
  fields: Partial<Record<DateField, readonly [start: number, end: number]>>;
  /** The month, if it is spelt as a name. */
  month?: number;
  /** The day and month could be the other way round. */
  isOrderOpen?: boolean;
  /** "a" or "p", on a clock of twelve hours. */
  half?: string;
  isZoneWest?: boolean;
}

const MONTH_LENGTHS = Uint8Array.of(0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31);
const DAYS_BEFORE_MONTH = Int32Array.of(0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334);
const DAYS_BEFORE_1970 = 719_528;
const MOST_FRACTION_DIGITS = 15;

/** Where the digits of a date's fields are. All dates of one shape share a layout, so reading them needs no pattern. */
export class DateLayout {
  readonly isOrderOpen: boolean;
  /** The start and end of each of FIELDS. A field that the date lacks is empty. */
  private readonly spans = new Int32Array(2 * FIELDS.length);
  private readonly month: number;
  /** The hours to add on a clock of twelve, or -1 on a clock of twenty-four. */
  private readonly halfDay: number;
  private readonly zoneSign: number;

  constructor(private readonly parts: Parts) {
    FIELDS.forEach((field, i) => this.spans.set(parts.fields[field] ?? [], 2 * i));
    this.spans[13] = Math.min(this.spans[13], this.spans[12] + MOST_FRACTION_DIGITS);
    this.isOrderOpen = parts.isOrderOpen ?? false;
    this.month = parts.month ?? 0;
    this.halfDay = parts.half === undefined ? -1 : parts.half === 'p' ? 12 : 0;
    this.zoneSign = parts.isZoneWest ? -1 : 1;
  }

  /** The same layout where each digit has moved, as it does when the text is encoded and quoted. */
  moved(placeOf: (digitAt: number) => number): DateLayout {
    const fields = Object.entries(this.parts.fields).map(
      ([field, [start, end]]) => [field, [placeOf(start), placeOf(start) + end - start]] as const,
    );
    return new DateLayout({ ...this.parts, fields: Object.fromEntries(fields) });
  }

  /** The date at `at` in milliseconds since 1970, or NaN if there is no such day or time. */
  read(bytes: Uint8Array, at: number, isMonthFirst: boolean): number {
    const { spans } = this;
    let time = 0;
    if (spans[1] > 0) {
      let year = digits(bytes, at + spans[0], at + spans[1]);
      if (spans[1] - spans[0] === 2) year += year < 69 ? 2000 : 1900;
      const month = this.month || digits(bytes, at + spans[2], at + spans[3]);
      const day = spans[5] > 0 ? digits(bytes, at + spans[4], at + spans[5]) : 1;
      time =
        86_400_000 * (isMonthFirst && this.isOrderOpen ? dayNumber(year, day, month) : dayNumber(year, month, day));
    }
    if (spans[7] === 0) return time;

    let hours = digits(bytes, at + spans[6], at + spans[7]);
    let minutes = digits(bytes, at + spans[8], at + spans[9]);
    const seconds = digits(bytes, at + spans[10], at + spans[11]);
    if (hours > (this.halfDay < 0 ? 24 : 12) || minutes > 59 || seconds > 60) return NaN;
    if (this.halfDay >= 0) hours = (hours % 12) + this.halfDay;
    if (spans[15] > 0) minutes -= this.zoneMinutes(bytes, at);
    return time + (((hours * 60 + minutes) * 60 + seconds) * 1000 + (spans[13] > 0 ? this.milliseconds(bytes, at) : 0));
  }

  private zoneMinutes(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    const hours = digits(bytes, at + spans[14], at + spans[15]);
    return this.zoneSign * (60 * hours + digits(bytes, at + spans[16], at + spans[17]));
  }

  private milliseconds(bytes: Uint8Array, at: number): number {
    const { spans } = this;
    const places = spans[13] - spans[12];
    let units = 0;
    for (let i = at + spans[12]; i < at + spans[13]; i++) units = units * 10 + bytes[i] - 0x30;
    return places > 3 ? units / POWERS_OF_TEN[places - 3] : units * POWERS_OF_TEN[3 - places];
  }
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
