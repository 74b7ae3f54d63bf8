import { int, Ints, Memory } from '../loops/primitives';

/** A dictionary goes by the low bits of a hash, so those must still differ within a bucket. */
export function turnIntoBuckets(heap: Memory, hashes: Ints, count: int, bucketCount: int): void {
  for (let row = 0; row < count; row++) hashes[row] = ((hashes[row] >>> 16) * bucketCount) >>> 16;
}
