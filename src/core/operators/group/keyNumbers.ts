import { withRoom } from '../../arrays';
import type { Batch } from '../../batch/batch';
import { Cells, gather, rowRange } from '../../batch/cells';
import { listLengths } from '../../batch/cells.loops';
import { newRows, type Dictionary } from '../../batch/dictionary';
import { joinCells, type Part } from '../../batch/joinCells';
import { keyCells, type Key } from '../../batch/keys';
import { findSoleOrigin } from './group.loops';

/** The rows of a batch whose keys were worked out, and those keys. */
export interface NewKeys {
  rows: Int32Array;
  keys: Cells;
}

/** Past this many spellings, looking them up waits for memory, and costs more than working out keys does. */
const MOST_SPELLINGS = 2 ** 16;

/** Most rows repeat the very bytes of an earlier one in the columns of a key. Those get its number without a key. */
export class KeyNumbers {
  private numbers = new Int32Array(16);
  /** Bytes mean the same only among cells of one origin. */
  private origins = '';
  private isFull = false;

  constructor(
    private readonly spellings: Dictionary,
    private readonly key: Key,
  ) {}

  /** `numbersOf` gives the numbers of the rows that it is shown, which are in order. */
  find(batch: Batch, numbersOf: (unknown: NewKeys) => Int32Array): Int32Array {
    const { heap, count } = batch;
    const { spellings, key } = this;
    const columns = key.columns.map(({ column }) => batch.cells(column));
    const origins = columns.map(soleOrigin);
    this.isFull ||= spellings.size > MOST_SPELLINGS;
    if (this.isFull || key.hasExtras || origins.includes(undefined))
      return numbersOf({ rows: rowRange(heap, 0, count), keys: keyCells(batch, key) });

    if (origins.join() !== this.origins) spellings.clear();
    this.origins = origins.join();
    const known = spellings.size;
    const codes = spellings.encode(columns.length === 1 ? columns[0] : joinCells(heap, count, measured(columns)));
    const rows = newRows(heap, codes, known, spellings.size);
    if (rows.length > 0) {
      const unknown = batch.only(columns).select(rows);
      const keys = keyCells(unknown, { ...key, columns: key.columns.map((one, column) => ({ ...one, column })) });
      (this.numbers = withRoom(this.numbers, spellings.size)).set(numbersOf({ rows, keys }), known);
    }
    return gather(heap, this.numbers, codes);
  }
}

/** The origin of all cells that are not absent, if they share one. */
function soleOrigin({ heap, origins, count }: Cells): number | undefined {
  const sole = typeof origins === 'number' ? origins : findSoleOrigin(heap, origins, count);
  return sole < 0 ? undefined : sole;
}

/** Puts its length before each cell but the last, since any byte may occur in a cell. */
function measured(columns: readonly Cells[]): Part[] {
  return columns.flatMap((cells, i) => (i === columns.length - 1 ? [cells] : [lengthsOf(cells), cells]));
}

function lengthsOf({ heap, starts, ends, count }: Cells): Cells {
  const lengths = heap.ints(count);
  listLengths(heap, starts, ends, count, lengths);
  return Cells.ofWords(heap, lengths);
}
