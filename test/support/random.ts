/** Choices that are the same for the same seed. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const fraction = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(fraction() * limit);
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  return {
    below,
    times,
    chance: (share) => fraction() < share,
    pick: (...choices) => choices[below(choices.length)],
    /** From one up to `most` things. */
    some: (most, make) => times(1 + below(most), make),
    digits: (count) => times(count, () => below(10)).join(''),
  };
}

/** The seeds of a test. SEED and RUNS explore further. */
export const seeds = (runs) =>
  Array.from({ length: Number(process.env.RUNS ?? runs) }, (_, i) => Number(process.env.SEED ?? 0) + i);
