import { RowsmithError } from '../errors';
import { listed, quoted } from '../wording';
import { dialectFields, type DialectOptions } from './options';

/** A dialect with every choice made. */
export interface Dialect extends Readonly<Required<Omit<DialectOptions, 'escape'>>> {
  readonly escape?: string;
  /** A detected escape stays in the text unless it protects a mark, so that C:\dir keeps its backslash. */
  readonly escapesOnlyMarks?: boolean;
}

export const excel: Dialect = Object.freeze({
  delimiter: ',',
  quote: '"',
  doubleQuote: true,
  skipInitialSpace: false,
  lineEnd: '\r\n',
  quoting: 'minimal',
  strict: false,
});

export const builtInDialects: ReadonlyMap<string, Dialect> = new Map([
  ['excel', excel],
  ['excel-tab', Object.freeze({ ...excel, delimiter: '\t' })],
  ['unix', Object.freeze({ ...excel, lineEnd: '\n', quoting: 'all' })],
]);

/** The names that `dialect` options can use. */
export const dialectRegistry = new Map(builtInDialects);

export function namedDialect(name: string): Dialect {
  const dialect = dialectRegistry.get(name);
  if (dialect) return dialect;
  const known = listed([...dialectRegistry.keys()].map(quoted));
  throw new RowsmithError('UNKNOWN_DIALECT', `There is no dialect called ${quoted(name)}. There are ${known}.`);
}

/** The dialect fields that `options` settles, by name or one by one. */
export function chosenDialect(options: DialectOptions & { dialect?: string }): DialectOptions {
  const named = options.dialect === undefined ? {} : { escape: undefined, ...namedDialect(options.dialect) };
  const given = Object.entries(options).filter(([key, value]) => key in dialectFields && value !== undefined);
  return { ...named, ...Object.fromEntries(given) };
}

export function checkedDialect(dialect: Dialect): Dialect {
  const refuse = (message: string): never => {
    throw new RowsmithError('INVALID_DIALECT', message);
  };
  const { delimiter, quote, escape } = dialect;
  const marks = Object.entries({ delimiter, quote: dialect.quoting === 'none' ? undefined : quote, escape });
  for (const [name, mark] of marks) {
    if (mark === undefined) continue;
    if ([...mark].length !== 1) refuse(`The ${name} must be one character, not ${JSON.stringify(mark)}.`);
    if (mark === '\r' || mark === '\n') refuse(`The ${name} cannot be a line break.`);
    const twin = marks.find(([otherName, other]) => otherName !== name && other === mark);
    if (twin) refuse(`The ${name} and the ${twin[0]} cannot both be ${JSON.stringify(mark)}.`);
  }
  if (dialect.lineEnd === '') refuse('The lineEnd cannot be empty.');
  return dialect;
}

/** Whether a cell written in one dialect reads the same in the other. */
export function sameSyntax(a: Dialect, b: Dialect): boolean {
  return (
    a.delimiter === b.delimiter &&
    a.quote === b.quote &&
    a.escape === b.escape &&
    !a.escapesOnlyMarks === !b.escapesOnlyMarks &&
    a.doubleQuote === b.doubleQuote &&
    a.skipInitialSpace === b.skipInitialSpace &&
    (a.quoting === 'none') === (b.quoting === 'none')
  );
}

export const delimiterNames: ReadonlyMap<string, string> = new Map([
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Pipe'],
  [' ', 'Space'],
  [':', 'Colon'],
]);

export function delimiterName(delimiter: string): string {
  return delimiterNames.get(delimiter) ?? JSON.stringify(delimiter);
}
