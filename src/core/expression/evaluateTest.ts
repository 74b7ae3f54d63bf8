import { cached } from '../arrays';
import type { Batch } from '../batch/batch';
import { Cells, flaggedRows } from '../batch/cells';
import { Dictionary } from '../batch/dictionary';
import { collatorFor } from '../batch/order/collation';
import { valueFlags } from '../batch/order/sortKeys';
import { comparableCells, distinctStrings } from '../batch/texts';
import { candidateRows } from '../batch/textSearch';
import { misfitFlags, valuesAs, type Values } from '../batch/values';
import { textToSearchFor, toPattern } from '../text/pattern';
import { DAY } from '../values/dateLayout';
import { compareDecimals, toDecimal } from '../values/decimals';
import { KIND_OF } from '../values/kinds';
import { isLongNumber } from '../values/numbers';
import { LONG } from '../values/plainNumbers.loops';
import {
  addAnswers,
  answerByCode,
  combineFlags,
  flagKnownCodes,
  keepPassing,
  keepPassingTimes,
  negateFlags,
} from './evaluateTest.loops';
import type { Operand, Test } from './tree';

type Of<Kind extends Test['kind']> = Test & { kind: Kind };

/** The bits for what is less, equal and greater, as the loops take them. */
const ONLY_EQUAL = 0b010;

/** For each row, 1 if it passes. */
export function evaluateTest(batch: Batch, test: Test): Uint8Array {
  switch (test.kind) {
    case 'all':
    case 'any':
      return combine(batch, test.tests, test.kind === 'all');
    case 'not': {
      const flags = evaluateTest(batch, test.test);
      negateFlags(batch.heap, flags, flags.length);
      return flags;
    }
    case 'text':
      return testTexts(batch.cells(test.column), test);
    case 'textRange': {
      const { compare } = collatorFor();
      const isInside = (text: string): boolean =>
        text !== '' && test.bounds.every(({ at, passes }) => passes[1 + Math.sign(compare(text, at))]);
      return askOfEach(batch.cells(test.column), (text) => isInside(test.ignoreCase ? text.toLowerCase() : text));
    }
    case 'equals':
      return testEquals(valuesAs(batch.cells(test.column), test.type), test);
    case 'misfit':
      return misfitFlags(batch.cells(test.column), test.type);
    case 'range':
      return testRange(valuesAs(batch.cells(test.column), test.type), test);
  }
}

function combine(batch: Batch, tests: readonly Test[], needsAll: boolean): Uint8Array {
  if (tests.length === 0) return batch.heap.flags(batch.count).fill(Number(needsAll));
  const flags = evaluateTest(batch, tests[0]);
  for (const test of tests.slice(1))
    combineFlags(batch.heap, flags, evaluateTest(batch, test), flags.length, Number(needsAll));
  return flags;
}

/** Asks once for each distinct comparable text. */
function askOfEach(cells: Cells, passes: (text: string) => boolean): Uint8Array {
  const { strings, codes } = distinctStrings(comparableCells(cells));
  const answers = cells.heap.flags(strings.length);
  const flags = cells.heap.flags(cells.count);
  for (let code = 0; code < strings.length; code++) answers[code] = Number(passes(strings[code]));
  answerByCode(cells.heap, codes, codes.length, answers, flags);
  return flags;
}

function flagPassing(cells: Cells, rows: Int32Array, passes: (text: string) => boolean, flags: Uint8Array): void {
  addAnswers(cells.heap, rows, askOfEach(cells.select(rows), passes), rows.length, flags);
}

// What is made from a test's values is made once in each thread.
const dictionaries = new WeakMap<Test, Dictionary>();
const sets = new WeakMap<Test, Set<string>>();
const operandsByValue = new WeakMap<Test, Map<number, Operand[]>>();

function testTexts(cells: Cells, test: Of<'text'>): Uint8Array {
  const { heap, count } = cells;
  const { relation, texts, ignoreCase } = test;
  if (relation === 'matches') {
    const flags = heap.flags(count).fill(0);
    for (const source of texts) {
      const pattern = toPattern(source, ignoreCase);
      const rows = candidateRows(cells, { text: textToSearchFor(source, ignoreCase), ignoreCase, isNormalized: true });
      flagPassing(cells, rows, (text) => pattern.test(text), flags);
    }
    return flags;
  }
  if (relation === 'in' && ignoreCase) {
    const wanted = cached(sets, test, () => new Set(texts));
    return askOfEach(cells, (text) => wanted.has(text.toLowerCase()));
  }
  const flags = heap.flags(count).fill(0);
  if (relation === 'in') {
    const wanted = cached(dictionaries, test, () => new Dictionary());
    if (wanted.size === 0) wanted.encode(Cells.ofTexts(heap, texts));
    flagKnownCodes(heap, wanted.lookUp(comparableCells(cells)), count, flags);
    return flags;
  }
  const method = relation === 'contains' ? 'includes' : relation;
  for (const part of texts) {
    // Normalising could join a mark that follows the match to its last letter, and trimming could take its spaces.
    const isPlainMatch = relation === 'contains' && (ignoreCase ? /^[a-z]+$/.test(part) : part === part.trim());
    const isSure = (row: number, _: number, end: number): boolean =>
      (end === cells.ends[row] || heap.bytes[end] < 0x80) && Boolean((flags[row] = 1));
    const rows = candidateRows(
      cells,
      { text: part, ignoreCase, isNormalized: true },
      isPlainMatch ? isSure : undefined,
    );
    flagPassing(cells, rows, (text) => (ignoreCase ? text.toLowerCase() : text)[method](part), flags);
  }
  return flags;
}

