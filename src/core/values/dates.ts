export type DateOrder = 'dmy' | 'mdy';

const TIME =
  /(?:^|T|,?\s+(?:at\s+)?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([-+])(\d\d?):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|-(\d\d)|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;
// Version numbers look like 1.2.10, so after dots or dashes a short year needs a full day and month.
const YEAR_LAST = /^(?=.*\d{4}$|.*\/|\d\d.\d\d.)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const DAY_MONTH_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de )?(\p{L}{3,})\.?[-/, ]*(?:de )?(\d{4}|\d\d)$/u;
const MONTH_NAME_DAY = /^(\p{L}{3,})\.?[-/ ]+(?:(\d\d?)(?:st|nd|rd|th)?[-/, ]+(?=\d))?(\d{4})$/u;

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

function midnight(yearText: string, month: number, day: number): number {
  const short = Number(yearText);
  const year = yearText.length > 2 ? short : short + (short < 69 ? 2000 : 1900);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

function parseDay(text: string, order: DateOrder): number {
  let parts = YEAR_FIRST.exec(text);
  if (parts) return midnight(parts[1], Number(parts[3] ?? parts[5] ?? parts[6]), Number(parts[4] ?? parts[7] ?? 1));
  parts = YEAR_LAST.exec(text);
  if (parts) {
    const [day, month] = order === 'dmy' ? [parts[1], parts[3]] : [parts[3], parts[1]];
    return midnight(parts[4], Number(month), Number(day));
  }
  const named = text.replace(WEEKDAY, '');
  parts = DAY_MONTH_NAME.exec(named);
  if (parts) return midnight(parts[3], monthNumber(parts[2]), Number(parts[1]));
  parts = MONTH_NAME_DAY.exec(named);
  return parts ? midnight(parts[3], monthNumber(parts[1]), Number(parts[2] ?? 1)) : NaN;
}

function parseTime(parts: RegExpExecArray): number {
  const [, hourText, minutes, seconds = '0', fraction = '0', half, zoneSign, zoneHours = '0', zoneMinutes = '0'] =
    parts;
  let hours = Number(hourText);
  if (hours > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 60) return NaN;
  if (half) hours = (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const offset = (zoneSign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return ((hours * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000 + Number(`0.${fraction}e3`);
}

/** Milliseconds since 1970, or NaN. A time without a zone is UTC, and one without a date is on the first day. */
export function parseDate(text: string, order: DateOrder): number {
  if (text.length < 4 || text.length > 64) return NaN;
  const time = text.includes(':') ? TIME.exec(text) : null;
  if (!time) return parseDay(text, order);
  return (time.index === 0 ? 0 : parseDay(text.slice(0, time.index), order)) + parseTime(time);
}

/** Which order a text proves; "either" if the order changes its meaning, as in 01/02/2025. */
export function orderEvidence(text: string): DateOrder | 'either' | undefined {
  if (!/^\d\d?[-/.] ?\d/.test(text)) return undefined;
  const dayFirst = parseDate(text, 'dmy');
  const monthFirst = parseDate(text, 'mdy');
  if (Object.is(dayFirst, monthFirst)) return undefined;
  return Number.isNaN(monthFirst) ? 'dmy' : Number.isNaN(dayFirst) ? 'mdy' : 'either';
}
