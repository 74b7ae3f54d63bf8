// The copying loop of joinCells.ts. It may read and write 32 bytes past the end of a range.

/**
 * Each part is three words: where its starts are, where its ends are, and a mask that is 0 if all rows share its one
 * range. The rows are written from `to` on, and where each ends goes to the list at `rowEnds`.
 */
export function joinRows(parts: usize, partsEnd: usize, count: i32, to: usize, rowEnds: usize): void {
  for (let row = 0; row < 4 * count; row += 4) {
    let part = parts;
    do {
      const offset = row & load<i32>(part, 8);
      const start = load<usize>(load<usize>(part) + offset);
      const length = load<usize>(load<usize>(part, 4) + offset) - start;
      v128.store(to, v128.load(start));
      for (let at: usize = 16; at < length; at += 32) {
        v128.store(to + at, v128.load(start + at));
        v128.store(to + at, v128.load(start + at, 16), 16);
      }
      to += length;
      part += 12;
    } while (part < partsEnd);
    store<usize>(rowEnds + row, to);
  }
}
