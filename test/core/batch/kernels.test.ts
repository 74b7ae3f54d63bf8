import assert from 'node:assert/strict';
import { ByteSet } from '../../../src/core/batch/byteSearch';
import { Cells, hashesOf } from '../../../src/core/batch/cells';
import { Heap } from '../../../src/core/batch/heap';
import { joinCells, sharedPart } from '../../../src/core/batch/joinCells';
import { randomFrom } from '../../support/random';

for (const hasKernels of [false, true]) {
  describe(`work on the bytes of cells, ${hasKernels ? 'with' : 'without'} kernels`, () => {
    const r = randomFrom(1);
    const heap = new Heap();
    if (hasKernels) heap.enableKernels();
    const randomTexts = () =>
      Array.from({ length: 300 }, (_, i) =>
        r.times(i % 70, () => (r.chance(0.03) ? r.pick('"', 'é') : r.below(9))).join(''),
      );
    const textsOf = (cells) => Array.from(cells.starts, (_, row) => cells.text(row));

    it('joins parts of any length', () => {
      const [a, b] = [randomTexts(), randomTexts().reverse()];
      const parts = [Cells.ofTexts(heap, a), sharedPart(heap, Buffer.from('::')), Cells.ofTexts(heap, b)];
      assert.deepEqual(
        textsOf(joinCells(heap, a.length, parts)),
        a.map((text, row) => `${text}::${b[row]}`),
      );
    });

    it('finds the cells that hold a byte of a set', () => {
      const texts = randomTexts();
      const found = new ByteSet((byte) => byte === 0x22 || byte === 0xa9).rowsIn(Cells.ofTexts(heap, texts), 5, 290);
      assert.deepEqual(
        [...found],
        [...texts.keys()].filter((row) => row >= 5 && row < 290 && /["é]/.test(texts[row])),
      );
    });

    it('spreads the hashes of numbered keys over low and high bits', () => {
      for (const keyOf of [
        String,
        (i) => `id${String(i).padStart(10, '0')}`,
        (i) => `${i % 256}, and then ${i >> 8}`,
      ]) {
        const hashes = hashesOf(
          Cells.ofTexts(
            heap,
            Array.from({ length: 2 ** 16 }, (_, i) => keyOf(i)),
          ),
        );
        // Random numbers would take 63% of the values.
        for (const half of [(hash) => hash & 0xffff, (hash) => hash >>> 16])
          assert.ok(new Set(hashes.map(half)).size > 0.62 * 2 ** 16);
      }
    });
  });
}
