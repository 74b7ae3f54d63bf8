import { byteCountOf, Cells } from './cells';
import { distinctStrings } from './texts';

/** Plain cells with every capital as its small letter. */
export function inSmallLetters(plain: Cells): Cells {
  const { heap } = plain;
  const result = Cells.blank(heap, plain.count);
  const rows = heap.ints(plain.count);
  const others = rows.subarray(0, copyAscii(plain, result, rows));
  const { strings, codes } = distinctStrings(plain.select(others));
  const changed = strings.map((text) => text.toLowerCase());
  return result.patched(others, Cells.ofTexts(heap, changed).select(codes));
}

/** Lists in `others` the rows that hold more than ASCII, and returns how many those are. */
function copyAscii(plain: Cells, into: Cells, others: Int32Array): number {
  const { heap, starts, ends } = plain;
  let next = heap.take(byteCountOf(plain));
  const { bytes } = heap;
  let count = 0;
  for (let row = 0; row < starts.length; row++) {
    let seen = 0;
    into.starts[row] = next;
    for (let at = starts[row]; at < ends[row]; at++) {
      const byte = bytes[at];
      seen |= byte;
      bytes[next++] = (byte - 0x41) >>> 0 < 26 ? byte | 0x20 : byte;
    }
    into.ends[row] = next;
    others[count] = row;
    count += seen >> 7;
  }
  return count;
}
