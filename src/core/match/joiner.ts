import { flagged, range } from '../arrays';
import { NeedsWholeFile, RowsmithError } from '../errors';
import type { Job, Notice } from '../job';
import { checkSize } from '../limits';
import { nameDispenser, patchCells, placeBeside } from '../table/combine';
import { NO_ROW } from '../table/rowMap';
import { renamed, type Table } from '../table/table';
import { counted, grouped } from '../words';
import { joinedRows, mostJoinedRows, type JoinKind } from './joinSize';
import { KeyEncoder, rowsByCode } from './keys';
import { findPairs, keyTypes, type Pair } from './pairing';

/** The right table's rows by key. */
interface Index {
  encoder: KeyEncoder;
  codes: Uint32Array;
  starts: Int32Array;
  rows: Int32Array;
  /** Each row has a key of its own, so codes were given out in row order: row `r` has code `r + 1`. */
  isLookup: boolean;
  /** For each code, whether a left row had it. Its length is the first code that the right table lacks. */
  isMatched: Uint8Array;
}

/** Joins one left table with the right one, or each part of a left table in turn. */
export class Joiner {
  private index: Index | undefined;
  private readonly counts = { pairs: 0, leftMatched: 0, leftUnmatched: 0, rightUnmatched: 0 };
  private readonly notices: Notice[] = [];
  private leftName = '';

  constructor(
    private readonly right: Table,
    private readonly step: { on: Pair[]; keep: JoinKind; maxRows?: number },
  ) {}

  join(left: Table, job: Job, isPart = false): Table {
    const { right, counts } = this;
    const { keep, maxRows } = this.step;
    this.leftName = left.base.name;
    const on = findPairs(left, right, this.step.on);
    const before = joinedRows(counts, keep);
    const codes = left.rowCount === 0 ? new Uint32Array() : this.match(left, on, job);
    if (keep === 'matched' || keep === 'unmatched') {
      return left.selectRows(
        flagged(new Uint8Array(codes.length).map((_, row) => Number((codes[row] !== 0) === (keep === 'matched')))),
      );
    }
    if (keep === 'right' || keep === 'full') counts.rightUnmatched = this.countRightUnmatched();
    const total = joinedRows(counts, keep) - (isPart ? before : 0);
    if (isPart && total > 10 * left.rowCount) throw new NeedsWholeFile();
    if (total > (maxRows ?? mostJoinedRows(left.rowCount, right.rowCount))) {
      throw new RowsmithError(
        'LIMIT_EXCEEDED',
        `This join would make ${grouped(total)} rows from ${grouped(left.rowCount)} and ${grouped(right.rowCount)}, because keys repeat ` +
          'in both files. Add a key column or remove duplicates first; if it is meant, set "maxRows" in a recipe.',
      );
    }
    checkSize('The join', total, 'rows');

    const { leftRows, rightRows, leftCount } = this.pairRows(codes, total);
    const rightOnly = right.selectRows(rightRows.subarray(leftCount));
    const keysFromRight = new Map(on.map(([l, r]) => [l, rightOnly.columns[r]]));
    const keyed = patchCells(
      leftRows ? left.selectRows(leftRows) : left,
      range(total - leftCount, leftCount),
      keysFromRight,
    );
    const freeName = nameDispenser(left.hasHeader ? left.names : []);
    const added = right.columns
      .filter((_, index) => !on.some(([, r]) => r === index))
      .map((column) => (column.name === undefined ? column : renamed(column, freeName(column.name))));
    return placeBeside(keyed, right.withColumns(added).selectRows(rightRows));
  }

