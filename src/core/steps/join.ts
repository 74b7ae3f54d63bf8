import * as v from 'valibot';
import { flagged, range } from '../arrays';
import { countCodes } from '../decode/texts';
import { RowsmithError } from '../errors';
import { described, wholeNumber } from '../format/options';
import type { Job } from '../job';
import { checkSize } from '../limits';
import { joinedRows, joinKinds, mostJoinedRows, type JoinKind } from '../match/joinSize';
import { rowsByCode } from '../match/keys';
import { countMatches, findPairs, pairKeys, type MatchCounts, type Pairing } from '../match/pairing';
import { nameDispenser, patchCells, placeBeside } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import { renamed, type Table } from '../table/table';
import { counted, grouped } from '../words';
import { defineStep, fileNameOf, namesOf, op, pairsSchema, sourceSchema } from './step';

export const join = defineStep({
  schema: v.strictObject({
    op: op('join', "Add another file's columns to the rows that have the same key."),
    with: sourceSchema,
    on: pairsSchema,
    keep: v.optional(described(v.picklist(joinKinds), 'Which rows to keep. The default is inner.')),
    maxRows: v.optional(described(wholeNumber, 'Allows a join that multiplies the rows, up to this many.')),
  }),

  describe: (step, nameOf) =>
    `Join with ${fileNameOf(step.with)} on ${namesOf(
      step.on.map(({ left }) => left),
      nameOf,
    )}`,

  run(left, { keep = 'inner', ...step }, context) {
    const right = context.tableOf(step.with);
    const on = findPairs(left, right, step.on);
    const pairing = pairKeys(left, right, on, context);
    if (keep === 'matched' || keep === 'unmatched')
      return left.selectRows(rowsWithPartner(pairing, keep === 'matched'));

    const counts = countMatches(pairing);
    const total = joinedRows(counts, keep);
    if (total > (step.maxRows ?? mostJoinedRows(left.rowCount, right.rowCount))) {
      throw new RowsmithError(
        'LIMIT_EXCEEDED',
        `This join would make ${grouped(total)} rows from ${grouped(left.rowCount)} and ${grouped(right.rowCount)}, because keys repeat ` +
          'in both files. Add a key column or remove duplicates first; if it is meant, set "maxRows" in a recipe.',
      );
    }
    checkSize('The join', total, 'rows');
    tellCounts(left, right, counts, keep, context);

    const { leftRows, rightRows, leftCount } = pairRows(pairing, keep, total);
    const rightOnly = right.selectRows(rightRows.subarray(leftCount));
    const keysFromRight = new Map(on.map(([l, r]) => [l, rightOnly.columns[r]]));
    const keyed = patchCells(
      leftRows ? left.selectRows(leftRows) : left,
      range(total - leftCount, leftCount),
      keysFromRight,
    );
    const freeName = nameDispenser(left.hasHeader ? left.names : []);
    const added = right.columns
      .filter((_, index) => !on.some(([, r]) => r === index))
      .map((column) => (column.name === undefined ? column : renamed(column, freeName(column.name))));
    return placeBeside(keyed, right.withColumns(added).selectRows(rightRows));
  },
});

function rowsWithPartner({ left, right, size }: Pairing, wanted: boolean): Int32Array {
  const onRight = countCodes(right, size).fill(0, 0, 1);
  const flags = new Uint8Array(left.length);
  for (let row = 0; row < left.length; row++) flags[row] = Number(onRight[left[row]] > 0 === wanted);
  return flagged(flags);
}

/** The first `leftCount` rows have a left row. `leftRows` is undefined if they are simply all of them, in order. */
function pairRows(
  { left, right, size }: Pairing,
  keep: JoinKind,
  total: number,
): { leftRows?: Int32Array; rightRows: Int32Array; leftCount: number } {
  const { starts, rows } = rowsByCode({ codes: right, size });
  const keepsUnmatched = keep === 'left' || keep === 'full';
  const rightRows = new Int32Array(total);
  let leftRows: Int32Array | undefined;
  let next = 0;
  for (let row = 0; row < left.length; row++) {
    const code = left[row];
    const first = next;
    for (let at = starts[code]; code !== 0 && at < starts[code + 1]; at++) rightRows[next++] = rows[at];
    if (next === first && keepsUnmatched) rightRows[next++] = NO_ROW;
    if (next !== row + 1) leftRows ??= range(total);
    if (leftRows) for (let at = first; at < next; at++) leftRows[at] = row;
  }
  const leftCount = next;
  if (leftCount === total) return { leftRows, rightRows, leftCount };
  const onLeft = countCodes(left, size).fill(0, 0, 1);
  for (let row = 0; row < right.length; row++) if (onLeft[right[row]] === 0) rightRows[next++] = row;
  return { leftRows: (leftRows ?? range(total)).fill(NO_ROW, leftCount), rightRows, leftCount };
}

function tellCounts(left: Table, right: Table, counts: MatchCounts, keep: JoinKind, job: Job): void {
  const tell = (count: number, table: Table, isKept: boolean): void => {
    if (count > 0)
      job.notice({
        message: `${counted(count, 'row')} of ${table.base.name} had no match${isKept ? '' : ' and got left out'}.`,
      });
  };
  tell(counts.leftUnmatched, left, keep === 'left' || keep === 'full');
  tell(counts.rightUnmatched, right, keep === 'right' || keep === 'full');
  const extra = counts.pairs - counts.leftMatched;
  if (extra > 0) job.notice({ message: `Keys that repeat in ${right.base.name} added ${counted(extra, 'row')}.` });
}
