import { RowsmithError } from '../errors';
import { quoted } from '../wording';
import type { Dialect } from './dialect';

/** Where a cell's content starts: after the spaces that the dialect skips. */
function contentStart(raw: string, dialect: Dialect): number {
  let at = 0;
  while (dialect.skipInitialSpace && raw[at] === ' ') at++;
  return at;
}

export function isQuoted(raw: string, dialect: Dialect): boolean {
  return dialect.quoting !== 'none' && raw.startsWith(dialect.quote, contentStart(raw, dialect));
}

function isEscapable(character: string, { escapesOnlyMarks, quote, escape, delimiter }: Dialect): boolean {
  return !escapesOnlyMarks || [quote, escape, delimiter, '\n', '\r'].includes(character);
}

/** The text of a cell as written. What follows the closing quote is kept as plain text. */
export function unquote(raw: string, dialect: Dialect): string {
  const { quote, escape } = dialect;
  let at = contentStart(raw, dialect);
  let inQuotes = isQuoted(raw, dialect);
  if (!inQuotes && (escape === undefined || !raw.includes(escape))) return raw.slice(at);
  if (inQuotes) at += quote.length;
  let text = '';
  let from = at;
  while (at < raw.length) {
    if (escape !== undefined && raw.startsWith(escape, at) && isEscapable(raw[at + escape.length], dialect)) {
      text += raw.slice(from, at);
      from = at + escape.length;
      at = from + 1;
    } else if (inQuotes && raw.startsWith(quote, at)) {
      text += raw.slice(from, at);
      from = at += quote.length;
      inQuotes = dialect.doubleQuote && raw.startsWith(quote, at);
      if (dialect.doubleQuote) at += quote.length;
    } else {
      at++;
    }
  }
  return text + raw.slice(from);
}

/** The text of a cell with a stray quote, losing as little as can be: only a pair around the whole cell goes. */
export function unquoteStray(raw: string, dialect: Dialect): string {
  const { quote } = dialect;
  const content = raw.slice(contentStart(raw, dialect));
  const wrapped = content.length >= 2 * quote.length && content.startsWith(quote) && content.endsWith(quote);
  return wrapped ? content.slice(quote.length, -quote.length).replaceAll(quote + quote, () => quote) : content;
}

/** Writes a cell in a dialect. It gets quotes if it needs them, or if `wantsQuotes` and the dialect has any. */
export function quoteCell(text: string, dialect: Dialect, wantsQuotes: boolean): string {
  const { delimiter, quote, escape, lineEnd } = dialect;
  const canQuote = dialect.quoting !== 'none';
  let needsQuotes = wantsQuotes && canQuote;
  let written = '';
  for (const character of text) {
    const isMark = character === delimiter || character === quote || character === escape;
    if (isMark || character === '\n' || character === '\r' || lineEnd.includes(character)) {
      if (!canQuote || character === escape || (character === quote && !dialect.doubleQuote)) {
        written += escape ?? refuseUnescaped(text, character);
      } else {
        needsQuotes = true;
        if (character === quote) written += quote;
      }
    }
    written += character;
  }
  return needsQuotes ? quote + written + quote : written;
}

function refuseUnescaped(text: string, character: string): never {
  throw new RowsmithError(
    'CANNOT_QUOTE',
    `${quoted(text)} holds ${JSON.stringify(character)}, which this dialect cannot write. ` +
      'Set an escape character, or allow quotes.',
  );
}
