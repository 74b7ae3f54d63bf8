import { DateLayout, type DateField, type DateOrder } from './dateLayout';

const TIME =
  /(?:^|T|,?\s+(?:at\s+)?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([-+])(\d\d?):?(\d\d)?)?$/di;
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|-(\d\d)|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/d;
// Version numbers look like 1.2.10, so after dots or dashes a short year needs a full day and month.
const YEAR_LAST = /^(?=.*\d{4}$|.*\/|\d\d.\d\d.)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/d;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const DAY_MONTH_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de )?(\p{L}{3,})\.?[-/, ]*(?:de )?(\d{4}|\d\d)$/du;
const MONTH_NAME_DAY = /^(\p{L}{3,})\.?[-/ ]+(?:(\d\d?)(?:st|nd|rd|th)?[-/, ]+(?=\d))?(\d{4})$/du;

const ENGLISH_MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const MONTH_LANGUAGES = ['de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'pl'];
let otherMonths: Map<string, number> | undefined;

/** The month that a name or its abbreviation means, from 1, or NaN. */
function monthNumber(name: string): number {
  const lower = name.toLowerCase();
  const english = ENGLISH_MONTHS.findIndex((month) => month.startsWith(lower));
  if (english >= 0) return english + 1;
  otherMonths ??= new Map(MONTH_LANGUAGES.flatMap(monthNames));
  return otherMonths.get(lower) ?? NaN;
}

function monthNames(language: string): Array<[string, number]> {
  return (['long', 'short'] as const).flatMap((month) => {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
    return ENGLISH_MONTHS.map((_, i): [string, number] => {
      const name = format.formatToParts(Date.UTC(2000, i, 1)).find(({ type }) => type === 'month')?.value ?? '';
      return [name.toLowerCase().replace('.', ''), i + 1];
    });
  });
}

type Fields = Partial<Record<DateField, readonly [start: number, end: number]>>;

/** Where some groups of a match are, under the names of the fields that they hold. */
function fieldsOf({ indices }: RegExpExecArray, groups: Partial<Record<DateField, number>>, shift = 0): Fields {
  const found = Object.entries(groups).flatMap(([field, group]) => {
    const span = indices?.[group];
    return span ? [[field, [span[0] + shift, span[1] + shift]] as const] : [];
  });
  return Object.fromEntries(found);
}

function dayLayout(text: string): { fields: Fields; month?: number; isOrderOpen?: boolean } | undefined {
  let parts = YEAR_FIRST.exec(text);
  if (parts) {
    const match = parts;
    const [month, day] = [
      [3, 5, 6],
      [4, 7],
    ].map((groups) => groups.find((group) => match[group]) ?? groups[0]);
    return { fields: fieldsOf(parts, { year: 1, month, day }) };
  }
  parts = YEAR_LAST.exec(text);
  if (parts) return { fields: fieldsOf(parts, { day: 1, month: 3, year: 4 }), isOrderOpen: true };
  const named = text.replace(WEEKDAY, '');
  const shift = text.length - named.length;
  parts = DAY_MONTH_NAME.exec(named);
  if (parts) return { fields: fieldsOf(parts, { day: 1, year: 3 }, shift), month: monthNumber(parts[2]) };
  parts = MONTH_NAME_DAY.exec(named);
  return parts ? { fields: fieldsOf(parts, { day: 2, year: 3 }, shift), month: monthNumber(parts[1]) } : undefined;
}

/** How to read a text as a date, if it has the shape of one. The answer does not depend on which digits it has. */
export function dateLayoutOf(text: string): DateLayout | undefined {
  if (text.length < 4 || text.length > LONGEST_DATE) return undefined;
  const time = text.includes(':') ? TIME.exec(text) : null;
  const day = time?.index === 0 ? { fields: {} } : dayLayout(time ? text.slice(0, time.index) : text);
  if (!day || Number.isNaN(day.month)) return undefined;
  const groups = { hours: 1, minutes: 2, seconds: 3, fraction: 4, zoneHours: 7, zoneMinutes: 8 };
  return new DateLayout({
    ...day,
    fields: { ...day.fields, ...(time && fieldsOf(time, groups)) },
    half: time?.[5]?.toLowerCase(),
    isZoneWest: time?.[6] === '-',
  });
}

const LONGEST_DATE = 64;
const characters = new Uint8Array(LONGEST_DATE);

/** Milliseconds since 1970, or NaN. A time without a zone is UTC, and one without a date is on the first day. */
export function parseDate(text: string, order: DateOrder): number {
  const layout = dateLayoutOf(text);
  if (!layout) return NaN;
  for (let i = 0; i < text.length; i++) characters[i] = text.charCodeAt(i);
  return layout.read(characters, 0, order === 'mdy');
}

/** Which order a text proves; "either" if the order changes its meaning, as in 01/02/2025. */
export function orderEvidence(text: string): DateOrder | 'either' | undefined {
  if (!/^\d\d?[-/.] ?\d/.test(text)) return undefined;
  return orderProved(parseDate(text, 'dmy'), parseDate(text, 'mdy'));
}

/** The same, from the two readings of a date. */
export function orderProved(dayFirst: number, monthFirst: number): DateOrder | 'either' | undefined {
  if (Number.isNaN(dayFirst)) return Number.isNaN(monthFirst) ? undefined : 'mdy';
  return Number.isNaN(monthFirst) ? 'dmy' : dayFirst === monthFirst ? undefined : 'either';
}
