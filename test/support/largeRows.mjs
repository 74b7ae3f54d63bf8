export const LARGE_ROWS = 100_000;

/** 12 MB, which is enough for the engine to use its threads and scratch files. Ids run from `firstId`. */
export const largeRows = (firstId = 1) =>
  `id,label\n${Array.from({ length: LARGE_ROWS }, (_, i) => `${firstId + i},row ${firstId + i} ${'.'.repeat(102)}\n`).join('')}`;
