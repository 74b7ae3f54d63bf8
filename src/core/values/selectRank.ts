/** Visits all of some numbers, in chunks. It can be called again and again. */
export type NumberChunks = (visit: (chunk: Float64Array) => void) => void;

/** The number that would be at `rank` if they were sorted. It moves the smaller ones before it, and the larger after. */
export function selectRank(numbers: Float64Array, rank: number): number {
  let low = 0;
  let high = numbers.length - 1;
  for (let round = 1; low < high; round++) {
    // A pivot from a changing place keeps any pattern in the data from making every round a poor one.
    const pivot = numbers[low + ((Math.imul(round, 0x9e3779b1) >>> 0) % (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (numbers[i] < pivot) i++;
      while (numbers[j] > pivot) j--;
      if (i > j) break;
      const moved = numbers[i];
      numbers[i++] = numbers[j];
      numbers[j--] = moved;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else break;
  }
  return numbers[rank];
}

/** The same for `count` numbers, of which only as many as `room` holds are ever in memory. */
export function selectRankInChunks(chunks: NumberChunks, count: number, rank: number, room: Float64Array): number {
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
    if (stride === 1) return selectRank(room.subarray(0, kept), wanted);

    // A pivot just beyond the likely place, towards the middle, cuts off the larger part.
    const share = wanted / left + (wanted < left / 2 ? 0.01 : -0.01);
    const pivot = selectRank(room.subarray(0, kept), Math.floor(share * kept));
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
