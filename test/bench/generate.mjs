// What the benchmark's tables are made with. They have the same bytes on every run.
import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';

export const pad = (value, width) => String(value).padStart(width, '0');
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Random choices from an xorshift generator with a fixed seed. */
export function seededRandom() {
  let state = 0x2545f491;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  const fraction = () => below(1e9) / 1e9;
  return {
    below,
    fraction,
    pick: (items) => items[below(items.length)],
    /** Favours the first items, as real words and payees do. */
    skewed: (items) => items[Math.floor(fraction() ** 3 * items.length)],
  };
}

/** `row` gives the cells of the row with an index. The file gets its name only once it is whole. */
export function writeTable(path, header, count, row, { delimiter = ',', lineEnd = '\n', encoding = 'utf8' } = {}) {
  const file = openSync(`${path}.part`, 'w');
  writeFileSync(file, header + lineEnd, encoding);
  for (let first = 0; first < count; first += 2000) {
    const lines = times(Math.min(2000, count - first), (i) => row(first + i).join(delimiter) + lineEnd);
    writeFileSync(file, lines.join(''), encoding);
  }
  closeSync(file);
  renameSync(`${path}.part`, path);
}
