import { columnTexts } from '../decode/texts';
import { columnType, columnValues, type Values } from '../decode/values';
import { RowsmithError } from '../errors';
import type { Job } from '../job';
import { collatorFor } from '../order/collation';
import type { Column } from '../table/table';
import { parseDate } from '../values/dates';
import { compareDecimals, toDecimal } from '../values/decimals';
import { comparable, DATE, isCodeOrNumber, NUMBER, type ColumnType } from '../values/kinds';
import { isCode, isLongNumber, isPlainNumber, plainNumber } from '../values/numbers';
import { quoted } from '../words';
import type { Condition } from './conditions';
import { toPattern } from './pattern';

type Value = string | number;

/** One condition on one column. */
interface Test {
  column: Column;
  name: string;
  condition: Condition;
  /** Rows that pass are set to 1; the others are left alone. */
  passing: Uint8Array;
  job: Job;
}

export function markPassing(test: Test): void {
  const { is, values = [], ignoreCase } = test.condition;
  if (is === 'empty') return markTexts(test, (text) => text === '');
  if (is === 'in') return markEqual(test, values);
  if (is === 'matches') {
    const patterns = values.map((value) => toPattern(String(value), ignoreCase));
    return markTexts(test, (text) => patterns.some((pattern) => pattern.test(text)), false);
  }
  if (is === 'contains' || is === 'startsWith' || is === 'endsWith') {
    const parts = values.map((value) => folded(comparable(String(value)) || String(value), test));
    const method = is === 'contains' ? 'includes' : is;
    return markTexts(test, (text) => parts.some((part) => text[method](part)));
  }
  const signs = { lt: [-1], le: [-1, 0], gt: [1], ge: [0, 1] };
  markRange(test, is === 'between' ? [signs.ge, signs.le] : [signs[is]], values);
}

function folded(text: string, { condition }: Test): string {
  return condition.ignoreCase ? text.toLowerCase() : text;
}

/** Asks `passes` once for each distinct text. */
function markTexts(test: Test, passes: (text: string) => boolean, folds = true): void {
  const { codes, dictionary } = columnTexts(test.column);
  const { passing } = test;
  const UNASKED = 2;
  const answers = new Uint8Array(dictionary.size).fill(UNASKED);
  const ask = (code: number): number => {
    if ((code & 0xffff) === 0) test.job.progress('Filtering');
    const text = dictionary.text(code);
    return (answers[code] = Number(passes(folds ? folded(text, test) : text)));
  };
  for (let row = 0; row < codes.length; row++) {
    const answer = answers[codes[row]];
    passing[row] |= answer === UNASKED ? ask(codes[row]) : answer;
  }
}

/** A value as a number or date, with its digits if it is a number. */
interface Operand {
  value: number;
  plain?: string;
}

function toOperand(value: Value, type: ColumnType, { spelling }: Values, test: Test): Operand | undefined {
  const text = comparable(String(value));
  if (type === 'date') {
    const time = parseDate(test.condition.is === 'in' ? text : text.replace(/^\d{4}$/, '$&-01'), spelling.dateOrder);
    return Number.isNaN(time) ? undefined : { value: time };
  }
  if (test.condition.is === 'in' && isCode(text)) return undefined;
  const spelt = typeof value === 'number' ? undefined : plainNumber(text, spelling.decimal);
  // In a file with decimal commas, 1.002 is a plain number unless it was taken from a cell.
  const isFromCell = (): boolean => {
    const passing = new Uint8Array(test.passing.length);
    markTexts({ ...test, passing }, (cell) => cell === text, false);
    return passing.includes(1);
  };
  const prefersSpelt =
    spelt !== undefined && (!isPlainNumber(text) || (Number(spelt) !== Number(text) && isFromCell()));
  const plain = prefersSpelt ? spelt : isPlainNumber(text) ? text.replace(/^\+/, '') : undefined;
  return plain === undefined ? undefined : { value: Number(plain), plain };
}

/** The sign of a cell's value minus the operand. */
function comparer(values: Values, { value, plain }: Operand): (row: number) => number {
  const digits = plain !== undefined && (values.hasLongNumbers || isLongNumber(plain)) ? toDecimal(plain) : undefined;
  const cells = values.values;
  return (row) =>
    cells[row] < value ? -1 : cells[row] > value ? 1 : digits ? compareDecimals(values.exact(row), digits) : 0;
}

function markEqual(test: Test, wanted: readonly Value[]): void {
  const mayBeValue = wanted.some((value) => /\d/.test(String(value)));
  const type = mayBeValue ? columnType(test.column, test.job) : 'text';
  const texts = new Set<string>();
  const operands = new Map<number, Array<(row: number) => number>>();
  let values: Values | undefined;
  for (const value of wanted) {
    const isByValue = type !== 'text' || typeof value === 'number';
    const operand = isByValue && toOperand(value, type, (values ??= columnValues(test.column, test.job)), test);
    if (operand) operands.set(operand.value, [...(operands.get(operand.value) ?? []), comparer(values!, operand)]);
    // Several files may spell their values differently, so a spelt value also matches by its text.
    if (!operand || (typeof value === 'string' && !isPlainNumber(value)))
      texts.add(folded(comparable(String(value)), test));
  }
  if (texts.size > 0) markTexts(test, (text) => texts.has(text));
  if (!values || operands.size === 0) return;
  const { kinds, values: cells } = values;
  const kind = type === 'date' ? DATE : NUMBER;
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] === kind && operands.get(cells[row])?.some((compare) => compare(row) === 0)) test.passing[row] = 1;
  }
}

/** `signs[i]` lists the outcomes of comparing a cell with `bounds[i]` that pass. */
function markRange(test: Test, signs: number[][], bounds: readonly Value[]): void {
  const columnsType = columnType(test.column, test.job);
  const type = columnsType === 'text' && bounds.every((bound) => typeof bound === 'number') ? 'number' : columnsType;
  if (type === 'text') {
    if (test.condition.column === undefined && bounds.every((bound) => isPlainNumber(String(bound)))) return;
    const { compare } = collatorFor();
    const ends = bounds.map((bound) => folded(comparable(String(bound)), test));
    return markTexts(
      test,
      (text) => text !== '' && ends.every((end, i) => signs[i].includes(Math.sign(compare(text, end)))),
    );
  }
  const values = columnValues(test.column, test.job);
  const operands = bounds.map((bound) => toOperand(bound, type, values, test));
  const misfit = operands.indexOf(undefined);
  if (misfit >= 0) {
    if (test.condition.column === undefined) return;
    const example = type === 'date' ? 'a date such as 2025-01-31' : 'a number';
    throw new RowsmithError(
      'INVALID_ARGUMENT',
      `Column ${quoted(test.name)} holds ${type}s, and ${quoted(String(bounds[misfit]))} is not ${example}.`,
    );
  }
  const [first, second = first] = operands.map((operand) => comparer(values, operand!));
  const [firstPasses, secondPasses = firstPasses] = signs.map((some) => [-1, 0, 1].map((sign) => some.includes(sign)));
  const { kinds } = values;
  // Codes have a value to compare with, but make their column text, so they get here only beside a JSON number.
  const isValue = (kind: number): boolean => (type === 'date' ? kind === DATE : isCodeOrNumber(kind));
  for (let row = 0; row < kinds.length; row++) {
    if (isValue(kinds[row]) && firstPasses[first(row) + 1] && secondPasses[second(row) + 1]) test.passing[row] = 1;
  }
}
