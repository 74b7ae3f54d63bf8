import { flagged } from '../core/arrays';
import { likelyType } from '../core/decode/values';
import { RowsmithError } from '../core/errors';
import { inspect, type Inspection } from '../core/inspect';
import { rowsWhere, type Condition } from '../core/match/conditions';
import { countMatches, findPairs, pairKeys, type MatchCounts, type Pair } from '../core/match/pairing';
import { suggestKeys, type KeySuggestion } from '../core/match/suggestKeys';
import { valueCounts, type ValueCounts } from '../core/profile/columnProfile';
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

  /** Never reads more than the head itself, so it is of the whole file only if that is small or has been read. */
  async inspectCheaply({ input }: { input: Input }, job: EngineJob): Promise<Inspection & { isWhole: boolean }> {
    const head = { input: { ...input, edits: undefined, headOnly: true }, steps: [] };
    const reading = (await job.cache.alreadyRead(input)) ?? (await job.answer(head)).reading;
    return { ...inspect(reading, 'sampled'), isWhole: reading.isWhole };
  },

  /** The field at a place in the input's text. */
  async fieldAt({ input, place }: { input: Input; place: Place }, job: EngineJob): Promise<number> {
    return (await job.answer({ input, steps: [] })).reading.sheet.cellAt(place).field;
  },

  async countRows({ query }: { query: Query }, job: EngineJob): Promise<number> {
    return (await job.answer(query)).table.rowCount;
  },

  async findColumn({ query, column }: { query: Query; column: ColumnRef }, job: EngineJob): Promise<number> {
    return findColumn((await job.answer(query)).table, column);
  },

  /** The rows that each filter would keep, without making its table. Undefined for one that does not fit its column. */
  async countEach(
    { query, filters }: { query: Query; filters: Array<{ where: Condition[]; match?: 'all' | 'any' }> },
    job: EngineJob,
  ): Promise<Array<number | undefined>> {
    const { table } = await job.answer(query);
    return filters.map(({ where, match = 'all' }) => {
      try {
        return flagged(rowsWhere(table, where, match, job)).length;
      } catch (error) {
        if (error instanceof RowsmithError && error.code === 'INVALID_ARGUMENT') return undefined;
        throw error;
      }
    });
  },

  async suggestKeys({ left, right }: { left: Query; right: Query }, job: EngineJob): Promise<KeySuggestion[]> {
    return suggestKeys((await job.answer(left)).table, (await job.answer(right)).table);
  },

  async countMatches(
    { left, right, on }: { left: Query; right: Query; on: Pair[] },
    job: EngineJob,
  ): Promise<MatchCounts> {
    const [a, b] = [(await job.answer(left)).table, (await job.answer(right)).table];
    return countMatches(pairKeys(a, b, findPairs(a, b, on), job));
  },

  /** A column's commonest values, how many distinct ones it has, and how many empty cells. */
  async commonValues(
    { query, column, most }: { query: Query; column: ColumnRef; most: number },
    job: EngineJob,
  ): Promise<ValueCounts & { empty: number }> {
    const { table } = await job.answer(query);
    const { values, distinct, empty } = valueCounts(table.columns[findColumn(table, column)], '', most, job);
    return { values: values.filter(({ value }) => value !== ''), distinct: distinct - Math.min(1, empty), empty };
  },
};
