// A row's key is a string of bytes that is the same for rows that compare as equal. Each part is a text followed by
// END, or a tag and a value. Tags are no part of any text, so a key can be taken apart in only one way.
import { comparable, EMPTY, KIND_OF, NUMBER, type ColumnType, type ValueType } from '../values/kinds';
import type { Batch } from './batch';
import { byteCountOf, Cells, flaggedRows } from './cells';
import { copyShort } from './heap';
import { joinCells, sharedPart, type Part } from './joinCells';
import { DETAIL, END, writeKeyValues, writeLongKeys } from './keys.loops';
import { nextWithByte } from './lists.loops';
import { inSmallLetters } from './smallLetters';
import { comparableCells, PAST_ASCII } from './texts';
import { filledValueFlags, valuesAs, type Values } from './values';

interface KeyColumn {
  column: number;
  /** Cells of this type compare by value, and all others as text. */
  type: ColumnType;
  /** The key's `ignoreCase` is not for this column. */
  keepsCase?: boolean;
}

export interface Key {
  columns: KeyColumn[];
  /** The extra cells of long rows count too, so that whole rows compare whole. */
  hasExtras?: boolean;
  ignoreCase?: boolean;
}

/** The key of each row, and then any `ending`. Without any columns, all rows are equal. */
export function keyCells(batch: Batch, { columns, hasExtras, ignoreCase = false }: Key, ending?: Cells): Cells {
  const isAlone = columns.length === 1 && !hasExtras && !ending;
  const end = isAlone ? undefined : sharedPart(batch.heap, Uint8Array.of(END));
  const parts = columns.map(({ column, type, keepsCase }) => {
    const [cells, foldsCase] = [batch.cells(column), ignoreCase && !keepsCase];
    return type === 'text' ? textPart(cells, foldsCase) : valuePart(cells, type, foldsCase, end);
  });
  if (!end) return parts[0];
  const extras = hasExtras ? batch.allExtraCells() : undefined;
  const ended = parts.flatMap((part, i) => (columns[i].type === 'text' ? [part, end] : [part]));
  if (extras) ended.push(textPart(extrasPart(batch, extras), ignoreCase));
  return joinCells(batch.heap, batch.count, ending ? [...ended, ending] : ended);
}

/** Empties the keys that have an empty part or a stand-in for a value, which in a join match nothing. */
export function wholeKeyCells(batch: Batch, key: Key): Cells {
  const keys = keyCells(batch, key);
  for (const { column, type } of key.columns) {
    if (type === 'text' && key.columns.length === 1) continue;
    const isFilled = filledValueFlags(batch.cells(column), type);
    for (let row = nextWithByte(batch.heap, isFilled, 0, 0, keys.count); row < keys.count; row++)
      if (isFilled[row] === 0) keys.ends[row] = keys.starts[row];
  }
  return keys;
}

/** A cell that is no value gives its text, and then any `end`. */
function valuePart(cells: Cells, type: ValueType, ignoreCase: boolean, end: Part | undefined): Cells {
  const { heap, count } = cells;
  const values = valuesAs(cells, type);
  const kind = KIND_OF[type];
  const part = Cells.blank(heap, count);
  writeKeyValues(
    heap,
    values.kinds,
    values.values,
    count,
    kind,
    heap.take(9 * count),
    end?.starts[0] ?? 0,
    end?.ends[0] ?? 0,
    part.starts,
    part.ends,
  );
  if (values.hasLongNumbers && kind === NUMBER) addLongDigits(values, part);
  const details = type === 'number' ? values.units : values.nanos;
  if (details) addDetails(details, part);
  if (values.kindCounts[kind] + values.kindCounts[EMPTY] === count) return part;
  const others = flaggedRows(
    heap,
    values.flagsOfKinds((one) => one !== kind && one !== EMPTY),
  );
  const texts = textPart(cells.select(others), ignoreCase);
  return part.patched(others, end ? joinCells(heap, others.length, [texts, end]) : texts);
}

function textPart(cells: Cells, ignoreCase: boolean): Cells {
  return ignoreCase ? inSmallLetters(comparableCells(cells)) : comparableCells(cells);
}

/** Puts a number's unit or a date's nanoseconds before its value. */
function addDetails(details: Int32Array, part: Cells): void {
  const { heap, starts, ends } = part;
  let at = heap.take(byteCountOf(part) + 5 * part.count);
  const { view } = heap;
  for (let row = 0; row < details.length; row++) {
    if (details[row] === 0) continue;
    view.setUint8(at, DETAIL);
    view.setInt32(at + 1, details[row], true);
    copyShort(view, starts[row], ends[row], view, at + 5);
    ends[row] += at + 5 - starts[row];
    starts[row] = at;
    at = ends[row];
  }
}

function addLongDigits(values: Values, part: Cells): void {
  const { heap } = part;
  const rows = values.longRows((kind) => kind === NUMBER);
  const texts = values.cells.select(rows);
  for (const i of PAST_ASCII.rowsIn(texts)) texts.setText(i, values.plain(rows[i]));
  heap.reserve(byteCountOf(texts) + 10 * rows.length);
  heap.top = writeLongKeys(
    heap,
    texts.starts,
    texts.ends,
    rows,
    rows.length,
    values.values,
    heap.top,
    part.starts,
    part.ends,
  );
}

function extrasPart(batch: Batch, lists: Cells): Cells {
  const texts = Array.from(lists.starts, (start, row) => {
    const extras = start === lists.ends[row] ? [] : batch.extraTexts(row);
    return extras.length === 0 ? '' : JSON.stringify(extras.map(comparable));
  });
  return Cells.ofTexts(batch.heap, texts);
}
