/** A longer range is first split in place, which keeps the spare arrays small. */
const MOST_COPIED = 2 ** 16;

/** Sorts a range of items by the keys beside them. Items with equal keys end up in any order. */
export class PairSorter {
  private readonly spareKeys: Uint32Array;
  private readonly spareItems: Int32Array;
  private readonly next = new Int32Array(257);

  constructor(
    private readonly keys: Uint32Array,
    private readonly items: Int32Array,
    private readonly mostCopied = MOST_COPIED,
  ) {
    this.spareKeys = new Uint32Array(Math.min(items.length, mostCopied));
    this.spareItems = new Int32Array(this.spareKeys.length);
  }

  /** The keys may differ only in their lowest `bits` bits. */
  sort(from: number, to: number, bits = 32): void {
    if (bits === 0) return;
    if (to - from <= 48) return this.insertionSort(from, to);
    if (to - from <= this.mostCopied) return this.radixSort(from, to, bits);
    const starts = this.split(from, to, bits - 8);
    for (let digit = 0; digit < 256; digit++) this.sort(starts[digit], starts[digit + 1], bits - 8);
  }

  /** Leaves in `next` where each value of one byte starts, counted from `from`. False if all keys share that byte. */
  private count(from: number, to: number, shift: number): boolean {
    const { keys, next } = this;
    next.fill(0);
    for (let i = from; i < to; i++) next[((keys[i] >>> shift) & 0xff) + 1]++;
    const differ = next[((keys[from] >>> shift) & 0xff) + 1] < to - from;
    for (let digit = 1; digit <= 256; digit++) next[digit] += next[digit - 1];
    return differ;
  }

  /** Groups the range by one byte, and returns where each group starts. */
  private split(from: number, to: number, shift: number): Int32Array {
    const { keys, items } = this;
    const differ = this.count(from, to, shift);
    const starts = this.next.map((start) => from + start);
    const next = starts.slice();
    for (let digit = 0; differ && digit < 256; digit++) {
      while (next[digit] < starts[digit + 1]) {
        const here = next[digit];
        const key = keys[here];
        const item = items[here];
        const there = next[(key >>> shift) & 0xff]++;
        keys[here] = keys[there];
        items[here] = items[there];
        keys[there] = key;
        items[there] = item;
      }
    }
    return starts;
  }

  private radixSort(from: number, to: number, bits: number): void {
    const { keys, items, spareKeys, spareItems, next } = this;
    for (let shift = 0; shift < bits; shift += 8) {
      if (!this.count(from, to, shift)) continue;
      for (let i = from; i < to; i++) {
        const at = next[(keys[i] >>> shift) & 0xff]++;
        spareKeys[at] = keys[i];
        spareItems[at] = items[i];
      }
      keys.set(spareKeys.subarray(0, to - from), from);
      items.set(spareItems.subarray(0, to - from), from);
    }
  }

  private insertionSort(from: number, to: number): void {
    const { keys, items } = this;
    for (let i = from + 1; i < to; i++) {
      const key = keys[i];
      const item = items[i];
      let at = i;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        items[at] = items[at - 1];
      }
      keys[at] = key;
      items[at] = item;
    }
  }
}
