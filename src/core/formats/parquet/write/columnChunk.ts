import { withRoom } from '../../../arrays';
import { byteCountOf, Cells } from '../../../batch/cells';
import { Dictionary } from '../../../batch/dictionary';
import { copyShort, type Heap } from '../../../batch/heap';
import { PLAIN } from '../../../batch/origins';
import { Output } from '../../output';
import { boundsOf } from './bounds';
import type { ColumnMetaData } from './encoder';
import type { Pages } from './pages';
import { addBits, addLevels, addPackedRun } from './smallNumbers';
import { widthOf, type StoredType } from './storedTypes';
import { storedValues } from './storedValues';

/** What the footer says of a chunk. Its offsets count from the start of its row group. */
export type ChunkFacts = Omit<ColumnMetaData, 'type' | 'path_in_schema'>;

const DICTIONARY = { mostEntries: 4096, mostBytes: 2 ** 20 };
const CODED_AT_ONCE = 1500;

/**
 * Gathers one column of a row group, as codes into a dictionary while it has few distinct values. What it writes does
 * not depend on how the rows were cut into batches, so neither does it on the memory budget.
 */
export class ColumnChunk {
  private readonly width: number;
  private readonly dictionary = new Dictionary();
  private readonly plain = new Output();
  private isFilled = new Uint8Array();
  private codes = new Int32Array();
  private rows = 0;
  private filled = 0;
  private isCoded = false;

  constructor(private readonly type: StoredType) {
    this.width = widthOf(type);
  }

  /** Forgets the last row group, but keeps its memory. */
  start(): void {
    this.rows = this.filled = this.plain.length = 0;
    this.isCoded = this.type.is !== 'boolean';
    this.dictionary.clear();
  }

  add(cells: Cells): void {
    const { isFilled, values } = storedValues(cells, this.type);
    (this.isFilled = withRoom(this.isFilled, this.rows + cells.count)).set(isFilled, this.rows);
    this.rows += cells.count;
    if (this.isCoded && !this.addCodes(values)) this.dropDictionary(cells.heap);
    if (!this.isCoded && this.width === 0) this.addPlain(values);
    else if (!this.isCoded && values.count > 0)
      this.plain.copy(cells.heap, values.starts[0], values.ends[values.count - 1]);
    this.filled += values.count;
  }

  /** Adds its pages to a row group. `page` is scratch space. */
  finish(heap: Heap, pages: Pages, page: Output): ChunkFacts {
    const { dictionary, plain, rows, filled } = this;
    if (this.isCoded && 2 * dictionary.size >= filled) this.dropDictionary(heap);
    if (this.isCoded) this.addPlain(dictionary.entries(heap)(dictionary.size));
    const start = pages.output.length;
    let size = 0;
    if (this.isCoded) {
      const dictionary_page_header = { num_values: dictionary.size, encoding: 'PLAIN' } as const;
      size += pages.add(plain.finish(), { type: 'DICTIONARY_PAGE', dictionary_page_header });
    }
    page.length = 0;
    addLevels(page, this.isFilled.subarray(0, rows));
    const encoding = this.isCoded ? 'RLE_DICTIONARY' : 'PLAIN';
    if (this.isCoded) {
      const bits = Math.max(1, 32 - Math.clz32(dictionary.size - 1));
      page.add(Uint8Array.of(bits));
      addPackedRun(page, this.codes.subarray(0, filled), bits);
    } else if (this.type.is === 'boolean') {
      addBits(page, plain.finish(), 1);
    } else {
      page.add(plain.finish());
    }
    const dataStart = pages.output.length;
    const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
    size += pages.add(page.finish(), {
      type: 'DATA_PAGE',
      data_page_header: { num_values: rows, encoding, ...levels },
    });
    return {
      codec: 'SNAPPY',
      encodings: this.isCoded ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
      num_values: BigInt(rows),
      total_uncompressed_size: BigInt(size),
      total_compressed_size: BigInt(pages.output.length - start),
      dictionary_page_offset: this.isCoded ? BigInt(start) : undefined,
      data_page_offset: BigInt(dataStart),
      statistics: { null_count: BigInt(rows - filled), ...boundsOf(plain, this.type) },
    };
  }

  /** Returns false as soon as the values are too many for a dictionary. */
  private addCodes({ heap, starts, ends, count }: Cells): boolean {
    const { dictionary } = this;
    this.codes = withRoom(this.codes, this.filled + count);
    for (let from = 0; from < count; from += CODED_AT_ONCE) {
      const to = from + CODED_AT_ONCE;
      const some = new Cells(heap, starts.subarray(from, to), ends.subarray(from, to), PLAIN);
      this.codes.set(dictionary.encode(some), this.filled + from);
      if (dictionary.size > DICTIONARY.mostEntries || dictionary.byteCount > DICTIONARY.mostBytes) return false;
    }
    return true;
  }

  private dropDictionary(heap: Heap): void {
    const { dictionary, filled } = this;
    this.isCoded = false;
    if (filled > 0) this.addPlain(dictionary.entries(heap)(dictionary.size).select(this.codes.subarray(0, filled)));
  }

  private addPlain(values: Cells): void {
    const { plain, width } = this;
    const { heap, starts, ends, count } = values;
    plain.reserve(width > 0 ? width * count : byteCountOf(values) + 4 * count);
    plain.length = copyValues(heap.view, starts, ends, width === 0, plain.view, plain.length);
  }
}

/** Returns where they end. */
function copyValues(
  from: DataView,
  starts: Int32Array,
  ends: Int32Array,
  withLengths: boolean,
  to: DataView,
  at: number,
): number {
  for (let row = 0; row < starts.length; row++) {
    const length = ends[row] - starts[row];
    to.setInt32(at, length, true);
    if (withLengths) at += 4;
    copyShort(from, starts[row], ends[row], to, at);
    at += length;
  }
  return at;
}
