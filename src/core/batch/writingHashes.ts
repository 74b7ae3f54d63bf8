// Rows with one key may still write a number or date differently, as 3.1 and 3.10. A hash after each key shows that.
import { withRoom } from '../arrays';
import type { Batch } from './batch';
import { Cells, hashesOf } from './cells';
import type { Key } from './keys';
import { compareEndings, mixHashes } from './keys.loops';
import { addToEach } from './lists.loops';

const HASH_BYTES = 4;

/** For each row, a hash of the bytes of its cells that compare by value. */
export function writingHashes(batch: Batch, { columns }: Key): Cells {
  const hashes = batch.heap.ints(batch.count).fill(0);
  for (const { column, type } of columns)
    if (type !== 'text') mixHashes(batch.heap, hashesOf(batch.cells(column)), batch.count, hashes);
  return Cells.ofWords(batch.heap, hashes);
}

export function withoutWriting({ heap, starts, ends, origins, count }: Cells): Cells {
  const shortened = heap.ints(count);
  addToEach(heap, ends, count, -HASH_BYTES, shortened);
  return new Cells(heap, starts, shortened, origins);
}

/** Remembers the hash that came with each key first. */
export class FirstWritings {
  haveDiffered = false;
  private hashes = new Int32Array(16);
  private size = 0;

  clear(): this {
    this.size = 0;
    this.haveDiffered = false;
    return this;
  }

  /** `codes` number the keys in order of first appearance, and `size` is how many there are by now. */
  add({ heap, ends, count }: Cells, codes: Int32Array, size: number): void {
    this.hashes = withRoom(this.hashes, size);
    if (compareEndings(heap, ends, codes, count, this.hashes.subarray(0, size), this.size) === 1)
      this.haveDiffered = true;
    this.size = size;
  }
}
