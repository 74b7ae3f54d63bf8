import type { Evidence, VoteCount } from '../batch/evidence';
import type { Execution } from '../execute/execution';
import type { Notice } from '../notice';
import type { DateOrder } from '../values/dateLayout';
import type { Spelling } from '../values/kinds';
import type { DecimalMark } from '../values/numbers';
import { quoted } from '../wording';
import type { TableFile } from './tableFile';

/** How a column spells its values. */
export interface SpellingVerdict {
  spelling: Spelling;
  /** The parts of it that the user chose, or that cells prove or depend on. A column made from this one keeps those. */
  firm: Partial<Spelling>;
  /** The choices that the cells did not settle. */
  doubts: Notice[];
}

export interface SpellingCase {
  file: TableFile;
  /** What a notice calls the column. */
  column: string;
  evidence: Evidence;
  /** The choices that stand whatever the cells show. */
  chosen: Partial<Spelling>;
  /** Those of the column that this one was made from, which stand unless the cells prove otherwise. */
  inherited: Partial<Spelling>;
}

function winner<T>({ counts: [first, second] }: VoteCount, choices: readonly [T, T]): T | undefined {
  return first + second === 0 ? undefined : choices[Number(second > first)];
}

export function settleSpelling(subject: SpellingCase, run: Execution): SpellingVerdict {
  const { decimal, doubt: decimalDoubt } = settleDecimal(subject, run);
  const { dateOrder, doubt: orderDoubt } = settleDateOrder(subject, run);
  return {
    spelling: { decimal: decimal ?? '.', dateOrder: dateOrder ?? 'dmy' },
    firm: { decimal, dateOrder },
    doubts: [decimalDoubt, orderDoubt].filter((doubt) => doubt !== undefined),
  };
}

/** The decimal mark that the user chose for a file, or that its cells prove. */
export function provenDecimalMark(file: TableFile, run: Execution): DecimalMark | undefined {
  return file.format.decimal ?? file.provenSpelling('decimal', run);
}

function settleDecimal(
  { file, column, evidence, chosen, inherited }: SpellingCase,
  run: Execution,
): { decimal?: DecimalMark; doubt?: Notice } {
  const { example } = evidence.decimal;
  const certain = chosen.decimal ?? winner(evidence.decimal, ['.', ','] as const) ?? inherited.decimal;
  if (certain || example === undefined) return { decimal: certain };
  const { delimiter } = file.format.dialect;
  const proven = provenDecimalMark(file, run);
  const decimal = proven ?? (delimiter === ';' ? ',' : '.');
  // In a comma-separated file nobody means 1.234 as a thousand.
  if (proven || (delimiter === ',' && example.includes('.'))) return { decimal };
  const [taken, other] = decimal === '.' ? ['point', 'Comma'] : ['comma', 'Point'];
  const doubt = {
    message: `${file.name}, column ${column}: in ${quoted(example)} the mark could be decimal or for thousands. It was read with a decimal ${taken}.`,
    warning: true,
    path: file.path,
    alternative: { label: `Use Decimal ${other}`, read: { decimal: decimal === '.' ? ',' : '.' } as const },
  };
  return { decimal, doubt };
}

function settleDateOrder(
  { file, column, evidence, chosen, inherited }: SpellingCase,
  run: Execution,
): { dateOrder?: DateOrder; doubt?: Notice } {
  if (chosen.dateOrder) return { dateOrder: chosen.dateOrder };
  const { example, counts } = evidence.dateOrder;
  const isMixed = counts[0] > 0 && counts[1] > 0;
  const proven = winner(evidence.dateOrder, ['dmy', 'mdy'] as const) ?? inherited.dateOrder ?? file.format.dateOrder;
  if (!isMixed && (proven || example === undefined)) return { dateOrder: proven };
  const isAmerican = example?.includes('/') && file.format.dialect.delimiter !== ';';
  const dateOrder = proven ?? file.provenSpelling('dateOrder', run) ?? (isAmerican ? 'mdy' : 'dmy');
  const [taken, other] = dateOrder === 'dmy' ? ['day', 'Month'] : ['month', 'Day'];
  const cause = isMixed
    ? 'some dates have the day first and some the month'
    : `${quoted(example ?? '')} could have the day or the month first`;
  const doubt = {
    message: `${file.name}, column ${column}: ${cause}. It was read ${taken} first.`,
    warning: true,
    path: file.path,
    alternative: { label: `Read ${other} First`, read: { dateOrder: dateOrder === 'dmy' ? 'mdy' : 'dmy' } as const },
  };
  return { dateOrder, doubt };
}
