import { combinedEvidence, type Evidence } from '../batch/evidence';
import { Execution } from '../execute/execution';
import type { Executor } from '../execute/executor';
import type { Stage, Watcher } from '../execute/stage';
import { DEFAULT_SPELLING, typeFromCounts, type ColumnType, type Spelling } from '../values/kinds';
import type { DecimalMark } from '../values/numbers';
import { quoted } from '../wording';
import { settleSpelling, type SpellingVerdict } from './spelling';
import type { TableFile } from './tableFile';

/** Where a column's cells come from. */
export interface CellSource {
  file: TableFile;
  name: string | undefined;
  /** The origin of the cells that start in this column. A column that only gathers others' cells has none. */
  origin: number | undefined;
  /** The mark of numbers that a step writes. */
  decimal?: DecimalMark;
  /** The surveys of the columns that it is made from. It is undefined for a field of the file. */
  parents?: readonly ColumnSurvey[];
}

/**
 * Finds the type and spelling of a column from all its cells, at the stage where they were read or last changed.
 * It starts with a guess from a sample, and hears the truth from the next pass over that stage.
 */
export class ColumnSurvey implements Watcher {
  isDone = false;
  /** A sample showed so much text that the other cells cannot change the type. */
  isSurelyText = false;
  /** It is of a sample until the survey is done. */
  evidence: Evidence | undefined;
  verdict: SpellingVerdict = { spelling: DEFAULT_SPELLING, firm: {}, doubts: [] };
  private executor: Executor | undefined;

  constructor(
    readonly stage: Stage,
    /** The column's position at that stage. */
    readonly topic: number,
    readonly source: CellSource,
  ) {}

  get type(): ColumnType {
    return this.isSurelyText || !this.evidence ? 'text' : typeFromCounts(this.evidence.kinds);
  }

  /** This survey and those of all the columns that its cells come from, the earliest first. */
  get lineage(): ColumnSurvey[] {
    const found = new Set<ColumnSurvey>([this]);
    for (const survey of found) for (const parent of survey.source.parents ?? []) found.add(parent);
    return [...found].sort((a, b) => a.stage.plan.id - b.stage.plan.id);
  }

  /** Has the next pass over its stage report on the column. */
  watch(run: Execution): void {
    this.executor = run.executor;
    this.stage.watchers.add(this);
  }

  /** Takes the evidence of some cells. Returns whether that changed the spelling, so that they were misread. */
  consider(evidence: Evidence, run: Execution): boolean {
    const { file, name, origin, decimal, parents } = this.source;
    const before = this.verdict.spelling;
    const inherited = parents?.[0]?.verdict;
    this.evidence = evidence;
    if (origin === undefined) {
      this.verdict = { ...(inherited ?? this.verdict), doubts: [] };
      return false;
    }
    const column = name === undefined ? String(this.topic + 1) : quoted(name);
    const chosen = parents ? { decimal } : file.format;
    this.verdict = settleSpelling({ file, column, evidence, chosen, inherited: inherited?.firm ?? {} }, run);
    this.stage.spellings.set(origin, this.verdict.spelling);
    return !isSameSpelling(before, this.verdict.spelling);
  }

  settle(reports: unknown[], used: ReadonlyMap<number, Spelling>): void {
    this.consider(combinedEvidence(reports as Evidence[]), new Execution(this.executor!));
    this.isDone = this.lineage.every(({ source: { origin }, verdict, isDone }, i, all) => {
      const wasReadRight =
        origin === undefined || isSameSpelling(used.get(origin) ?? DEFAULT_SPELLING, verdict.spelling);
      return wasReadRight && (isDone || all[i] === this);
    });
  }
}

function isSameSpelling(a: Spelling, b: Spelling): boolean {
  return a.decimal === b.decimal && a.dateOrder === b.dateOrder;
}
