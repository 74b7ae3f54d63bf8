import { Overlay } from '../../core/edits/overlay';
import { Arrangement, EditedView } from '../../core/edits/view';
import { cached, range } from '../../core/arrays';
import type { Reading } from '../../core/format/read/readSheet';
import { collectingJob, type Job, type Notice } from '../../core/job';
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
  showsProblems?: boolean;
}

export interface OpenView {
  view: EditedView;
  reading: Reading;
  /** From reading, and from the steps. */
  notices: Notice[];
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
const arrangements = new Recent<{ arrangement?: Arrangement; notices: Notice[] }>(4);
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
    const { table, notices } = await job.answer({ input, steps, others });
    return {
      view: views.get(table, '', () => new EditedView(new Overlay(table, []))),
      reading,
      notices,
      sourceRowCount,
    };
  }

  const arrangementKey = JSON.stringify([steps, steps.length && arranged.revision]);
  // Without edits this is the very table that a command on this view asks for, so the two share the work.
  const shared = arranged.count ? undefined : await job.answer({ input: unedited, steps });
  const { arrangement, notices } = arrangements.get(reading, arrangementKey, () => {
    if (!steps.length) return { notices: reading.notices };
    if (shared) {
      const ids = shared.table.origin.ids ?? range(source.rowCount);
      return { arrangement: new Arrangement(ids, 0, source.rowCount), notices: shared.notices };
    }
    const collector = collectingJob(job.progress);
    reading.notices.forEach(collector.notice);
    const arrange = (table: Table): Table => runSteps(table, steps, collector);
    return { arrangement: Arrangement.of(overlayAt(arranged), arranged.count, arrange), notices: collector.notices };
  });
  const view = views.get(reading, revision + arrangementKey, () => new EditedView(overlay, arrangement));
  return { view, reading, notices, sourceRowCount, saved: overlayAt(saved) };
}

function runSteps(table: Table, steps: Step[], { notice, progress }: Job): Table {
  return steps.reduce((result, step) => runStep(result, step, { notice, progress, tableOf: () => table }), table);
}
