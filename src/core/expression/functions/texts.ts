// Functions that measure, cut and join texts. They work on bytes, and a part of a text is a part of its range.
import type { Cells } from '../../batch/cells';
import { comparableCells } from '../../batch/texts';
import { RowsmithError } from '../../errors';
import { limits } from '../../limits';
import { decodeUtf8 } from '../../text/encoding/utf8';
import { characterLength, codePointAt } from '../../text/encoding/utf8.loops';
import { NUMBER } from '../../values/kinds';
import { grouped } from '../../wording';
import { afterCharacters, beforeCharacters, countCharacters, sameText } from '../vectors/characters';
import { emptyTexts } from '../vectors/textBuilder';
import { BOOLEAN, Typed } from '../vectors/typed';
import type { Call } from './call';
import type { Family, FormulaFunction, Operation } from './definition';

const SPACE = 0x20;

function part(call: Call, from: 'left' | 'right' | 'middle'): Cells {
  const { heap, count } = call.scope;
  const { starts, ends } = call.texts(0);
  const firsts = from === 'middle' ? call.wholes(1) : undefined;
  const lengthAt = from === 'middle' ? 2 : 1;
  const lengths = call.wholes(lengthAt, 1);
  const parts = emptyTexts(heap, count);
  for (let row = 0; row < count; row++) {
    const first = firsts ? firsts[row] : 1;
    const length = lengths[row];
    if (first < 1 || length < 0) call.refuse(row, first < 1 ? 1 : lengthAt);
    if (!(first >= 1 && length >= 0)) continue;
    const { bytes } = heap;
    const end = ends[row];
    const start =
      from === 'right'
        ? beforeCharacters(bytes, starts[row], end, length)
        : afterCharacters(bytes, starts[row], end, first - 1);
    parts.starts[row] = start;
    parts.ends[row] = from === 'right' ? end : afterCharacters(bytes, start, end, length);
  }
  return parts;
}

function trimmed(call: Call): Cells {
  const { starts, ends } = call.texts(0);
  const { heap, count, isOut } = call.scope;
  const builder = call.scope.builder();
  for (let row = 0; row < count; row++) {
    if (isOut[row] === 1) continue;
    builder.begin();
    builder.reserve(ends[row] - starts[row]);
    heap.top = squeezeSpaces(heap.bytes, starts[row], ends[row], heap.top);
    builder.end(row);
  }
  return builder.cells;
}

/** Returns where the copy ends. */
function squeezeSpaces(bytes: Uint8Array, start: number, end: number, target: number): number {
  let next = target;
  let last = SPACE;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== SPACE || last !== SPACE) bytes[next++] = byte;
    last = byte;
  }
  return next > target && last === SPACE ? next - 1 : next;
}

interface Joining {
  separator: Cells;
  /** Where it is 1, a part that is empty gets no separator. */
  skipsEmpty: Uint8Array;
  /** What decides whether a part is empty. */
  asCompared?: (texts: Cells) => Cells;
}

/** Joins the arguments from `first` on. */
export function joined(call: Call, first: number, joining?: Joining): Cells {
  const parts = Array.from({ length: call.length - first }, (_, i) => call.texts(first + i));
  const tested = joining?.asCompared ? parts.map(joining.asCompared) : parts;
  const { count, isOut } = call.scope;
  const builder = call.scope.builder();
  for (let row = 0; row < count; row++) {
    if (isOut[row] === 1) continue;
    builder.begin();
    for (let i = 0, added = 0; i < parts.length; i++) {
      if (joining !== undefined) {
        if (joining.skipsEmpty[row] === 1 && tested[i].starts[row] === tested[i].ends[row]) continue;
        if (added++ > 0) builder.add(joining.separator.starts[row], joining.separator.ends[row]);
      }
      builder.add(parts[i].starts[row], parts[i].ends[row]);
    }
    builder.end(row);
  }
  return builder.cells;
}

function repeated(call: Call): Cells {
  const { starts, ends } = call.texts(0);
  const times = call.wholes(1);
  const { heap, count, isOut } = call.scope;
  const builder = call.scope.builder();
  for (let row = 0; row < count; row++) {
    if (times[row] < 0) call.refuse(row, 1);
    if (isOut[row] === 1 || !(times[row] > 0) || starts[row] === ends[row]) continue;
    if (times[row] * countCharacters(heap.bytes, starts[row], ends[row]) > limits.repeatedCharacters) {
      const limit = `The limit is ${grouped(limits.repeatedCharacters)} characters.`;
      throw new RowsmithError('LIMIT_EXCEEDED', `REPT makes a text that is too long for a cell. ${limit}`);
    }
    builder.begin();
    const length = times[row] * (ends[row] - starts[row]);
    const start = heap.top;
    builder.add(starts[row], ends[row]);
    // Each round doubles what is there.
    for (let made; (made = heap.top - start) < length;) builder.add(start, start + Math.min(made, length - made));
    builder.end(row);
  }
  return builder.cells;
}

function characters(call: Call, characterOf: (code: number) => string | undefined): Cells {
  const codes = call.wholes(0);
  const builder = call.scope.builder();
  for (let row = 0; row < codes.length; row++) {
    if (call.scope.isOut[row] === 1 || Number.isNaN(codes[row])) continue;
    if (row > 0 && codes[row] === codes[row - 1] && builder.cells.ends[row - 1] > 0) {
      builder.setRange(row, builder.cells.starts[row - 1], builder.cells.ends[row - 1]);
      continue;
    }
    const character = codes[row] >= 1 ? characterOf(codes[row]) : undefined;
    if (character === undefined) call.refuse(row, 0);
    else builder.setString(row, character);
  }
  return builder.cells;
}

