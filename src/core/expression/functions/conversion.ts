// From text to values and back.
import type * as Numfmt from 'numfmt';
import type { Cells } from '../../batch/cells';
import { distinctStrings } from '../../batch/texts';
import { DAY } from '../../values/dateLayout';
import { decimalText } from '../../values/decimals';
import { DATE, EMPTY, NUMBER } from '../../values/kinds';
import { LONG } from '../../values/plainNumbers.loops';
import { quoted } from '../../wording';
import { BOOLEAN, compactDate, DAY_ZERO, isText, type Typed } from '../vectors/typed';
import type { Call } from './call';
import type { Family } from './definition';

let loaded: typeof Numfmt | undefined;

/** It is large, and few formulas need it. A thread cannot wait in the middle of a batch, hence no import(). */
function numfmt(): typeof Numfmt {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (loaded ??= require('numfmt') as typeof Numfmt);
}

/** Days are counted without Excel's 29 February 1900, as they are everywhere in a formula. */
const OPTIONS = { leap1900: false, nbsp: false, dateErrorThrows: true };
const LONGEST_FORMAT = 255;

/** Returns undefined for a format that is not valid. */
function formatterFor(format: string): ((value: number | string, kind: number) => string | undefined) | undefined {
  if (format === '') return () => '';
  if (format.length > LONGEST_FORMAT || !numfmt().isValidFormat(format)) return undefined;
  const { type } = numfmt().getFormatInfo(format);
  const known = new Map<number | string, string | undefined>();
  return (value, kind) => {
    const date = kind === NUMBER && type.startsWith('date') ? compactDate(value as number) : NaN;
    let key = Number.isNaN(date) ? value : date / DAY + DAY_ZERO;
    if (type === 'date' && kind === DATE) key = Math.floor(value as number);
    if (!known.has(key)) known.set(key, formatted(format, key));
    return known.get(key);
  };
}

function formatted(format: string, value: number | string): string | undefined {
  try {
    return numfmt().format(format, value, OPTIONS);
  } catch {
    return undefined;
  }
}

/** A format sees only 15 digits, so a longer whole number gets its own back. Undefined where they do not fit. */
function withAllDigits(format: string, numbers: Typed, row: number): string | undefined {
  const digits = decimalText(numbers.exact(row));
  if (/^0+$/.test(format)) return digits.replace(/\d+/, (whole) => whole.padStart(format.length, '0'));
  const [, places = ''] = /^(?:#,##)?0(\.0+)?$/.exec(format) ?? [undefined, null];
  return places === null ? undefined : (format[0] === '#' ? digits.replace(/\B(?=(\d{3})+$)/g, ',') : digits) + places;
}

function asFormatted(call: Call): Cells {
  const { scope } = call;
  const vector = call.vector(0);
  const read = vector.read();
  const formats = distinctStrings(call.texts(1));
  const formatters = formats.strings.map(formatterFor);
  const numbers = scope.typed();
  const texts = read.kinds.some((kind) => isText(kind) || kind === BOOLEAN) ? vector.texts() : undefined;
  const builder = scope.builder();
  for (let row = 0; row < scope.count; row++) {
    const kind = read.kinds[row];
    const formatter = formatters[formats.codes[row]];
    if (kind === EMPTY || scope.isOut[row] === 1) continue;
    if (!formatter) {
      call.refuse(row, 1);
      continue;
    }
    numbers.setAsNumber(row, read);
    let text: string | undefined;
    if (isText(kind) || kind === BOOLEAN) {
      if (vector.isCell && kind !== BOOLEAN) scope.passOver(row, 'TEXT left text as it is', vector);
      text = formatter(texts!.text(row), kind);
    } else if (kind === NUMBER && read.places[row] === LONG && Math.abs(read.values[row]) >= 1e15) {
      const isWhole = !decimalText(read.exact(row)).includes('.');
      text = isWhole ? withAllDigits(formats.strings[formats.codes[row]], read, row) : undefined;
    }
    text ??= formatter(numbers.values[row], kind);
    if (text === undefined) call.refuse(row, 0);
    else builder.setString(row, text);
  }
  return builder.cells;
}

export const conversionFunctions: Family = {
  VALUE: {
    parameters: ['text'],
    help: 'The number, date or duration that a text spells, in plain spelling.',
    example: ['VALUE("$1,200.50")', '1200.5'],
    uses: ['value'],
    gives: 'date',
    run: (call) => call.values(0),
  },
  TEXT: {
    parameters: ['value', 'format'],
    help: 'A number or date in a format such as "0.00", "#,##0", "0%" or "yyyy-mm".',
    example: ['TEXT(DATE(2024, 1, 31), "ddd d mmm yyyy")', 'Wed 31 Jan 2024'],
    uses: ['value', 'text'],
    gives: 'text',
    checkText: (index, format) =>
      index === 1 && !formatterFor(format) ? `${quoted(format)} is not a format for numbers or dates.` : undefined,
    run: asFormatted,
  },
};
