// JavaScript has no prefetch instruction, only reads. A processor overlaps slow reads as far as it can look ahead,
// which is a few hundred instructions, so a loop that does nothing else gets through them several times as fast.

/** Keeps the compiler from dropping the reads. */
const sink = new Int32Array(1);

/** Brings `words[places[i]]` into the processor's cache, for each `i` from `from` up to `to`. */
export function prefetch(words: Int32Array, places: Int32Array, from: number, to: number): void {
  let all = 0;
  let i = from;
  for (; i + 4 <= to; i += 4)
    all ^= words[places[i]] ^ words[places[i + 1]] ^ words[places[i + 2]] ^ words[places[i + 3]];
  for (; i < to; i++) all ^= words[places[i]];
  sink[0] = all;
}
