import * as v from 'valibot';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import type { Job } from '../job';
import { combineKeys, rowsByCode, sharedKeys, type Keys } from '../match/keys';
import { extrasKeys } from '../match/rowKeys';
import { findPairs } from '../match/pairing';
import { patchCells } from '../table/combine';
import { pickedColumn } from '../table/madeColumn';
import { NO_ROW } from '../table/rowMap';
import { renamed, type Table } from '../table/table';
import { comparable } from '../values/kinds';
import { grouped, listed, quoted } from '../words';
import { range } from '../arrays';
import { pairByName } from './concat';
import { defineStep, fileNameOf, op, pairsSchema, sourceSchema } from './step';

const CHANGE = 'Change';
const CHANGES = ['changed', 'removed', 'added'];
const OLD = ' (old)';
const NEW = ' (new)';

export const compare = defineStep({
  schema: v.strictObject({
    op: op('compare', 'List the rows that a newer file adds, removes or changes, whatever their order.'),
    with: sourceSchema,
    on: v.optional(
      described(pairsSchema, 'The key. Without one, whole rows are compared, and none counts as changed.'),
    ),
  }),

  describe: (step) => `Compare with ${fileNameOf(step.with)}`,

  run(older, step, context) {
    const newer = context.tableOf(step.with);
    const on = findPairs(older, newer, step.on ?? []);
    const pairs = sharedColumns(older, newer, on, context);
    const keys = pairs.map(([o, n]) => sharedKeys(older.columns[o], newer.columns[n], context));
    const total = older.rowCount + newer.rowCount;

    // Equal rows pair up first, so that a repeated key does not make up changes.
    const partners = new Int32Array(total).fill(NO_ROW);
    pairUp(combineKeys([...keys, ...extrasKeys([older, newer])], total), older.rowCount, partners);
    const differing = range(total).filter((row) => partners[row] === NO_ROW);
    if (on.length > 0) pairUp(combineKeys(keys.slice(0, on.length), total), older.rowCount, partners);

    const shown = differing.filter((row) => row < older.rowCount || partners[row] === NO_ROW);
    const changes = shown.map((row) => (partners[row] !== NO_ROW ? 0 : row < older.rowCount ? 1 : 2));
    const [changed, removed, added] = CHANGES.map((_, change) => changes.filter((one) => one === change).length);
    const same = grouped(older.rowCount - changed - removed);
    context.notice({
      message: `${grouped(added)} added, ${grouped(removed)} removed, ${grouped(changed)} changed, ${same} the same.`,
    });

    const before = older.selectRows(shown.map((row) => (row < older.rowCount ? row : NO_ROW)));
    const newRows = shown
      .map((row) => (row >= older.rowCount ? row : partners[row]))
      .map((row) => (row === NO_ROW ? row : row - older.rowCount));
    const after = newer.selectRows(newRows);
    const additions = newer.selectRows(newRows.subarray(changed + removed));
    const either = patchCells(
      before,
      range(added, changed + removed),
      new Map(pairs.map(([o, n]) => [o, additions.columns[n]])),
    );
    const groups = pairs.map(([o, n], i) => {
      const { codes } = keys[i];
      const name = older.nameOf(o);
      if (!shown.some((row) => partners[row] !== NO_ROW && codes[row] !== codes[partners[row]]))
        return [renamed(either.columns[o], name)];
      return [renamed(before.columns[o], name + OLD), renamed(after.columns[n], name + NEW)];
    });
    // What changed comes right after the key, where it is in sight.
    const columns = [
      ...groups.slice(0, on.length),
      ...groups.slice(on.length).sort((a, b) => b.length - a.length),
    ].flat();
    const partnersOfRows = [...before.partners, after.origin, ...after.partners];
    return before.with({
      columns: [pickedColumn(CHANGE, CHANGES, changes), ...columns],
      partners: partnersOfRows,
      asides: 'none',
    });
  },
});

/** The key's columns, then the others that both tables have. */
function sharedColumns(older: Table, newer: Table, on: Array<[number, number]>, job: Job): Array<[number, number]> {
  const byName = older.hasHeader && newer.hasHeader;
  const twins = byName
    ? pairByName(older.names, newer)
    : older.columns.map((_, index) => (index < newer.columns.length ? index : -1));
  const others = twins
    .map((n, o): [number, number] => [o, n])
    .filter(([o, n]) => n >= 0 && !on.some((key) => key[0] === o || key[1] === n));
  const pairs = [...on, ...others];
  if (pairs.length === 0) {
    throw new RowsmithError(
      'COLUMN_NOT_FOUND',
      `${older.base.name} and ${newer.base.name} have no column name in common, so there is nothing to compare.`,
    );
  }
  [older, newer].forEach((table, side) => {
    const alone = table.names.filter((_, index) => !pairs.some((pair) => pair[side] === index));
    if (alone.length === 0) return;
    job.notice({
      message: `Only ${table.base.name} has the ${alone.length === 1 ? 'column' : 'columns'} ${listed(alone.map(quoted))}; not compared.`,
      warning: true,
    });
  });
  return pairs;
}

/** Pairs the rows of both sides that have one code and no partner yet, in order. */
function pairUp(keys: Keys, firstNew: number, partners: Int32Array): void {
  const { starts, rows } = rowsByCode(keys);
  for (let code = 0; code < keys.size; code++) {
    const end = starts[code + 1];
    let n = starts[code];
    for (let o = n; o < end && rows[o] < firstNew; o++) {
      while (n < end && (rows[n] < firstNew || partners[rows[n]] !== NO_ROW)) n++;
      if (n === end || partners[rows[o]] !== NO_ROW) continue;
      partners[rows[o]] = rows[n];
      partners[rows[n]] = rows[o];
    }
  }
}

export type ChangeMark = 'added' | 'removed' | 'old' | 'new';

/** How to mark the cells of a comparison. It goes by the content, so that a saved one is marked too. */
export function changeMarks(table: Table): ((row: number, column: number) => ChangeMark | undefined) | undefined {
  const { names } = table;
  const changeColumn = names.indexOf(CHANGE);
  if (changeColumn < 0 || table.rowCount === 0 || !CHANGES.includes(table.text(0, changeColumn))) return undefined;
  const twins = names.map((name) => {
    const stem = name.slice(0, -OLD.length);
    return name.endsWith(OLD) ? names.indexOf(stem + NEW) : name.endsWith(NEW) ? names.indexOf(stem + OLD) : -1;
  });
  return (row, column) => {
    const change = table.text(row, changeColumn);
    if (change === 'added' || change === 'removed') return change;
    const twin = twins[column] ?? -1;
    if (twin < 0 || comparable(table.text(row, column)) === comparable(table.text(row, twin))) return undefined;
    return names[column].endsWith(OLD) ? 'old' : 'new';
  };
}