/** The sign of a cell's value minus an operand that has the same double. */
function compareTied(numbers: Values, row: number, { plain, nanos }: Operand): number {
  if (nanos !== undefined) return Math.sign((numbers.nanos?.[row] ?? 0) - nanos);
  const needsDigits = plain !== undefined && (numbers.places[row] === LONG || isLongNumber(plain));
  return needsDigits ? compareDecimals(numbers.exact(row), toDecimal(plain)) : 0;
}

/** Dates as their own clocks show them, whatever their zones. */
function clockTimes({ values, zoneOffsets, cells }: Values): Float64Array {
  if (!zoneOffsets) return values;
  const times = cells.heap.doubles(values.length);
  for (let row = 0; row < times.length; row++) times[row] = values[row] + 60_000 * zoneOffsets[row];
  return times;
}

function midnights(times: Float64Array, into: Float64Array): Float64Array {
  for (let row = 0; row < times.length; row++) into[row] = Math.floor(times[row] / DAY) * DAY;
  return into;
}

/** The operands are all whole days, or none is. */
function testEquals(numbers: Values, test: Of<'equals'>): Uint8Array {
  const { units, cells } = numbers;
  const isByDay = test.operands[0].end !== undefined;
  const values = isByDay ? midnights(clockTimes(numbers), cells.heap.doubles(cells.count)) : numbers.values;
  const byValue = cached(operandsByValue, test, () => {
    const map = new Map<number, Operand[]>();
    for (const operand of test.operands) cached(map, operand.value, () => []).push(operand);
    return map;
  });
  const lowest = test.operands.reduce((least, { value }) => Math.min(least, value), Infinity);
  const highest = test.operands.reduce((most, { value }) => Math.max(most, value), -Infinity);
  const kind = KIND_OF[test.type];
  const mayPass = numbers.flagsOfKinds((own) => own === kind);
  keepPassing(cells.heap, values, cells.count, lowest, highest, ONLY_EQUAL, mayPass);
  const flags = cells.heap.flags(cells.count).fill(0);
  const rows = flaggedRows(cells.heap, mayPass);
  for (let next = 0; next < rows.length; next++) {
    const row = rows[next];
    const operands = byValue.get(values[row]);
    for (let i = 0; operands && i < operands.length; i++) {
      const { unit } = operands[i];
      const own = units === undefined ? 0 : units[row];
      if (unit !== undefined && own !== 0 && own !== unit) continue;
      if (isByDay || compareTied(numbers, row, operands[i]) === 0) flags[row] = 1;
    }
  }
  return flags;
}

function testRange(numbers: Values, { type, bounds }: Of<'range'>): Uint8Array {
  const { values, cells } = numbers;
  const { heap, count } = cells;
  const flags = valueFlags(numbers, type);
  for (const { at, passes } of bounds) {
    const { value, end } = at;
    const bits = passes.reduce((all, isPassing, i) => all | (Number(isPassing) << i), 0);
    if (end !== undefined) {
      keepPassingTimes(heap, clockTimes(numbers), count, value, end, bits, flags);
    } else if (!mayDifferUnseen(numbers, at)) {
      keepPassing(heap, values, count, value, value, bits, flags);
    } else {
      keepPassing(heap, values, count, value, value, bits | ONLY_EQUAL, flags);
      for (let row = values.indexOf(value); row >= 0; row = values.indexOf(value, row + 1))
        if (flags[row] === 1) flags[row] = Number(passes[1 + compareTied(numbers, row, at)]);
    }
  }
  return flags;
}

/** Whether a cell and an operand that have the same double may still differ. */
function mayDifferUnseen(numbers: Values, { plain, nanos }: Operand): boolean {
  return Boolean(numbers.hasLongNumbers || numbers.nanos || nanos || (plain !== undefined && isLongNumber(plain)));
}
