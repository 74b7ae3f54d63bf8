import { byteCountOf, flaggedRows, type Cells } from '../cells';
import { stringsOf } from '../texts';
import { Alphabet } from './alphabet';
import { sortByWords, writeKeys } from './keyedOrder.loops';

let sharedAlphabet: Alphabet | undefined;

export interface KeyedOrder {
  sorted: Int32Array;
  /** It is 1 where a key equals the one before it. */
  tied: Uint8Array;
  /** The rows whose texts only the collator can place. */
  others: Int32Array;
}

/**
 * Sorts comparable texts as the English collator's first level does, without asking it about each pair. Each becomes a
 * key whose bytes compare as it does: a weight for each character, and for each run of digits its length and its value.
 */
export function sortByKeys(texts: Cells): KeyedOrder {
  const { heap, starts, ends, count } = texts;
  const alphabet = (sharedAlphabet ??= new Alphabet());
  const [keyStarts, keyed] = [heap.ints(count), heap.ints(count)];
  const hasNoKey = heap.flags(count);
  const target = heap.take(2 * byteCountOf(texts) + 4 * count);
  const write = (): number =>
    writeKeys(heap, starts, ends, count, alphabet.weights, target, keyStarts, keyed, hasNoKey);
  let size = write();
  if (alphabet.learn(stringsOf(texts.select(flaggedRows(heap, hasNoKey))))) size = write();

  const tied = heap.flags(size).fill(0);
  const mark = heap.mark();
  const [words, spare, next, runs] = [size, 2 * size, 256, 2 * size + 3].map((length) => heap.ints(length));
  sortByWords(heap, keyStarts, keyed, size, words, spare, next, runs, tied);
  heap.release(mark);
  return { sorted: keyed.subarray(0, size), tied, others: flaggedRows(heap, hasNoKey) };
}
