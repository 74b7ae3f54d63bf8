// What the formats that are not CSV share.
import type { Batch } from '../batch/batch';
import { byteCountOf, Cells, flaggedRows } from '../batch/cells';
import { plainCells, stringsOf } from '../batch/texts';
import { valuesOf } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import { typesOf } from '../table/columnTypes';
import type { Table } from '../table/table';
import { NUMBER, unguarded } from '../values/kinds';
import { isLongNumber } from '../values/numbers';
import { flagStartingWith, keepPlainDigits } from './exportedCells.loops';

/** The rows of a batch that may have extra cells. */
export function longRows(batch: Batch): number[] {
  const lists = batch.allExtraCells();
  return lists ? [...lists.starts.keys()].filter((row) => lists.ends[row] > lists.starts[row]) : [];
}

/** A column's texts for a format that has types, which needs no guard such as ="00417" to keep a code as text. */
export function exportedTexts(cells: Cells): Cells {
  const plain = plainCells(cells);
  const { heap, starts, ends } = plain;
  const mayBeGuarded = heap.flags(plain.count);
  flagStartingWith(heap, starts, ends, plain.count, 0x3d, mayBeGuarded);
  const rows = flaggedRows(heap, mayBeGuarded);
  return plain.patched(
    rows,
    Cells.ofTexts(
      heap,
      Array.from(rows, (row) => unguarded(plain.text(row))),
    ),
  );
}

/** The texts of each row, and then the extra ones of a long row. */
export function wholeRows(batch: Batch): string[][] {
  return rowsOfTexts(batch, plainCells);
}

function rowsOfTexts(batch: Batch, textsOf: (cells: Cells) => Cells): string[][] {
  const columns = batch.columns.map((_, index) => stringsOf(textsOf(batch.cells(index))));
  const rows = Array.from({ length: batch.count }, (_, row) => columns.map((texts) => texts[row]));
  for (const row of longRows(batch)) rows[row] = rows[row].concat(batch.extraTexts(row));
  return rows;
}

const countExtras = defineTask('countExtras', (input: Plan, from, to, context) => {
  let most = 0;
  context.forEachBatch(input, from, to, (batch) =>
    longRows(batch).forEach((row) => (most = Math.max(most, batch.extraTexts(row).length))),
  );
  return most;
});

export function extraName(position: number): string {
  return `Column ${position + 1}`;
}

/** The header, with a name for each place that a long row's extra cells take. */
export function* wholeHeader(run: Execution, { names, stage }: Table): Work<string[]> {
  const { results } = yield* run.runPass(countExtras, stage.plan, { reads: [stage], activity: 'Reading' });
  return Array.from({ length: names.length + Math.max(...results) }, (_, index) => names[index] ?? extraName(index));
}

export function* numberColumns(run: Execution, table: Table): Work<boolean[]> {
  return (yield* typesOf(run, table.columns, ['number'])).map((type) => type === 'number');
}

/**
 * For formats that have numbers: the plain digits of each cell of a number column that can be one without loss. The
 * others are empty: codes, long ids, and amounts with a currency or percent sign stay text.
 */
export function exportedNumbers(cells: Cells): Cells {
  const { heap, count } = cells;
  const numbers = valuesOf(cells);
  const plain = plainCells(cells);
  const digits = Cells.blank(heap, count);
  digits.starts.set(plain.starts);
  digits.ends.set(plain.ends);
  const isOpen = numbers.flagsOfKinds((kind) => kind === NUMBER);
  heap.reserve(byteCountOf(plain));
  cells.forEachFilledRun(({ spelling }, from, to) => {
    heap.top = keepPlainDigits(
      heap,
      digits.starts,
      digits.ends,
      from,
      to,
      spelling.decimal.charCodeAt(0),
      isOpen,
      heap.top,
    );
  });
  for (const row of flaggedRows(heap, isOpen)) {
    const text = isBareNumber(plain.text(row)) ? numbers.plain(row) : undefined;
    if (text && !isLongNumber(text)) digits.setText(row, text.replace(/^(-?)0+(?=\d)/, '$1'));
  }
  return digits;
}

/** Whether the text of a number says no more than its value: it has no unit, plus sign or brackets. */
export function isBareNumber(text: string): boolean {
  return !/[^\p{Pd}−\d.,'’\seE]/u.test(text.replace(/e\+/i, 'e'));
}
