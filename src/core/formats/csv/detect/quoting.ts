import { isPlainNumber } from '../../../values/numbers';
import { isQuoted } from '../../../text/quoting';
import type { Dialect } from '../../../text/dialect';
import type { TextRecord } from '../../../text/textRecords';

export interface QuotingHabit {
  quoting: Dialect['quoting'];
  /** The fields whose cells have quotes even where none are needed. */
  quotedFields: ReadonlySet<number>;
}

/** How a file quotes, so that new cells can follow it. */
export function quotingHabit(header: TextRecord | undefined, rows: TextRecord[], dialect: Dialect): QuotingHabit {
  const needsQuotes = (text: string): boolean =>
    text.includes(dialect.delimiter) || text.includes(dialect.quote) || /[\r\n]/.test(text);
  const cells = (rows.length > 0 || !header ? rows : [header])
    .flatMap(({ raw, cells }) => cells.map((text, field) => ({ field, text, quoted: isQuoted(raw[field], dialect) })))
    .filter(({ text }) => text !== '' && text !== 'NA' && !needsQuotes(text));
  const bare = cells.filter(({ quoted }) => !quoted);
  const bareFields = new Set(bare.map(({ field }) => field));
  const quotedFields = new Set(cells.map(({ field }) => field).filter((field) => !bareFields.has(field)));

  const isHeaderQuoted = header?.raw.every((raw) => raw === '' || isQuoted(raw, dialect));
  const hasSpareQuotes = bare.length < cells.length || isHeaderQuoted === true;
  if (!hasSpareQuotes || isHeaderQuoted === false) return { quoting: 'minimal', quotedFields };
  if (bare.length === 0) return { quoting: 'all', quotedFields };
  return { quoting: bare.every(({ text }) => isPlainNumber(text)) ? 'nonnumeric' : 'minimal', quotedFields };
}
