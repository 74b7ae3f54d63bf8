import * as v from 'valibot';
import { columnTexts, countCodes } from '../decode/texts';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import type { Job } from '../job';
import { columnKeys, type Keys } from '../match/keys';
import { findPairs, pairKeys, type Pairing } from '../match/pairing';
import { patchCells, selectCells, stackColumns } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import type { Table } from '../table/table';
import { counted, listed, quoted } from '../words';
import { defineStep, fileNameOf, namesOf, op, pairsSchema, sourceSchema } from './step';

export const update = defineStep({
  schema: v.strictObject({
    op: op('update', 'Overwrite cells with those of the row in another file that has the same key.'),
    with: sourceSchema,
    on: pairsSchema,
    columns: pairsSchema,
    blanks: v.optional(
      described(v.picklist(['keep', 'overwrite']), 'Whether a blank new value keeps the old one, as is the default.'),
    ),
  }),

  describe: (step, nameOf) =>
    `Update ${namesOf(
      step.columns.map(({ left }) => left),
      nameOf,
    )} from ${fileNameOf(step.with)}`,

  run(left, step, context) {
    const right = context.tableOf(step.with);
    const on = findPairs(left, right, step.on);
    const pairing = pairKeys(left, right, on, context);
    const onLeft = countCodes(pairing.left, pairing.size).fill(0, 0, 1);
    const keyOf = (row: number): string => on.map(([, r]) => quoted(right.text(row, r).trim())).join(' + ');

    let result = left;
    let changedCells = 0;
    for (const [l, r] of findPairs(left, right, step.columns)) {
      const suppliers = supplyingRows(
        pairing,
        onLeft,
        columnKeys(right.columns[r], context),
        step.blanks === 'overwrite',
        (a, b) => {
          const values = `${quoted(right.text(a, r))} and ${quoted(right.text(b, r))}`;
          return `The key ${keyOf(a)} has two different values for ${quoted(right.nameOf(r))} in ${right.base.name}: ${values}. Remove one of them.`;
        },
      );
      const { codes } = columnTexts(stackColumns([left.columns[l], right.columns[r]]));
      const rows: number[] = [];
      for (let row = 0; row < left.rowCount; row++) {
        const from = suppliers[pairing.left[row]];
        if (from !== NO_ROW && codes[row] !== codes[left.rowCount + from]) rows.push(row);
      }
      const values = selectCells(
        right.columns[r],
        Int32Array.from(rows, (row) => suppliers[pairing.left[row]]),
      );
      result = patchCells(result, rows, new Map([[l, values]]));
      changedCells += rows.length;
    }
    context.notice({ message: `Changed ${counted(changedCells, 'cell')}.` });
    tellUnmatched(right, pairing, onLeft, keyOf, context);
    return result;
  },
});

/** For each key, the row that has its new value. */
function supplyingRows(
  { right, size }: Pairing,
  onLeft: Uint32Array,
  values: Keys,
  takesBlanks: boolean,
  conflict: (a: number, b: number) => string,
): Int32Array {
  const suppliers = new Int32Array(size).fill(NO_ROW);
  for (let row = 0; row < right.length; row++) {
    const key = right[row];
    if (onLeft[key] === 0 || (values.codes[row] === 0 && !takesBlanks)) continue;
    if (suppliers[key] === NO_ROW) suppliers[key] = row;
    else if (values.codes[suppliers[key]] !== values.codes[row])
      throw new RowsmithError('CONFLICTING_KEY', conflict(suppliers[key], row));
  }
  return suppliers;
}

function tellUnmatched(
  right: Table,
  pairing: Pairing,
  onLeft: Uint32Array,
  keyOf: (row: number) => string,
  job: Job,
): void {
  const examples: string[] = [];
  let count = 0;
  for (let row = 0; row < right.rowCount; row++)
    if (onLeft[pairing.right[row]] === 0 && ++count <= 3) examples.push(keyOf(row));
  if (count === 0) return;
  job.notice({
    message: `${counted(count, 'row')} of ${right.base.name} matched no key${count > 3 ? ', such as' : ':'} ${listed(examples)}.`,
  });
}
