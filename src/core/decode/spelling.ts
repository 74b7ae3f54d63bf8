import { spread } from '../arrays';
import type { Notice } from '../job';
import type { Sheet } from '../table/sheet';
import { orderEvidence, type DateOrder } from '../values/dates';
import type { Spelling } from '../values/kinds';
import { decimalEvidence, type DecimalMark } from '../values/numbers';
import { quoted } from '../words';
import { perField } from './fieldCells';

/** What some cells prove about a choice between two spellings. */
export interface Verdict<T> {
  proven?: T;
  /** A cell whose value depends on the choice. */
  example?: string;
  /** Some cells prove the other spelling. */
  isMixed?: boolean;
}

export function weigh<T extends string>(
  texts: Iterable<string>,
  evidence: (text: string) => T | 'either' | undefined,
): Verdict<T> {
  const votes = new Map<T, number>();
  let example: string | undefined;
  for (const text of texts) {
    const vote = evidence(text);
    if (vote === 'either') example ??= text;
    else if (vote !== undefined) votes.set(vote, (votes.get(vote) ?? 0) + 1);
  }
  return { proven: [...votes].sort((a, b) => b[1] - a[1])[0]?.[0], example, isMixed: votes.size > 1 };
}

export function sampleTexts(sheet: Sheet, field: number, most: number): string[] {
  return spread(sheet.recordCount, most).map((record) => sheet.text(record, field).trim());
}

/** What a file's columns prove together, for a column that proves nothing alone. */
const fileSpelling = perField((sheet): Partial<Spelling> => {
  const texts = spread(sheet.width, 60).flatMap((field) => sampleTexts(sheet, field, 30));
  const unanimous = <T>({ proven, isMixed }: Verdict<T>): T | undefined => (isMixed ? undefined : proven);
  return { decimal: unanimous(weigh(texts, decimalEvidence)), dateOrder: unanimous(weigh(texts, orderEvidence)) };
});

/** The decimal mark that the user chose for a file, or that its cells prove. */
export function provenDecimalMark(sheet: Sheet): DecimalMark | undefined {
  return sheet.format.decimal ?? fileSpelling(sheet, 0).decimal;
}

function subject(sheet: Sheet, field: number): string {
  return `${sheet.name}, column ${sheet.header ? quoted(sheet.header.text(0, field)) : field + 1}`;
}

export function settleDecimal(
  sheet: Sheet,
  field: number,
  verdict: Verdict<DecimalMark>,
): { decimal: DecimalMark; doubt?: Notice } {
  const { example } = verdict;
  const certain = sheet.format.decimal ?? verdict.proven;
  if (certain || example === undefined) return { decimal: certain ?? '.' };
  const decimal = provenDecimalMark(sheet) ?? (sheet.format.dialect.delimiter === ';' ? ',' : '.');
  // In a comma-separated file nobody means 1.234 as a thousand.
  const isObvious = sheet.format.dialect.delimiter === ',' && decimal === '.' && example.includes('.');
  if (isObvious || provenDecimalMark(sheet)) return { decimal };
  const [taken, other] = decimal === '.' ? ['point', 'Comma'] : ['comma', 'Point'];
  const doubt = {
    message: `${subject(sheet, field)}: in ${quoted(example)} the mark could be decimal or for thousands. It was read with a decimal ${taken}.`,
    warning: true,
    path: sheet.path,
    alternative: { label: `Use Decimal ${other}`, read: { decimal: decimal === '.' ? ',' : '.' } as const },
  };
  return { decimal, doubt };
}

export function settleDateOrder(
  sheet: Sheet,
  field: number,
  verdict: Verdict<DateOrder>,
): { dateOrder: DateOrder; doubt?: Notice } {
  const { example, proven, isMixed } = verdict;
  if (sheet.format.dateOrder) return { dateOrder: sheet.format.dateOrder };
  if (!isMixed && (proven || example === undefined)) return { dateOrder: proven ?? 'dmy' };
  const isAmerican = example?.includes('/') && sheet.format.dialect.delimiter !== ';';
  const dateOrder = proven ?? fileSpelling(sheet, 0).dateOrder ?? (isAmerican ? 'mdy' : 'dmy');
  const [taken, other] = dateOrder === 'dmy' ? ['day', 'Month'] : ['month', 'Day'];
  const cause = isMixed
    ? 'some dates have the day first and some the month'
    : `${quoted(example ?? '')} could have the day or the month first`;
  const doubt = {
    message: `${subject(sheet, field)}: ${cause}. It was read ${taken} first.`,
    warning: true,
    path: sheet.path,
    alternative: { label: `Read ${other} First`, read: { dateOrder: dateOrder === 'dmy' ? 'mdy' : 'dmy' } as const },
  };
  return { dateOrder, doubt };
}