function measured(call: Call, measure: (bytes: Uint8Array, start: number, end: number, row: number) => number): Typed {
  const { heap, starts, ends } = call.texts(0);
  const results = call.scope.doubles();
  for (let row = 0; row < results.length; row++) results[row] = measure(heap.bytes, starts[row], ends[row], row);
  return Typed.of(heap, NUMBER, results);
}

function areSame(call: Call): Typed {
  const [a, b] = [call.texts(0), call.texts(1)];
  const [plainA, plainB] = [comparableCells(a), comparableCells(b)];
  const { heap } = a;
  const truths = call.scope.doubles();
  // An é is the same letter whether it is stored as one character or as two.
  for (let row = 0; row < truths.length; row++)
    truths[row] = Number(
      sameText(a, b, row) || (sameText(plainA, plainB, row) && a.text(row).normalize() === b.text(row).normalize()),
    );
  return Typed.of(heap, BOOLEAN, truths);
}

export const concatenation: Operation = { uses: ['text'], gives: 'text', run: (call) => joined(call, 0) };

const cutting = { uses: ['text', 'value'], gives: 'text' } as const;
const concat = (help: string, name: string): FormulaFunction => ({
  ...concatenation,
  parameters: ['text', '…'],
  help,
  example: [`${name}("Ann", " ", "Lee")`, 'Ann Lee'],
});

export const textFunctions: Family = {
  LEN: {
    parameters: ['text'],
    help: 'How many characters the text has.',
    example: ['LEN("Zürich")', '6'],
    uses: ['text'],
    gives: 'value',
    run: (call) => measured(call, countCharacters),
  },
  LEFT: {
    ...cutting,
    parameters: ['text', 'count?'],
    help: 'The first character, or so many of the first.',
    example: ['LEFT("AB-001", 2)', 'AB'],
    run: (call) => part(call, 'left'),
  },
  RIGHT: {
    ...cutting,
    parameters: ['text', 'count?'],
    help: 'The last character, or so many of the last.',
    example: ['RIGHT("AB-001", 3)', '001'],
    run: (call) => part(call, 'right'),
  },
  MID: {
    ...cutting,
    parameters: ['text', 'start', 'count'],
    help: 'So many characters from a position on. The first position is 1.',
    example: ['MID("AB-001", 2, 3)', 'B-0'],
    run: (call) => part(call, 'middle'),
  },
  TRIM: {
    ...cutting,
    parameters: ['text'],
    help: 'The text without spaces at its ends, and with one space between words.',
    example: ['TRIM("  two   words ")', 'two words'],
    run: trimmed,
  },
  EXACT: {
    parameters: ['text', 'other'],
    help: 'TRUE if two texts are the same, in case and spaces too.',
    example: ['EXACT("Oslo", "OSLO")', 'FALSE'],
    uses: ['text'],
    gives: 'value',
    run: areSame,
  },
  CONCAT: concat('Joins texts, as & does.', 'CONCAT'),
  CONCATENATE: concat('The older name of CONCAT.', 'CONCATENATE'),
  TEXTJOIN: {
    parameters: ['separator', 'skip_empty', 'text', '…'],
    help: 'Joins texts with a separator between them. With TRUE, empty ones are left out.',
    example: ['TEXTJOIN("/", TRUE, "a", "", "b")', 'a/b'],
    uses: ['text', 'any', 'text'],
    gives: 'text',
    repeatsText: true,
    run(call) {
      const { heap, count } = call.scope;
      const separator = call.texts(0);
      return joined(call, 2, { separator, skipsEmpty: call.has(1) ? call.truths(1) : heap.flags(count).fill(1) });
    },
  },
  REPT: {
    ...cutting,
    parameters: ['text', 'times'],
    help: 'The text so many times over.',
    example: ['REPT("ab", 3)', 'ababab'],
    repeatsText: true,
    run: repeated,
  },
  CHAR: {
    parameters: ['number'],
    help: 'The character with a number from 1 to 255 in Windows-1252. CHAR(10) is a line break.',
    example: ['CHAR(65)', 'A'],
    uses: ['value'],
    gives: 'text',
    run: (call) => characters(call, (code) => (code > 255 ? undefined : decodeUtf8(Uint8Array.of(code)))),
  },
  UNICHAR: {
    parameters: ['number'],
    help: 'The character with a number in Unicode.',
    example: ['UNICHAR(8364)', '€'],
    uses: ['value'],
    gives: 'text',
    run: (call) =>
      characters(call, (code) => (code > 0x10ffff || code >> 11 === 0x1b ? undefined : String.fromCodePoint(code))),
  },
  UNICODE: {
    parameters: ['text'],
    help: "The Unicode number of the text's first character.",
    example: ['UNICODE("É")', '201'],
    uses: ['text'],
    gives: 'value',
    run: (call) =>
      measured(call, (bytes, start, end, row) => {
        if (start === end) return call.refuse(row, 0);
        return bytes[start] < 0x80 ? bytes[start] : codePointAt(bytes, start, characterLength(bytes, start));
      }),
  },
};
