import type { FileSyntax } from '../../../batch/origins';
import { RowsmithError } from '../../../errors';
import type { Format } from '../../../table/tableFile';
import { checkedDialect, chosenDialect, sameSyntax, type Dialect } from '../../../text/dialect';
import { isUtf16, loadCodec, loadedCodec } from '../../../text/encoding/codec';
import { bareName, encodingLabel } from '../../../text/encoding/names';
import type { WriteOptions } from '../../../text/options';
import { quoteCell } from '../../../text/quoting';
import { isCode, isPlainNumber, plainNumber } from '../../../values/numbers';

/** The format that a result is written in, as data that can go to another thread. */
export interface Target extends Omit<Format, 'codec'> {
  readonly encoding: string;
  readonly hasHeader: boolean;
  /** The user chose the quoting, so every cell follows it. Otherwise only new cells do. */
  readonly requotes: boolean;
  /** The user chose the line end, so records do not keep their own. */
  readonly rewritesLineEnds: boolean;
  readonly escapesFormulas: boolean;
  /** Only the rows are written, to follow what a file already holds. */
  readonly continues: boolean;
}

/** `format`, changed as far as `options` asks. */
export async function targetFor(format: Format, options: WriteOptions = {}): Promise<Target> {
  const chosen = chosenDialect(options);
  const codec = options.encoding === undefined ? format.codec : await loadCodec(options.encoding);
  const isUnicode = codec.stored === 'utf-8';
  if (options.bom && !isUnicode) {
    throw new RowsmithError(
      'INVALID_ARGUMENT',
      `${encodingLabel(codec.name)} has no byte order mark; leave "bom" out.`,
    );
  }
  const isMarkedByName = /(bom|sig)$/.test(bareName(options.encoding ?? ''));
  const escapesOnlyMarks = 'escape' in chosen ? undefined : format.dialect.escapesOnlyMarks;
  const { comment, decimal, dateOrder } = format;
  return {
    ...{ comment, decimal, dateOrder },
    encoding: codec.name,
    dialect: checkedDialect({ ...format.dialect, escapesOnlyMarks, ...chosen }),
    hasBom: options.bom ?? (isMarkedByName || (codec.name === format.codec.name ? format.hasBom : isUtf16(codec))),
    quotedFields: chosen.quoting === undefined ? format.quotedFields : new Set(),
    hasHeader: options.header ?? true,
    requotes: chosen.quoting !== undefined,
    rewritesLineEnds: chosen.lineEnd !== undefined,
    escapesFormulas: options.escapeFormulas ?? false,
    continues: false,
  };
}

/** Whether a file's cells can go into the target as the bytes they are. */
export function canCopy({ dialect, encoding }: FileSyntax, target: Target): boolean {
  const fits = sameSyntax(dialect, target.dialect) && dialect.quoting === target.dialect.quoting;
  return (
    fits &&
    loadedCodec(encoding).stored === loadedCodec(target.encoding).stored &&
    !target.requotes &&
    !target.escapesFormulas
  );
}

/** Text that a spreadsheet would run. A signed number is not, however it is spelt. */
export function looksLikeFormula(text: string): boolean {
  const trimmed = text.trim();
  const isNumber = (): boolean => Boolean(plainNumber(trimmed, '.') ?? plainNumber(trimmed, ','));
  return /^[=+\-@]./s.test(trimmed) && !isNumber();
}

function isBareNumber(text: string, { delimiter }: Dialect): boolean {
  return isPlainNumber(delimiter === ',' ? text : text.replace(',', '.')) && !isCode(text);
}

/** A cell as the target writes it. `hasQuotes` asks for quotes even where the dialect would not. */
export function writtenCell(cell: string, target: Target, hasQuotes = false): string {
  const { dialect } = target;
  const text = target.escapesFormulas && looksLikeFormula(cell) ? `'${cell}` : cell;
  const isAsked = dialect.quoting === 'all' || (dialect.quoting === 'nonnumeric' && !isBareNumber(text, dialect));
  const isAtRisk = (dialect.skipInitialSpace && /^( |$)/.test(text)) || text.startsWith('\ufeff');
  return quoteCell(text, dialect, hasQuotes || isAsked || isAtRisk);
}

/** `where` says which cell or line holds the text. It is only worked out for the error. */
export function encoded(text: string, { encoding }: Target, where: () => string): Uint8Array {
  const codec = loadedCodec(encoding);
  const bytes = codec.encode(text);
  if (bytes) return bytes;
  const character = [...text].find((one) => !codec.encode(one)) ?? text;
  throw new RowsmithError(
    'CANNOT_ENCODE',
    `${where()} holds "${character}", which the encoding ${encodingLabel(codec.name)} does not have. Nothing was written. ` +
      'Convert the file to UTF-8 first, or set "write": { "encoding": "utf-8" } in the recipe.',
  );
}
