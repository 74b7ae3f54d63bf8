import { Overlay } from '../../core/edits/overlay';
import { Arrangement, EditedView } from '../../core/edits/view';
import { cached, range } from '../../core/arrays';
import type { Reading } from '../../core/format/read/readSheet';
import { runStep, type Step } from '../../core/steps';
import type { Table } from '../../core/table/table';
import type { EngineJob } from '../handler';
import type { Query } from '../query';

/** An earlier point in an input's list of edits. */
export interface EditMark {
  revision: string;
  count: number;
}

/** What a grid shows. */
export interface ViewQuery extends Query {
  /** The edits that the steps saw. Later ones leave the rows where they are. */
  arranged: EditMark;
  /** The edits that are on disk. Cells changed since are marked. */
  saved: EditMark;
}

export interface OpenView {
  view: EditedView;
  reading: Reading;
  /** The edited input's rows, before any step. */
  sourceRowCount: number;
  /** Undefined where a step has made a new table, whose cells are not the input's. */
  saved?: Overlay;
}

/** Keeps the last few things worked out for a table, and no longer than the table itself. */
class Recent<Value> {
  private readonly tables = new WeakMap<object, Map<string, Value>>();

  constructor(private readonly most: number) {}

  get(owner: object, key: string, make: () => Value): Value {
    const values = cached(this.tables, owner, () => new Map<string, Value>());
    const value = values.get(key) ?? make();
    values.delete(key);
    values.set(key, value);
    for (const old of [...values.keys()].slice(0, -this.most)) values.delete(old);
    return value;
  }
}

const overlays = new Recent<Overlay>(4);
const arrangements = new Recent<Arrangement>(3);
const views = new Recent<EditedView>(3);

const keepsCells = ({ op }: Step): boolean => op === 'filter' || op === 'sort';

export async function openView(
  { input, steps, others, arranged, saved }: ViewQuery,
  job: EngineJob,
): Promise<OpenView> {
  const unedited = { ...input, edits: undefined };
  const { table: source, reading } = await job.answer({ input: unedited, steps: [] });
  const { revision = '', list = [] } = input.edits ?? {};
  const overlayAt = (mark: EditMark): Overlay =>
    overlays.get(reading, mark.revision, () => new Overlay(source, list.slice(0, mark.count)));
  const overlay = overlayAt({ revision, count: list.length });
  const sourceRowCount = overlay.rows.length;

  if (!steps.every(keepsCells)) {
    const { table } = await job.answer({ input, steps, others });
    return { view: views.get(table, '', () => new EditedView(new Overlay(table, []))), reading, sourceRowCount };
  }

  const arrangementKey = JSON.stringify([steps, steps.length && arranged.revision]);
  // Without edits this is the very table that a command on this view asks for, so the two share the work.
  const shared = steps.length && !arranged.count ? (await job.answer({ input: unedited, steps })).table : undefined;
  const arrange = (): Arrangement =>
    shared
      ? new Arrangement(shared.origin.ids ?? range(shared.rowCount), 0, source.rowCount)
      : Arrangement.of(overlayAt(arranged), arranged.count, (table) => runSteps(table, steps, job));
  const view = views.get(
    reading,
    revision + arrangementKey,
    () => new EditedView(overlay, steps.length ? arrangements.get(reading, arrangementKey, arrange) : undefined),
  );
  return { view, reading, sourceRowCount, saved: overlayAt(saved) };
}

function runSteps(table: Table, steps: Step[], { notice, progress }: EngineJob): Table {
  return steps.reduce((result, step) => runStep(result, step, { notice, progress, tableOf: () => table }), table);
}
