import { Batch } from '../../../batch/batch';
import { Cells } from '../../../batch/cells';
import { PLAIN } from '../../../batch/origins';
import type { Execution } from '../../../execute/execution';
import { defineOperator, WrongGuess, type TaskContext } from '../../../execute/plan';
import { Stage } from '../../../execute/stage';
import { limits } from '../../../limits';
import { findProblems, type Problems, type Region } from './problems';
import { readRecords, type CsvLayout, type Stretch } from './readRecords';
import { byteKinds, countLinesIn } from './scanner';
import { SuspectRows } from './suspectRows';

export interface CsvRowsParams {
  layout: CsvLayout;
  hasHeader: boolean;
  /** The header's first few cells. */
  firstNames?: string[];
  /** The offset of each partition in the file, and then where the last ends. */
  cuts: number[];
}

/** What reading a stretch of a file shows beside its rows. Lines and rows are counted from its start. */
export interface StretchReport {
  lines: number;
  /** The rows that were left out count among them. */
  comments: number;
  leftOut: number;
  /** The rows that begin like a total or the header. */
  suspects?: number[];
  blankLines: number;
  problems: Problems;
  /** It may hold bytes past ASCII. */
  isPastAscii: boolean;
  /** It may hold bytes that its encoding lacks. */
  isSuspect: boolean;
  /** Pairs of a row and the offset at which reading it can start, for one row in every few kilobytes. */
  pages: Int32Array;
}

const PAGE_BYTES = 2 ** 14;

/** The rows of a CSV file. */
export const csvRows = defineOperator('csv', (params: CsvRowsParams, partition, context, plan) => {
  const { layout, hasHeader, cuts } = params;
  const from = cuts[partition];
  const to = cuts[partition + 1];
  const stretch = readRecords(context, layout, from, Math.min(to, from + (context.sampleBytes ?? Infinity)));
  const { records, shift, end } = stretch;
  if (context.sampleBytes === undefined && end !== to + shift)
    throw new WrongGuess('A partition ends inside a record.');
  // A thread reads partitions in order, so the file's first problems are among the first that each thread meets.
  if (context.wantsReport(plan, partition)) {
    const listing = context.once(`problems ${plan.id}`, () => ({ room: Number(limits.problems) }));
    const report = reportOn(
      context,
      stretch,
      { layout, start: from + shift, end, areRows: true, hasHeader },
      listing.room,
    );
    listing.room -= report.problems.listed.length;
    const suspects = context.once(
      `suspects ${plan.id}`,
      () => new SuspectRows(params.firstNames, layout.syntax.dialect.delimiter, layout.size),
    );
    context.report(plan, partition, { ...report, suspects: suspects.among(records) });
  }
  return new Batch(context.heap, records.starts.length, {
    records,
    columns: context.once(`fields ${layout.syntax.origin}`, () =>
      Array.from({ length: layout.syntax.width }, (_, field) => field),
    ),
    linesAbove: stretch.blankLines + stretch.comments > 0 ? linesAbove(stretch, from + shift) : undefined,
  });
});

/** Reads some of a file in this thread, before it has a table. */
export function readingFile<T>(run: Execution, layout: CsvLayout, work: (context: TaskContext) => T): T {
  const stage = new Stage(csvRows({ layout, hasHeader: false, cuts: [] }, { partitions: 1, bytes: 0 }));
  stage.file = layout.syntax;
  return run.readHere([stage], work);
}

function linesAbove({ records: { heap, starts, ends } }: Stretch, start: number): Cells {
  const gapStarts = heap.ints(starts.length);
  for (let row = 0; row < starts.length; row++) gapStarts[row] = row === 0 ? start : ends[row - 1];
  return new Cells(heap, gapStarts, starts, PLAIN);
}

export function reportOn(
  context: TaskContext,
  { records, comments, blankLines, leftOut = 0 }: Stretch,
  region: Omit<Region, 'records' | 'isClean'>,
  room: number = limits.problems,
): StretchReport {
  const { heap } = context;
  const { layout, start, end } = region;
  const kinds = byteKinds(heap, start, end);
  const isClean = kinds === 'ascii' || (kinds === 'utf8' && layout.syntax.encoding.startsWith('utf'));
  const problems = findProblems({ ...region, records, isClean }, room);
  return {
    lines: countLinesIn(heap, start, end),
    comments,
    leftOut,
    blankLines,
    problems,
    isPastAscii: kinds !== 'ascii',
    isSuspect: !isClean,
    pages: pagesOf(records.ends, start, end),
  };
}

function pagesOf(ends: Int32Array, start: number, end: number): Int32Array {
  const rowsInPage = Math.max(1, Math.ceil((PAGE_BYTES * ends.length) / (end - start + 1)));
  const pages = new Int32Array(2 * Math.max(0, Math.ceil(ends.length / rowsInPage) - 1));
  for (let at = 0, row = rowsInPage; at < pages.length; at += 2, row += rowsInPage) {
    pages[at] = row;
    pages[at + 1] = ends[row - 1] - start;
  }
  return pages;
}
