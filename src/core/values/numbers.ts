export type DecimalMark = '.' | ',';

const CURRENCY =
  '(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|kr\\.?|zł|Kč|Ft|Fr\\.|円|元)';
const DECORATED = new RegExp(
  `^([-+−]?)\\s?(?:${CURRENCY}\\s?([-+−]?))?([.,]?\\d(?:[\\d.,'’\\s]*\\d)?\\.?)([eE][-+]?\\d{1,3})?(-?)\\s?(?:%|${CURRENCY})?$`,
  'u',
);
const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?$/;
const LONGEST_NUMBER = 4000;

/** Groups of three, or the Indian groups of two before the last three. */
const digitsPattern = (thousands: string, mark: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${thousands}'’ \\u00a0\\u202f\\u2009])(?:\\d{3}\\2)*\\d{3}|[1-9]\\d?(?:${thousands === ',' ? ',' : '\\0'}\\d\\d)+,\\d{3})(?:[${mark}](\\d*))?$`,
  );
const DIGITS: Record<DecimalMark, RegExp> = { '.': digitsPattern(',', '.'), ',': digitsPattern('.', ',') };

/** Digits with a leading zero, such as a postcode: text, although it looks like a number. */
export function isCode(text: string): boolean {
  return /^0\d+$/.test(text);
}

/** A number as a program would write it. */
export function isPlainNumber(text: string): boolean {
  return text.length < LONGEST_NUMBER && PLAIN.test(text) && Number.isFinite(Number(text));
}

/** "(1.234,50 €)" as "-1234.50": the same digits without their dress. Undefined if the text is no number. */
export function plainNumber(written: string, mark: DecimalMark): string | undefined {
  if (written.length > LONGEST_NUMBER) return undefined;
  // East Asian keyboards type full-width digits.
  const text = /[０-９]/.test(written) ? written.normalize('NFKC') : written;
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const parts = DECORATED.exec(bracketed ? text.slice(1, -1) : text);
  if (!parts) return undefined;
  const [, sign, signAfterCurrency = '', digits, exponent = '', trailingMinus] = parts;
  const signs = sign + signAfterCurrency + trailingMinus + (bracketed ? '-' : '');
  const number = DIGITS[mark].exec(digits);
  if (!number || signs.length > 1) return undefined;
  const whole = number[1].replace(/\D/g, '') || '0';
  const plain = `${signs === '' || signs === '+' ? '' : '-'}${whole}${number[3] ? `.${number[3]}` : ''}${exponent}`;
  return exponent && !Number.isFinite(Number(plain)) ? undefined : plain;
}

/** Which decimal mark a text proves; "either" if the mark changes its value, as in 1,234. */
export function decimalEvidence(text: string): DecimalMark | 'either' | undefined {
  if (!text.includes('.') && !text.includes(',')) return undefined;
  const withPoint = plainNumber(text, '.');
  const withComma = plainNumber(text, ',');
  if (withPoint === withComma) return undefined;
  return withPoint === undefined ? ',' : withComma === undefined ? '.' : 'either';
}

/** Whether a double may not tell this plain number from its neighbours. */
export function isLongNumber(plain: string): boolean {
  return plain.length > 15 && plain.replace(/e.*|\D/gi, '').replace(/^0+/, '').length > 15;
}
