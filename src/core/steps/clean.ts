import * as v from 'valibot';
import type { Cells } from '../batch/cells';
import { emptyRows, fillDownChanges, textChanges, trimChanges, type CellChanges } from '../batch/changeCells';
import { newOrigins } from '../batch/origins';
import { filledFlags } from '../batch/texts';
import { candidateRows } from '../batch/textSearch';
import { RowsmithError } from '../errors';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import { Counters, type Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import type { Notice } from '../notice';
import { defineMap } from '../operators/mapRows';
import { fillDownInGroups } from '../operators/scan/fillDownInGroups';
import { columnSchema, columnsSchema } from '../table/columnSchema';
import { findColumns } from '../table/findColumn';
import { changedColumn, type Column, type NewColumn, type Table } from '../table/table';
import { described } from '../text/options';
import { literalPattern, literalReplacement, textToSearchFor, toPattern } from '../text/pattern';
import { counted, quoted } from '../wording';
import { groupKey } from './groupKey';
import { defineStep, ignoringCase, namesOf, op } from './step';

const schema = v.strictObject({
  op: op('clean', 'Change the text of cells. Those that stay the same keep their bytes.'),
  columns: v.optional(described(columnsSchema, 'The default is all of them.')),
  action: v.picklist(['trim', 'upper', 'lower', 'title', 'fill', 'fillDown', 'replace']),
  value: v.optional(described(v.string(), 'What fill puts in empty cells, or replace in place of each find.')),
  find: v.optional(v.pipe(v.string(), v.minLength(1))),
  regex: v.optional(described(v.boolean(), 'find is a regular expression, and value may use $1.')),
  ignoreCase: v.optional(v.boolean()),
  by: v.optional(described(v.array(columnSchema), 'fillDown looks only at rows that are equal in these columns.')),
});

type Clean = v.InferOutput<typeof schema>;

interface Cleaning {
  step: Clean;
  positions: number[];
  /** For each of those columns, the origin of its new cells. */
  origins: number[];
}

/** For each partition and column, the last filled cell above it. */
type TextsAbove = Array<Array<string | undefined>>;

const cleanCells = defineMap('clean', (batch, params: Cleaning & { above?: TextsAbove }, { partition, report }) => {
  const columns = [...batch.columns];
  let changed = 0;
  params.positions.forEach((position, i) => {
    const { rows, cells } = changesOf(
      batch.cells(position),
      params.step,
      params.origins[i],
      params.above?.[partition][i],
    );
    if (rows.length > 0) columns[position] = batch.cells(position).patched(rows, cells);
    changed += rows.length;
  });
  report([changed]);
  return batch.with({ columns });
});

export const clean = defineStep({
  schema,

  describe({ columns, action, value = '', find = '', regex, ignoreCase, by = [] }, nameOf) {
    const names = columns && namesOf(columns, nameOf);
    const where = names ? ` in ${names}` : '';
    const groups = by.length > 0 ? `, within each ${namesOf(by, nameOf)}` : '';
    const found = `${regex ? 'the pattern ' : ''}${quoted(find)}`;
    return {
      trim: `Trim spaces${where}`,
      upper: `Change ${names ?? 'all text'} to upper case`,
      lower: `Change ${names ?? 'all text'} to lower case`,
      title: `Change ${names ?? 'all text'} to title case`,
      fill: `Fill empty cells${where} with ${quoted(value)}`,
      fillDown: `Fill empty cells${where} from above${groups}`,
      replace: `${value === '' ? `Remove ${found}` : `Replace ${found} with ${quoted(value)}`}${where}${ignoringCase(ignoreCase)}`,
    }[action];
  },

  *apply(run, table, step) {
    const positions = [...new Set(findColumns(table, step.columns))];
    checkFields(step);
    const origins = positions.map(() => newOrigins());
    const stage = yield* (step.by?.length ? filledInGroups : cleaned)(run, table, { step, positions, origins });
    const columns: Array<Column | NewColumn> = [...table.columns];
    positions.forEach((position, i) => (columns[position] = changedColumn(table.columns[position], [], origins[i])));
    return table.withStage(stage, columns);
  },
});

const changedNotice = (count: number): Notice => ({ message: `Changed ${counted(count, 'cell')}.` });

function* cleaned(run: Execution, table: Table, cleaning: Cleaning): Work<Stage> {
  const { step, positions } = cleaning;
  const above = step.action === 'fillDown' ? yield* textsAbove(run, table, positions) : undefined;
  const stage = cleanCells(table.stage, { ...cleaning, above }, { keepsRows: true });
  stage.mayRunAway = step.regex ?? false;
  const counters = new Counters(stage);
  run.noticeWhenDone([counters], () => [changedNotice(counters.totals[0])]);
  return stage;
}

function* filledInGroups(run: Execution, table: Table, { step, positions, origins }: Cleaning): Work<Stage> {
  const key = yield* groupKey(run, table, step.by!, step.ignoreCase);
  const { stage, tally } = yield* fillDownInGroups(
    run,
    table.stage,
    { key, columns: positions },
    { positions, origins },
  );
  run.notice(changedNotice(tally));
  return stage;
}

function checkFields(step: Clean): void {
  if (step.by?.length && step.action !== 'fillDown')
    throw new RowsmithError('INVALID_RECIPE', `Only the action "fillDown" of a clean step takes "by".`);
  const field = step.action === 'fill' ? 'value' : step.action === 'replace' ? 'find' : undefined;
  if (field && step[field] === undefined)
    throw new RowsmithError('INVALID_RECIPE', `The action "${step.action}" of a clean step needs "${field}".`);
  if (step.action === 'replace') replacerFor(step);
}

function replacerFor({ find = '', value = '', regex, ignoreCase }: Clean): (text: string) => string {
  const pattern = toPattern(regex ? find : literalPattern(find), ignoreCase, 'g');
  const replacement = regex ? value : literalReplacement(value);
  return (text) => {
    const normal = text.normalize();
    const replaced = normal.replace(pattern, replacement);
    return replaced === normal ? text : replaced;
  };
}

function changesOf(cells: Cells, step: Clean, origin: number, above: string | undefined): CellChanges {
  const { action, find = '', value = '', regex, ignoreCase = false } = step;
  switch (action) {
    case 'trim':
      return trimChanges(cells, origin);
    case 'upper':
      return textChanges(cells, origin, (text) => text.toUpperCase());
    case 'lower':
      return textChanges(cells, origin, (text) => text.toLowerCase());
    case 'title':
      return textChanges(cells, origin, inTitleCase);
    case 'fill':
      return textChanges(cells, origin, () => value, emptyRows(cells));
    case 'fillDown':
      return fillDownChanges(cells, origin, above);
    case 'replace': {
      const text = textToSearchFor(regex ? find : literalPattern(find), ignoreCase);
      return textChanges(
        cells,
        origin,
        replacerFor(step),
        candidateRows(cells, { text, ignoreCase, isNormalized: true }),
      );
    }
  }
}

function inTitleCase(text: string): string {
  return text.toLowerCase().replace(/(?<![\p{L}\p{M}\p{N}]|\p{L}['’])\p{L}/gu, (letter) => letter.toUpperCase());
}

const findLastFilled = defineTask(
  'findLastFilled',
  ({ input, positions }: { input: Plan; positions: number[] }, from, to, context) => {
    const found: TextsAbove = [];
    context.forEachBatch(input, from, to, (batch) => {
      const rows = positions.map((position) => filledFlags(batch.cells(position)).lastIndexOf(1));
      found.push(rows.map((row, i) => (row < 0 ? undefined : batch.text(row, positions[i]))));
    });
    return found;
  },
);

function* textsAbove(run: Execution, table: Table, positions: number[]): Work<TextsAbove> {
  const { results } = yield* run.runPass(
    findLastFilled,
    { input: table.plan, positions },
    { reads: [table.stage], activity: 'Cleaning' },
  );
  const above: TextsAbove = [[]];
  for (const last of results.flat()) above.push(last.map((text, i) => text ?? above[above.length - 1][i]));
  return above;
}
