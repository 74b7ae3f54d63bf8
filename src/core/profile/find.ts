import { lastAtMost, runningTotals } from '../arrays';
import type { Batch } from '../batch/batch';
import { Cells, flaggedRows, gather, rowRange } from '../batch/cells';
import { flagPositive, gatherDoubles } from '../batch/lists.loops';
import { distinctStrings, plainCells } from '../batch/texts';
import { candidateRows } from '../batch/textSearch';
import type { EditedView } from '../edits/view';
import type { Execution } from '../execute/execution';
import { defineTask, type Plan } from '../execute/plan';
import type { Work } from '../execute/work';
import type { Table } from '../table/table';
import { requiredText } from '../text/pattern';
import { matcherFor, type Matcher, type Search } from '../text/search';

export interface Match {
  row: number;
  column: number;
  /** Among all matches, from 1. */
  index: number;
}

const ROWS_IN_BLOCK = 4096;
const MANY = 255;

/** The matching cells of a view, row by row and in the order of `columns`. It takes one byte for each row. */
export class Matches {
  /** For each block of the view's rows the matches above it, and then the total. */
  private readonly before: number[];

  constructor(
    private readonly view: EditedView,
    private readonly columns: readonly number[],
    private readonly matcher: Matcher,
    /** By row id. */
    private readonly counts: { few: Uint8Array; many: Map<number, number> },
  ) {
    const blocks = Array.from({ length: Math.ceil(view.rowCount / ROWS_IN_BLOCK) }, (_, block) =>
      this.countIn(block * ROWS_IN_BLOCK, ROWS_IN_BLOCK),
    );
    this.before = runningTotals(blocks);
  }

  get count(): number {
    return this.before[this.before.length - 1];
  }

  /** The match at, after or before a cell. It wraps around. */
  near(row: number, column: number, direction: 'here' | 'next' | 'previous'): Match | undefined {
    const { count, columns, before } = this;
    if (!count) return undefined;
    const from = Math.min(row, this.view.rowCount - 1);
    const place = columns.indexOf(column) + (direction === 'next' ? 1 : 0);
    const above =
      before[Math.floor(from / ROWS_IN_BLOCK)] + this.countIn(from - (from % ROWS_IN_BLOCK), from % ROWS_IN_BLOCK);
    const passed = above + this.inRow(from, columns.slice(0, Math.max(0, place))).length;
    const index = (passed + (direction === 'previous' ? count - 1 : 0)) % count;
    const block = lastAtMost(before, index);
    let left = index - before[block];
    const inBlock = this.view
      .rowIds(block * ROWS_IN_BLOCK, ROWS_IN_BLOCK)
      .findIndex((id) => (left -= this.countOf(id)) < 0);
    const matchRow = block * ROWS_IN_BLOCK + inBlock;
    return { row: matchRow, column: this.inRow(matchRow, columns).at(left)!, index: index + 1 };
  }

  private countOf(id: number): number {
    const count = this.counts.few[id];
    return count === MANY ? this.counts.many.get(id)! : count;
  }

  private countIn(firstRow: number, rowCount: number): number {
    const ids = this.view.rowIds(firstRow, rowCount);
    const { few, many } = this.counts;
    let count = 0;
    // With nothing else in it, this loop has the processor fetch many scattered counts at once.
    for (let i = 0; i < ids.length; i++) count += few[ids[i]];
    for (let i = 0; many.size > 0 && i < ids.length; i++) if (few[ids[i]] === MANY) count += many.get(ids[i])! - MANY;
    return count;
  }

  private inRow(row: number, columns: readonly number[]): number[] {
    const [texts] = this.view.texts(row, 1, columns);
    return columns.filter((_, i) => this.matcher.test(texts[i]));
  }
}

/** In Unicode mode and ignoring case, k and s have twins past ASCII. */
function textInPattern({ text, matchCase }: Search): string {
  return matchCase ? requiredText(text) : requiredText(text).replace(/[ks]/gi, 'ſ');
}

/** For each row of a batch, how many of its cells match. */
function countInBatch(batch: Batch, columns: readonly number[], search: Search): Int32Array {
  const { heap, count, records } = batch;
  const matcher = matcherFor(search);
  const searched = {
    text: search.regex ? textInPattern(search) : search.text,
    ignoreCase: !search.matchCase,
    isNormalized: false,
  };
  // Where the bytes of such a word are found, the cell needs no decoding.
  const isPlainWord = !search.regex && !search.wholeCell && /^[a-z]+$/i.test(searched.text);
  const counts = heap.ints(count).fill(0);
  const all = rowRange(heap, 0, count);
  // One search through the records rules most rows out for all their fields at once.
  const likely = records
    ? candidateRows(new Cells(heap, records.starts, records.ends, records.origins), searched)
    : all;
  const likelyRecords = records?.select(likely);
  for (const index of columns) {
    const column = batch.columns[index];
    const [cells, rows] =
      typeof column === 'number' ? [likelyRecords!.cells(column), likely] : [batch.cells(index), all];
    const candidates = candidateRows(cells, searched, isPlainWord ? (row) => ++counts[rows[row]] > 0 : undefined);
    const { strings, codes } = distinctStrings(plainCells(cells.select(candidates)));
    const answers = Uint8Array.from(strings, (text) => Number(matcher.test(text)));
    for (let i = 0; i < codes.length; i++) counts[rows[candidates[i]]] += answers[codes[i]];
  }
  return counts;
}

/** Gives pairs of a row's id and its count of matches. */
const countMatches = defineTask(
  'findCells',
  ({ input, columns, search }: { input: Plan; columns: readonly number[]; search: Search }, partition, _, context) => {
    const batch = context.read(input, partition);
    const counts = countInBatch(batch, columns, search);
    const flags = batch.heap.flags(batch.count);
    flagPositive(batch.heap, counts, batch.count, flags);
    const rows = flaggedRows(batch.heap, flags);
    const ids = batch.heap.doubles(rows.length);
    gatherDoubles(batch.heap, batch.positions!, rows, rows.length, ids);
    return { ids: new Int32Array(ids), counts: gather(batch.heap, counts, rows).slice() };
  },
);

/** `edited` is the view's edited table, whose positions are its rows' ids. */
export function* findMatches(
  run: Execution,
  view: EditedView,
  edited: Table,
  columns: readonly number[],
  search: Search,
): Work<Matches> {
  const matcher = matcherFor(search);
  const found = { few: new Uint8Array(view.overlay.nextRowId), many: new Map<number, number>() };
  const options = { reads: [edited.stage], activity: 'Searching', isStreamed: true, mayRunAway: search.regex };
  yield* run.forEachResult(countMatches, { input: edited.plan, columns, search }, options, ({ ids, counts }) => {
    for (let i = 0; i < ids.length; i++)
      if ((found.few[ids[i]] = Math.min(counts[i], MANY)) === MANY) found.many.set(ids[i], counts[i]);
  });
  return new Matches(view, columns, matcher, found);
}
