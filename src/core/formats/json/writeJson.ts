import { ByteSet } from '../../batch/byteSearch';
import { Cells, emptyFlags, flaggedRows } from '../../batch/cells';
import { joinCells, sharedPart } from '../../batch/joinCells';
import { plainCells } from '../../batch/texts';
import type { Execution } from '../../execute/execution';
import { defineTask, type Plan } from '../../execute/plan';
import { runAsync } from '../../execute/work';
import { nameDispenser } from '../../table/columnNames';
import type { Table } from '../../table/table';
import { encodeUtf8 } from '../../text/encoding/utf8';
import { characterLength } from '../../text/encoding/utf8.loops';
import { unguarded } from '../../values/kinds';
import { exportedNumbers, extraName, longRows, numberColumns } from '../exportedCells';
import { Output, writtenPartitions, type Chunks } from '../output';

interface JsonRows {
  input: Plan;
  /** What comes before each column's value, then after the last, and then after any extra cells. */
  between: string[];
  isNumber: boolean[];
  /** Extra cells get keys. */
  hasKeys: boolean;
  /** The columns' names, which a key for an extra cell must not repeat. */
  names: string[];
}

const QUOTE = 0x22;
const EQUALS = 0x3d;
const NOT_PLAIN = new ByteSet((byte) => byte < 0x20 || byte === QUOTE || byte === 0x5c || byte >= 0x80);
const ESCAPES = Array.from({ length: 0x80 }, (_, byte) =>
  NOT_PLAIN.flags[byte] ? encodeUtf8(JSON.stringify(String.fromCharCode(byte)).slice(1, -1)) : undefined,
);

/** Cells as the insides of JSON strings. `dropsGuards` turns ="00417" into 00417. */
function escapedCells(cells: Cells, dropsGuards: boolean): Cells {
  const { heap, count } = cells;
  const plain = plainCells(cells);
  const values = Cells.blank(heap, count);
  values.starts.set(plain.starts);
  values.ends.set(plain.ends);
  for (const row of NOT_PLAIN.rowsIn(plain)) {
    const mayBeGuarded = dropsGuards && heap.bytes[plain.starts[row]] === EQUALS;
    if (!mayBeGuarded && escapeBytes(values, row)) continue;
    values.setText(row, JSON.stringify(mayBeGuarded ? unguarded(plain.text(row)) : plain.text(row)).slice(1, -1));
  }
  return values;
}

/** The cells of a number column as numbers, as null where they are empty, and otherwise as strings. */
function jsonNumbers(cells: Cells): Cells {
  const { heap } = cells;
  const digits = exportedNumbers(cells);
  const rows = flaggedRows(heap, emptyFlags(digits));
  if (rows.length === 0) return digits;
  const texts = escapedCells(cells.select(rows), true);
  const quote = sharedPart(heap, Uint8Array.of(QUOTE));
  const others = joinCells(heap, rows.length, [quote, texts, quote]);
  const none = sharedPart(heap, encodeUtf8('null'));
  for (let i = 0; i < rows.length; i++) {
    if (texts.ends[i] > texts.starts[i]) continue;
    others.starts[i] = none.starts[0];
    others.ends[i] = none.ends[0];
  }
  return digits.patched(rows, others);
}

/** Returns false for a cell that is not valid UTF-8. */
function escapeBytes({ heap, starts, ends }: Cells, row: number): boolean {
  const end = ends[row];
  heap.reserve(6 * (end - starts[row]));
  const { bytes } = heap;
  const { flags } = NOT_PLAIN;
  let next = heap.top;
  for (let at = starts[row]; at < end;) {
    const byte = bytes[at];
    if (flags[byte] === 0) {
      bytes[next++] = bytes[at++];
    } else if (byte < 0x80) {
      for (const escaped of ESCAPES[bytes[at++]]!) bytes[next++] = escaped;
    } else {
      const length = characterLength(bytes, at);
      if (length === 0 || at + length > end) return false;
      for (let i = 0; i < length; i++) bytes[next++] = bytes[at++];
    }
  }
  starts[row] = heap.top;
  ends[row] = heap.top = next;
  return true;
}

const writeJsonRows = defineTask(
  'writeJson',
  ({ input, between, isNumber, hasKeys, names }: JsonRows, partition, _, context) => {
    const batch = context.read(input, partition);
    const { heap, count } = batch;
    const parts = isNumber.flatMap((is, index) => [
      sharedPart(heap, encodeUtf8(between[index])),
      is ? jsonNumbers(batch.cells(index)) : escapedCells(batch.cells(index), hasKeys),
    ]);
    const long = longRows(batch);
    const [afterValues, closing] = between.slice(-2).map((text) => sharedPart(heap, encodeUtf8(text)));
    const extras = Cells.ofTexts(
      heap,
      long.map((row) => extraValues(batch.extraTexts(row), hasKeys ? names : undefined)),
    );
    const { starts, ends } = joinCells(heap, count, [
      ...parts,
      afterValues,
      Cells.absent(heap, count).patched(Int32Array.from(long), extras),
      closing,
    ]);
    const output = new Output(context.spareBuffer());
    if (count > 0) output.copy(heap, starts[0], ends[count - 1]);
    return { bytes: output.finish(context) };
  },
);

/** With `names`, each gets a key that is none of them. */
function extraValues(texts: readonly string[], names: string[] | undefined): string {
  const freeName = nameDispenser(names ?? []);
  const keyOf = (i: number): string => (names ? `${JSON.stringify(freeName(extraName(names.length + i)))}:` : '');
  return texts.map((text, i) => `,${keyOf(i)}${JSON.stringify(text)}`).join('');
}

/**
 * - jsonl: one object for each row, on a line of its own. Keys keep the columns' order, and a repeated name gets _2.
 * - json: an array of those objects.
 * - rows: an array of arrays of strings, after the header if it is wanted.
 */
export async function* writeJson(
  run: Execution,
  table: Table,
  to: 'json' | 'jsonl' | 'rows',
  withHeader: boolean,
): Chunks {
  const { names } = table;
  const hasKeys = to !== 'rows';
  const freeName = nameDispenser(names);
  const seen = new Set<string>();
  const keys = names.map((name) =>
    hasKeys ? `${JSON.stringify(seen.has(name) ? freeName(name) : (seen.add(name), name))}:` : '',
  );
  const [opening, closing] = { jsonl: ['{', '}\n'], json: [',\n  {', '}'], rows: [',\n  [', ']'] }[to];
  const isNumber = hasKeys ? await runAsync(numberColumns(run, table)) : names.map(() => false);
  const quoteOf = (index: number): string => (isNumber[index] === false ? '"' : '');
  const between = [
    ...keys.map((key, i) => quoteOf(i - 1) + (i === 0 ? opening : ',') + key + quoteOf(i)),
    keys.length === 0 ? opening : quoteOf(keys.length - 1),
    closing,
  ];

  let isFirst = to !== 'jsonl';
  if (isFirst) yield encodeUtf8('[');
  if (to === 'rows' && withHeader) {
    yield encodeUtf8(`\n  ${JSON.stringify(names)}`);
    isFirst = false;
  }
  for await (const { bytes } of writtenPartitions(
    run,
    writeJsonRows,
    { input: table.plan, between, isNumber, hasKeys, names },
    { reads: [table.stage] },
  )) {
    if (bytes.length === 0) continue;
    // The first item has no comma before it.
    yield bytes.subarray(Number(isFirst));
    isFirst = false;
  }
  if (to !== 'jsonl') yield encodeUtf8(isFirst ? ']\n' : '\n]\n');
}
