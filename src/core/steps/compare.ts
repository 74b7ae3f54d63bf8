import * as v from 'valibot';
import { Cells, differingFlags } from '../batch/cells';
import { keyCells } from '../batch/keys';
import { RowsmithError } from '../errors';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import { unpairedRows } from '../operators/equalRows';
import { joinStages } from '../operators/join/joinStages';
import { findPairs, pairedKeys } from '../operators/join/keyPairs';
import { rowsLacking, sideFlags } from '../operators/join/pairRows';
import { defineMap } from '../operators/mapRows';
import { flagged, rowsInSet } from '../operators/rowSet';
import { pairByName } from '../table/columnNames';
import { pairsSchema } from '../table/columnSchema';
import type { TableTexts } from '../table/rowReader';
import { changedColumn, madeColumn, renamed, type Column, type NewColumn, type Table } from '../table/table';
import { described } from '../text/options';
import { comparable, type ColumnType } from '../values/kinds';
import { grouped, listed, quoted } from '../wording';
import { defineStep, fileNameOf, op, sourceSchema } from './step';

const CHANGE = 'Change';
const CHANGES = ['changed', 'removed', 'added'];
const OLD = ' (old)';
const NEW = ' (new)';

/** Where a joined row has the old and the new cell of one column. */
interface Twins {
  old: number;
  new: number;
  type: ColumnType;
}

const findChangedColumns = defineTask(
  'findChangedColumns',
  ({ input, twins }: { input: Plan; twins: Twins[] }, from, to, context) => {
    const changed = new Set<number>();
    context.forEachBatch(input, from, to, (batch) => {
      const withOld = flagged(batch, sideFlags(batch, 'left'));
      const paired = flagged(withOld, sideFlags(withOld, 'right'));
      twins.forEach(({ old, new: newer, type }, i) => {
        const [before, after] = [old, newer].map((column) => keyCells(paired, { columns: [{ column, type }] }));
        if (differingFlags(before, after).includes(1)) changed.add(i);
      });
    });
    return [...changed];
  },
);

const layOutChanges = defineMap(
  'compare',
  (batch, { origin, twins }: { origin: number; twins: Array<Twins & { showsBoth: boolean }> }) => {
    const { heap, count } = batch;
    const kinds = heap.ints(count).fill(CHANGES.indexOf('changed'));
    const added = rowsLacking(batch, 'left');
    for (const row of rowsLacking(batch, 'right')) kinds[row] = CHANGES.indexOf('removed');
    for (const row of added) kinds[row] = CHANGES.indexOf('added');
    const columns = twins.flatMap(({ old, new: newer, showsBoth }) =>
      showsBoth
        ? [batch.columns[old], batch.columns[newer]]
        : [batch.cells(old).patched(added, batch.cells(newer).select(added))],
    );
    return batch.with({ columns: [Cells.ofTexts(heap, CHANGES, origin).select(kinds), ...columns] });
  },
);

export const compare = defineStep({
  schema: v.strictObject({
    op: op('compare', 'List the rows that a newer file adds, removes or changes, whatever their order.'),
    with: sourceSchema,
    on: v.optional(
      described(pairsSchema, 'The key. Without one, whole rows are compared, and none counts as changed.'),
    ),
  }),

  describe: (step) => `Compare with ${fileNameOf(step.with)}`,

  *apply(run, older, step, [newer]) {
    const on = findPairs(older, newer, step.on ?? []);
    const pairs = sharedColumns(older, newer, on, run);
    const keys = yield* pairedKeys(run, older, newer, pairs, false);

    // Equal rows pair up first, so that a repeated key does not make up changes.
    const sets = yield* unpairedRows(
      run,
      [older.stage, newer.stage],
      [
        { ...keys[0], hasExtras: true },
        { ...keys[1], hasExtras: true },
      ],
    );
    // Without a key no rows may pair up, and whole rows that are left over cannot.
    const [leftKey, rightKey] = keys.map((key) =>
      on.length > 0 ? { columns: key.columns.slice(0, on.length) } : { ...key, hasExtras: true },
    );
    const leftWidth = older.columns.length;
    const spec = {
      leftKey,
      rightKey,
      leftWidth,
      rightColumns: pairs.map(([, n]) => n),
      keep: 'full' as const,
      pairsInTurn: true,
      marksSides: true,
    };
    const joined = yield* joinStages(run, rowsInSet(older.stage, sets[0]), rowsInSet(newer.stage, sets[1]), spec);
    const { pairs: changed, leftUnmatched: removed, rightUnmatched: added } = joined.counts();
    const same = grouped(older.stage.rowCount! - changed - removed);
    run.notice({
      message: `${grouped(added)} added, ${grouped(removed)} removed, ${grouped(changed)} changed, ${same} the same.`,
    });

    const twins = keys[0].columns.map(({ column, type }, i) => ({ old: column, new: leftWidth + i, type }));
    const { results } = yield* run.runPass(
      findChangedColumns,
      { input: joined.stage.plan, twins },
      { reads: [joined.stage], activity: 'Comparing rows' },
    );
    const hasChanged = new Set(results.flat());
    // What changed comes right after the key, where it is in sight.
    const others = [...pairs.keys()]
      .slice(on.length)
      .sort((a, b) => Number(hasChanged.has(b)) - Number(hasChanged.has(a)));
    const shown = [...on.keys(), ...others];
    const change = madeColumn(CHANGE);
    const columns = shown.flatMap((i): Array<Column | NewColumn> => {
      const [before, after, name] = [older.columns[pairs[i][0]], newer.columns[pairs[i][1]], older.nameOf(pairs[i][0])];
      return hasChanged.has(i)
        ? [renamed(before, name + OLD), renamed(after, name + NEW)]
        : [renamed(changedColumn(before, [after]), name)];
    });
    const layout = { origin: change.origin, twins: shown.map((i) => ({ ...twins[i], showsBoth: hasChanged.has(i) })) };
    return older
      .withStage(layOutChanges(joined.stage, layout, { keepsRows: true }), [change, ...columns], [newer])
      .reshaped();
  },
});

/** The key's columns, then the others that both tables have. */
function sharedColumns(
  older: Table,
  newer: Table,
  on: Array<[number, number]>,
  run: Execution,
): Array<[number, number]> {
  const byName = older.hasHeader && newer.hasHeader;
  const twins = byName
    ? pairByName(older.names, newer.names)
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
    run.notice({
      message: `Only ${table.base.name} has the ${alone.length === 1 ? 'column' : 'columns'} ${listed(alone.map(quoted))}; not compared.`,
      warning: true,
    });
  });
  return pairs;
}

export type ChangeMark = 'added' | 'removed' | 'old' | 'new';

/** How to mark the cells of a comparison. It goes by the content, so that a saved one is marked too. */
export function changeMarks(
  names: readonly string[],
  table: TableTexts,
): ((row: number, column: number) => ChangeMark | undefined) | undefined {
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
