import { provenDecimalMark } from '../decode/spelling';
import { columnValues, type Values } from '../decode/values';
import type { Job } from '../job';
import { madeColumn } from '../table/madeColumn';
import type { Column, Table } from '../table/table';
import { decimalText, toDecimal } from '../values/decimals';
import { CODE, countKinds, DATE, EMPTY, NUMBER } from '../values/kinds';
import type { DecimalMark } from '../values/numbers';
import { counted, quoted } from '../words';

/** A column's values for a calculation. `consequence` ends the notice on its cells that are not of that type. */
export function valuesOf(table: Table, index: number, type: 'number' | 'date', consequence: string, job: Job): Values {
  const values = columnValues(table.columns[index], job);
  const counts = countKinds(values.kinds);
  const others = table.rowCount - counts[EMPTY] - (type === 'date' ? counts[DATE] : counts[NUMBER] + counts[CODE]);
  if (others > 0) {
    const what = others === 1 ? `is not a ${type}` : `are not ${type}s`;
    job.notice({
      message: `${counted(others, 'cell')} of ${quoted(table.nameOf(index))} ${what} and ${consequence}.`,
      warning: true,
    });
  }
  return values;
}

/** New numbers are spelt like those that they come from, or else like the file's others. */
export function markFor(table: Table, inputs: readonly Values[] = []): DecimalMark {
  return inputs.find(({ scale }) => scale > 0)?.spelling.decimal ?? provenDecimalMark(table.base) ?? '.';
}

/** `plainOf` gives a plain number, or '' for an empty cell. */
export function numberColumn(name: string, count: number, plainOf: (row: number) => string, mark: DecimalMark): Column {
  return madeColumn(name, count, mark === '.' ? plainOf : (row) => plainOf(row).replace('.', mark), mark);
}

/** A double without an exponent. */
export function doubleText(value: number): string {
  const text = String(value);
  return !Number.isFinite(value) ? '' : text.includes('e') ? decimalText(toDecimal(text)) : text;
}

/** A quotient, without the noise in a double's last digits. */
export function roundedText(value: number): string {
  return doubleText(Number(value.toPrecision(15)));
}
