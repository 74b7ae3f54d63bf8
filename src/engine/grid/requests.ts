import { setImmediate as otherRequests } from 'node:timers/promises';
import { columnValues } from '../../core/decode/values';
import { applyEdits } from '../../core/edits/apply';
import type { Edit, EditHistory } from '../../core/edits/edit';
import type { EditedView } from '../../core/edits/view';
import { problemNotices } from '../../core/format/read/problems';
import type { Job, Notice } from '../../core/job';
import { profileOf, valueCounts, type ColumnProfile, type ValueCounts } from '../../core/profile/columnProfile';
import { findMatches, type Matches } from '../../core/profile/find';
import { Tally, type Totals } from '../../core/profile/totals';
import type { Place } from '../../core/table/sheet';
import type { Table } from '../../core/table/table';
import { counted, grouped } from '../../core/words';
import type {
  Area,
  CopyFormat,
  EditRequest,
  FindRequest,
  FindResult,
  Position,
  TableSummary,
  Tile,
} from '../../webview/protocol';
import type { EngineJob } from '../handler';
import type { Input } from '../query';
import { copyText, type Copied } from './clipboard';
import { resolveEdit } from './resolveEdit';
import { selectedCells } from './selectedCells';
import { summarizeColumns } from './summary';
import { tileOf, type TileRequest } from './tile';
import { openView, type OpenView, type ViewQuery } from './views';

export type Edits = EditHistory;

export function withEdits(table: Table, { list }: Edits, job: Job): Table {
  job.progress('Applying edits');
  return applyEdits(table, list);
}

export interface ViewSummary {
  table: TableSummary;
  isWhole: boolean;
  notices: Notice[];
  /** The file's problems in one line. */
  problems?: string;
}

/** A row by its number in the file, from 0, and a column as the view has it. */
type SourceCell = Position;

const LISTED_VALUES = 200;
/** Up to this many, reading the selected cells beats decoding their whole columns. */
const FEW_CELLS = 50_000;
const SLICE_MS = 20;

/** A request about what a grid shows. */
function onView<Params, Result>(handle: (open: OpenView, params: Params, job: EngineJob) => Result | Promise<Result>) {
  return async (params: Params & { view: ViewQuery }, job: EngineJob): Promise<Result> =>
    handle(await openView(params.view, job), params, job);
}

const lastSearches = new WeakMap<EditedView, { key: string; matches: Matches }>();

async function matchesIn(view: EditedView, { search, columns }: FindRequest, job: EngineJob): Promise<Matches> {
  const key = JSON.stringify([search, columns]);
  const last = lastSearches.get(view);
  if (last?.key === key) return last.matches;
  const work = findMatches(view.table, columns, search);
  for (let sliceEnd = Date.now() + SLICE_MS; ;) {
    const { done, value } = work.next();
    if (done) {
      lastSearches.set(view, { key, matches: value });
      return value;
    }
    if (Date.now() > sliceEnd) {
      await otherRequests();
      sliceEnd = Date.now() + SLICE_MS;
    }
    job.progress('Searching', value);
  }
}

export const gridRequests = {
  gridSummary: onView(({ view, reading, notices, sourceRowCount }): ViewSummary => {
    const { sheet, problems, isWhole } = reading;
    const ofProblems = new Set(problemNotices(sheet.name, problems).map(({ message }) => message));
    const [first] = problems.listed;
    const more = problems.total > 1 ? ` ${sheet.name} has ${counted(problems.total, 'problem')} in all.` : '';
    return {
      table: { columns: summarizeColumns(view.overlay), rowCount: view.rowCount, sourceRowCount },
      isWhole,
      notices: notices.filter(({ message }) => !ofProblems.has(message)),
      problems: first && `Line ${grouped(first.line)}: ${first.message}${more}`,
    };
  }),

  gridTile: onView((open, request: TileRequest): Tile => tileOf(open, request)),

  gridCell: onView(({ view }, { row, column }: Position): string => view.texts(row, 1, [column])[0]?.[0] ?? ''),

  gridValues: onView(({ view }, { column, containing }: { column: number; containing: string }, job): ValueCounts =>
    valueCounts(view.table.columns[column], containing, LISTED_VALUES, job),
  ),

  gridProfile: onView(({ view }, { column }: { column: number }, job): ColumnProfile =>
    profileOf(view.table.columns[column], job),
  ),

  gridTotals: onView(async (open, { area }: { area: Area }, job): Promise<Totals> => {
    const tally = new Tally();
    const isFew = area.rowCount * area.columns.length <= FEW_CELLS;
    const columns = isFew ? selectedCells(open, area) : area.columns.map((column) => open.view.table.columns[column]);
    const from = isFew ? 0 : area.firstRow;
    for (const [index, column] of columns.entries()) {
      if (!isFew) await otherRequests();
      job.progress('Adding up', index / columns.length);
      tally.add(columnValues(column, job), from, Math.min(from + area.rowCount, column.rows.length));
    }
    return tally.totals;
  }),

  gridFind: onView(async ({ view }, request: FindRequest, job): Promise<FindResult> => {
    const matches = await matchesIn(view, request, job);
    return { count: matches.count, match: matches.near(request.from.row, request.from.column, request.direction) };
  }),

  gridCopy: onView(
    (open, { area, format, withHeader }: { area: Area; format: CopyFormat; withHeader: boolean }): Copied =>
      copyText(open, area, format, withHeader),
  ),

  gridEdit: onView(({ view }, { request }: { request: EditRequest }): Edit[] => resolveEdit(view, request)),

  /** Where the view shows the row with this number in the file, from 0. -1 if it is filtered out. */
  gridRowShowing: onView(({ view }, { row }: { row: number }): number => view.rowOf(view.overlay.rows.at(row))),

  /** The cell of the saved file that a cell of the view stands for. An unsaved row or column gives the first. */
  gridSavedCell: onView(({ view, saved = view.overlay }, { row, column }: Position): SourceCell => {
    const [columnId] = view.columnIds([column]);
    return {
      row: Math.max(0, saved.rows.positionOf(view.rowIds(row, 1)[0])),
      column: Math.max(
        0,
        saved.columns.findIndex(({ id }) => id === columnId),
      ),
    };
  }),

  /** The reverse. Either is -1 if the view does not show it. */
  gridShownCell: onView(({ view, saved = view.overlay }, { row, column }: SourceCell): Position => ({
    row: view.rowOf(saved.rows.at(row)),
    column: view.overlay.columns.findIndex(({ id }) => id === saved.columns[column]?.id),
  })),

  async placeOfCell({ input, row, column }: SourceCell & { input: Input }, job: EngineJob): Promise<Place> {
    const { sheet } = (await job.answer({ input, steps: [] })).reading;
    return row < sheet.recordCount ? sheet.placeOfCell(row, column) : { line: 1, character: 0 };
  },

  async cellAtPlace({ input, place }: { input: Input; place: Place }, job: EngineJob): Promise<SourceCell> {
    const { sheet } = (await job.answer({ input, steps: [] })).reading;
    const { record, field } = sheet.cellAt(place);
    return { row: Math.max(0, record), column: Math.min(field, sheet.width - 1) };
  },
};
