import { sum } from '../arrays';
import { PLAIN } from '../batch/origins';
import { comparableCells, stringsOf } from '../batch/texts';
import { valuesOf } from '../batch/values';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Stage } from '../execute/stage';
import type { Work } from '../execute/work';
import { groupRows } from '../operators/group/groupRows';
import type { Table } from '../table/table';
import { comparable } from '../values/kinds';

export interface ValueCounts {
  /** The commonest first. Values are in the form in which filters compare them. */
  values: { value: string; count: number }[];
  /** Listed or not. */
  distinct: number;
}

type Counted = { value: string; count: number; position: number };

const ACTIVITY = 'Counting values';

/** One row for each distinct text of a column, in no order: the text, and how many rows have it. */
export function* countTexts(run: Execution, { stage }: Table, column: number): Work<Stage> {
  const key = { columns: [{ column, type: 'text' as const }] };
  return (yield* groupRows(
    run,
    stage,
    { key, aggregations: [{ fn: 'count', origin: PLAIN }], isUnordered: true },
    ACTIVITY,
  )).stage;
}

/** Of equally common texts, the empty one comes first, and the others in order of first appearance. */
function commonest(all: Counted[], most: number): Counted[] {
  return all.sort((a, b) => b.count - a.count || a.position - b.position).slice(0, most);
}

const findCommonest = defineTask(
  'findCommonest',
  ({ input, part, most }: { input: Plan; part: string; most: number }, from, to, context) => {
    let [best, distinct, empty] = [[] as Counted[], 0, 0];
    let last: Counted | undefined;
    context.forEachBatch(input, from, to, (batch) => {
      const texts = comparableCells(batch.cells(0));
      const strings = part === '' ? undefined : stringsOf(texts);
      const counts = valuesOf(batch.cells(1)).values;
      for (let row = 0; row < batch.count; row++) {
        const [count, isEmpty] = [counts[row], texts.starts[row] === texts.ends[row]];
        if (isEmpty) empty = count;
        if (strings && !strings[row].toLowerCase().includes(part)) continue;
        distinct++;
        const position = isEmpty ? -1 : batch.positions![row];
        if (last && (count < last.count || (count === last.count && position > last.position))) continue;
        if (best.push({ value: texts.text(row), count, position }) > 2 * most)
          last = (best = commonest(best, most)).at(-1);
      }
    });
    return { best, distinct, empty };
  },
);

/** The commonest of the texts that `countTexts` gave, among those that contain a part. */
export function* commonestTexts(
  run: Execution,
  texts: Stage,
  containing: string,
  most: number,
): Work<ValueCounts & { empty: number }> {
  const params = { input: texts.plan, part: comparable(containing).toLowerCase(), most };
  const { results } = yield* run.runPass(findCommonest, params, { reads: [texts], activity: ACTIVITY });
  return {
    values: commonest(
      results.flatMap(({ best }) => best),
      most,
    ).map(({ value, count }) => ({ value, count })),
    distinct: sum(results.map(({ distinct }) => distinct)),
    empty: sum(results.map(({ empty }) => empty)),
  };
}
