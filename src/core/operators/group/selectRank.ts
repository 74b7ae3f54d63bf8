import type { Heap } from '../../batch/heap';
import { selectRank } from './median.loops';

/** Visits all of some numbers, in chunks. It can be called again and again. */
export type NumberChunks = (visit: (chunk: Float64Array) => void) => void;

/** The number at `rank` among `count`, of which only as many as `room` holds are ever in memory. */
export function selectRankInChunks(
  heap: Heap,
  chunks: NumberChunks,
  count: number,
  rank: number,
  room: Float64Array,
): number {
  // The number lies strictly between the bounds, as do `left` of all the numbers.
  let lowest = -Infinity;
  let highest = Infinity;
  let left = count;
  let wanted = rank;
  for (;;) {
    const stride = Math.ceil(left / room.length);
    let seen = 0;
    let kept = 0;
    chunks((chunk) => {
      for (let i = 0; i < chunk.length; i++)
        if (chunk[i] > lowest && chunk[i] < highest && seen++ % stride === 0) room[kept++] = chunk[i];
    });
    if (stride === 1) return selectRank(heap, room, kept, wanted);

    // A pivot just beyond the likely place, towards the middle, cuts off the larger part.
    const share = wanted / left + (wanted < left / 2 ? 0.01 : -0.01);
    const pivot = selectRank(heap, room, kept, Math.floor(share * kept));
    let below = 0;
    let equal = 0;
    chunks((chunk) => {
      for (let i = 0; i < chunk.length; i++) {
        if (chunk[i] > lowest && chunk[i] < pivot) below++;
        else if (chunk[i] === pivot) equal++;
      }
    });
    if (wanted < below) [highest, left] = [pivot, below];
    else if (wanted < below + equal) return pivot;
    else [lowest, left, wanted] = [pivot, left - below - equal, wanted - below - equal];
  }
}
