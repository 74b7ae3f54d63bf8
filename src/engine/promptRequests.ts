import { columnTexts, countCodes } from '../core/decode/texts';
import { likelyType } from '../core/decode/values';
import { inspect, type Inspection } from '../core/inspect';
import { rowsWhere, type Condition } from '../core/match/conditions';
import { columnRefs, findColumn, type ColumnRef } from '../core/table/findColumn';
import type { Place } from '../core/table/sheet';
import { cellText, type Column } from '../core/table/table';
import type { ColumnType } from '../core/values/kinds';
import type { EngineJob } from './handler';
import type { Input, Query } from './query';

export interface ColumnOutline {
  name: string;
  /** What a step should call it. */
  ref: ColumnRef;
  type: ColumnType;
  samples: string[];
}

/** A table in brief. */
export interface Outline {
  rowCount: number;
  hasHeader: boolean;
  columns: ColumnOutline[];
}

export interface ValueCount {
  text: string;
  count: number;
}

function samplesOf(column: Column): string[] {
  const samples = new Set<string>();
  for (let row = 0; row < Math.min(column.rows.length, 20) && samples.size < 3; row++) {
    const text = cellText(column, row).trim().slice(0, 100);
    if (text !== '') samples.add(text);
  }
  return [...samples];
}

/** What prompts and the status bar need to know. */
export const promptRequests = {
  async outline({ query }: { query: Query }, job: EngineJob): Promise<Outline> {
    const { table } = await job.answer(query);
    const refs = columnRefs(table);
    const sampleSize = table.columns.length > 200 ? 20 : 200;
    const columns = table.columns.map((column, index) => ({
      name: table.nameOf(index),
      ref: refs[index],
      type: likelyType(column, sampleSize),
      samples: samplesOf(column),
    }));
    return { rowCount: table.rowCount, hasHeader: table.hasHeader, columns };
  },

  async inspect({ input }: { input: Input }, job: EngineJob): Promise<Inspection> {
    return inspect((await job.answer({ input: { ...input, edits: undefined }, steps: [] })).reading, 'sampled');
  },

  /** The field at a place in the input's text. */
  async fieldAt({ input, place }: { input: Input; place: Place }, job: EngineJob): Promise<number> {
    return (await job.answer({ input, steps: [] })).reading.sheet.cellAt(place).field;
  },

  async countRows({ query }: { query: Query }, job: EngineJob): Promise<number> {
    return (await job.answer(query)).table.rowCount;
  },

  /** Counts without keeping a table, for conditions that are only being tried. */
  async countWhere(
    { query, where, match = 'all' }: { query: Query; where: Condition[]; match?: 'all' | 'any' },
    job: EngineJob,
  ): Promise<number> {
    const flags = rowsWhere((await job.answer(query)).table, where, match, job);
    let count = 0;
    for (let row = 0; row < flags.length; row++) count += flags[row];
    return count;
  },

  /** A column's commonest values, and how many distinct ones it has. */
  async commonValues(
    { query, column, most }: { query: Query; column: ColumnRef; most: number },
    job: EngineJob,
  ): Promise<{ values: ValueCount[]; distinct: number }> {
    const { table } = await job.answer(query);
    const { codes, dictionary } = columnTexts(table.columns[findColumn(table, column)]);
    const counts = countCodes(codes, dictionary.size);
    let best: number[] = [];
    let least = 0;
    let distinct = 0;
    const trim = (): number[] => best.sort((a, b) => counts[b] - counts[a]).slice(0, most);
    for (let code = 0; code < counts.length; code++) {
      if (counts[code] > 0) distinct++;
      if (counts[code] <= least || best.push(code) < 2 * most) continue;
      best = trim();
      least = counts[best[most - 1]];
    }
    return { values: trim().map((code) => ({ text: dictionary.text(code), count: counts[code] })), distinct };
  },
};
