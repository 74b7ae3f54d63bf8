import { ByteSet, forEachMatch } from '../../batch/byteSearch';
import { Cells } from '../../batch/cells';
import { copyShort } from '../../batch/heap';
import { byteCountOf, plainCells } from '../../batch/texts';
import type { Execution } from '../../execute/execution';
import { defineTask, type Plan } from '../../execute/plan';
import { runAsync } from '../../execute/work';
import { nameDispenser } from '../../table/columnNames';
import type { Table } from '../../table/table';
import { characterLength, encodeUtf8 } from '../../text/encoding/utf8';
import { exportedNumbers, extraName, longRows, numberColumns } from '../exportedCells';
import { Output, writtenPartitions, type Chunks } from '../output';

interface JsonRows {
  input: Plan;
  /** What comes before each column's value, and then after the last. */
  between: string[];
  isNumber: boolean[];
  /** Extra cells get keys. */
  hasKeys: boolean;
  /** The columns' names, which a key for an extra cell must not repeat. */
  names: string[];
}

const QUOTE = 0x22;
const NOT_PLAIN = new ByteSet((byte) => byte < 0x20 || byte === QUOTE || byte === 0x5c || byte >= 0x80);
const ESCAPES = Array.from({ length: 0x80 }, (_, byte) =>
  NOT_PLAIN.flags[byte] ? encodeUtf8(JSON.stringify(String.fromCharCode(byte)).slice(1, -1)) : undefined,
);

/** A column as JSON values, less the quotes that those in `isString` still need. */
function jsonValues(cells: Cells, isNumber: boolean): { values: Cells; isString: Uint8Array } {
  const { heap, count } = cells;
  const plain = plainCells(cells);
  const values = Cells.blank(heap, count);
  values.starts.set(plain.starts);
  values.ends.set(plain.ends);
  const isString = heap.flags(count).fill(1);
  forEachMatch(
    plain,
    0,
    count,
    NOT_PLAIN.finder(heap),
    1,
    (row) => escapeBytes(values, row) || values.setText(row, JSON.stringify(plain.text(row)).slice(1, -1)),
  );
  if (!isNumber) return { values, isString };
  const digits = exportedNumbers(cells);
  const none = Cells.ofTexts(heap, ['null']);
  for (let row = 0; row < count; row++) {
    const isEmpty = plain.starts[row] === plain.ends[row];
    if (!isEmpty && digits.starts[row] === digits.ends[row]) continue;
    values.starts[row] = isEmpty ? none.starts[0] : digits.starts[row];
    values.ends[row] = isEmpty ? none.ends[0] : digits.ends[row];
    isString[row] = 0;
  }
  return { values, isString };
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
    const columns = isNumber.map((is, index) => jsonValues(batch.cells(index), is));
    const extras = Cells.blank(heap, count);
    extras.starts.fill(0);
    extras.ends.fill(0);
    for (const row of longRows(batch)) {
      const freeName = nameDispenser(names);
      const keyOf = (i: number): string => (hasKeys ? `${JSON.stringify(freeName(extraName(names.length + i)))}:` : '');
      extras.setText(
        row,
        batch
          .extraTexts(row)
          .map((text, i) => `,${keyOf(i)}${JSON.stringify(text)}`)
          .join(''),
      );
    }
    const fixed = Cells.ofTexts(heap, between);
    const output = new Output(context.spareBuffer());
    output.reserve(
      count * byteCountOf(fixed) +
        byteCountOf(extras) +
        columns.reduce((sum, { values }) => sum + byteCountOf(values) + 2 * count, 0),
    );
    assemble(columns, fixed, extras, output);
    return { bytes: output.finish(context) };
  },
);

function assemble(
  columns: ReadonlyArray<{ values: Cells; isString: Uint8Array }>,
  fixed: Cells,
  extras: Cells,
  output: Output,
): void {
  const { view } = fixed.heap;
  const { view: target, bytes } = output;
  const { starts, ends } = fixed;
  const last = columns.length;
  let at = 0;
  for (let row = 0; row < extras.count; row++) {
    for (let i = 0; i < last; i++) {
      const { values, isString } = columns[i];
      copyShort(view, starts[i], ends[i], target, at);
      bytes[(at += ends[i] - starts[i])] = QUOTE;
      copyShort(view, values.starts[row], values.ends[row], target, (at += isString[row]));
      bytes[(at += values.ends[row] - values.starts[row])] = QUOTE;
      at += isString[row];
    }
    copyShort(view, extras.starts[row], extras.ends[row], target, at);
    copyShort(view, starts[last], ends[last], target, (at += extras.ends[row] - extras.starts[row]));
    at += ends[last] - starts[last];
  }
  output.length = at;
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
  const between = [
    ...keys.map((key, i) => (i === 0 ? opening : ',') + key),
    keys.length === 0 ? opening + closing : closing,
  ];
  const isNumber = hasKeys ? await runAsync(numberColumns(run, table)) : names.map(() => false);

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