  report(job: Job): void {
    const { counts, right } = this;
    const { keep } = this.step;
    this.notices.forEach((notice) => job.notice(notice));
    if (keep === 'matched' || keep === 'unmatched') return;
    const tell = (count: number, name: string, isKept: boolean): void => {
      if (count > 0)
        job.notice({
          message: `${counted(count, 'row')} of ${name} had no match${isKept ? '' : ' and got left out'}.`,
        });
    };
    tell(counts.leftUnmatched, this.leftName, keep === 'left' || keep === 'full');
    tell(this.countRightUnmatched(), right.base.name, keep === 'right' || keep === 'full');
    const extra = counts.pairs - counts.leftMatched;
    if (extra > 0) job.notice({ message: `Keys that repeat in ${right.base.name} added ${counted(extra, 'row')}.` });
  }

  private countRightUnmatched(): number {
    const { index } = this;
    let count = this.right.rowCount;
    for (let row = 0; index && row < index.codes.length; row++) count -= index.isMatched[index.codes[row]];
    return count;
  }

  /** Each left row's code, or 0 if it has no partner. */
  private match(left: Table, on: Array<[number, number]>, job: Job): Uint32Array {
    const { right, counts } = this;
    const types = keyTypes(left, right, on, {
      ...job,
      notice: (notice) => void (this.index || this.notices.push(notice)),
    });
    if (!this.index) {
      const encoder = new KeyEncoder(types, 'emptyMatchesNothing');
      encoder.expect(right.rowCount);
      const codes = encoder.encode(
        on.map(([, r]) => right.columns[r]),
        right.rowCount,
        { ...job, decided: undefined },
      );
      const { size } = encoder;
      const { starts, rows } = rowsByCode({ codes, size });
      const isLookup = codes.every((code, row) => code === row + 1) && size === codes.length + 1;
      this.index = { encoder, codes, starts, rows, isLookup, isMatched: new Uint8Array(size) };
    }
    const { encoder, starts, isMatched, isLookup } = this.index;
    const codes = encoder.encode(
      on.map(([l]) => left.columns[l]),
      left.rowCount,
      job,
    );
    let [pairs, matched] = [0, 0];
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      const partners = code === 0 || code >= isMatched.length ? 0 : isLookup ? 1 : starts[code + 1] - starts[code];
      if (partners === 0) {
        codes[row] = 0;
        continue;
      }
      pairs += partners;
      matched++;
      isMatched[code] = 1;
    }
    counts.pairs += pairs;
    counts.leftMatched += matched;
    counts.leftUnmatched += codes.length - matched;
    return codes;
  }

  /** The first `leftCount` rows have a left row. `leftRows` is undefined if they are simply all of them, in order. */
  private pairRows(
    codes: Uint32Array,
    total: number,
  ): { leftRows?: Int32Array; rightRows: Int32Array; leftCount: number } {
    const { index } = this;
    const keepsUnmatched = this.step.keep === 'left' || this.step.keep === 'full';
    const rightRows = new Int32Array(total);
    if (index?.isLookup && total === codes.length && (keepsUnmatched || !codes.includes(0))) {
      // Code 0 becomes NO_ROW.
      for (let row = 0; row < total; row++) rightRows[row] = codes[row] - 1;
      return { rightRows, leftCount: total };
    }
    let leftRows: Int32Array | undefined;
    let next = 0;
    for (let row = 0; index && row < codes.length; row++) {
      const code = codes[row];
      const first = next;
      for (let at = index.starts[code]; code !== 0 && at < index.starts[code + 1]; at++)
        rightRows[next++] = index.rows[at];
      if (code === 0 && keepsUnmatched) rightRows[next++] = NO_ROW;
      if (next !== row + 1) leftRows ??= range(total);
      if (leftRows) for (let at = first; at < next; at++) leftRows[at] = row;
    }
    const leftCount = next;
    for (let row = 0; next < total; row++) if (!index?.isMatched[index.codes[row]]) rightRows[next++] = row;
    return {
      leftRows: leftCount === total ? leftRows : (leftRows ?? range(total)).fill(NO_ROW, leftCount),
      rightRows,
      leftCount,
    };
  }
}
