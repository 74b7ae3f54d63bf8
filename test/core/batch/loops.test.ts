import assert from 'node:assert/strict';
import { Cells, gather, hashesOf } from '../../../src/core/batch/cells';
import { Dictionary, distinctCells, UNKNOWN } from '../../../src/core/batch/dictionary';
import { Heap } from '../../../src/core/batch/heap';
import { addToEach, countFewValues, countItems, nextWithByte } from '../../../src/core/batch/lists.loops';
import { loadRows, saveRows } from '../../../src/core/batch/packedRows';
import { Batch } from '../../../src/core/batch/batch';
import { randomFrom } from '../../support/random';

function compiledHeap() {
  const heap = new Heap();
  heap.enableKernels();
  return heap;
}

/** Short texts repeat, and long ones differ in just their last byte. */
function randomTexts(r, count) {
  return r.times(count, (i) => 'é-x'.repeat(30).slice(0, i % 70) + r.times(r.below(4), () => r.below(40)).join(''));
}

function codesOf(texts, known = new Map()) {
  return texts.map((text) => known.get(text) ?? known.set(text, known.size).size - 1);
}

for (const [name, newHeap] of [
  ['as JavaScript', () => new Heap()],
  ['compiled', compiledHeap],
]) {
  describe(`loops, ${name}`, () => {
    const r = randomFrom(1);

    it('number cells by their bytes, while a dictionary grows from batch to batch', () => {
      const [heap, dictionary, known] = [newHeap(), new Dictionary(), new Map()];
      for (const count of [0, 3, 40_000, 5, 150_000, 2000]) {
        const texts = randomTexts(r, count);
        const cells = Cells.ofTexts(heap, texts);
        assert.deepEqual(
          [...dictionary.lookUp(cells)],
          texts.map((text) => known.get(text) ?? UNKNOWN),
        );
        assert.deepEqual([...dictionary.encode(cells)], codesOf(texts, known));
        assert.deepEqual([...distinctCells(cells).codes], codesOf(texts));
      }
      const entries = dictionary.entries(heap)(dictionary.size);
      assert.deepEqual(
        Array.from(entries.starts, (_, row) => entries.text(row)),
        [...known.keys()],
      );
    });

    it('pack cells of any length, and unpack them', () => {
      const heap = newHeap();
      const columns = [randomTexts(r, 300), randomTexts(r, 300).reverse()];
      const saved = saveRows(new Batch(heap, 300, { columns: columns.map((texts) => Cells.ofTexts(heap, texts)) }));
      const batch = loadRows(heap, saved);
      assert.deepEqual(
        columns.map((texts, column) => texts.map((_, row) => batch.text(row, column))),
        columns,
      );
    });

    it('find and count bytes up to the end of a list, and no further', () => {
      const heap = newHeap();
      for (let length = 0; length < 70; length++) {
        const list = heap.flags(100).fill(2).fill(1, 0, length);
        const counts = new Int32Array(3);
        countFewValues(heap, list, length + 1, 3, counts);
        assert.deepEqual([...counts], [0, length, 1]);
        assert.equal(nextWithByte(heap, list, 2, 0, 100), length);
        assert.equal(nextWithByte(heap, list, 2, 0, length >> 1), length >> 1);
      }
    });
  });
}

describe('a compiled loop', () => {
  it('gives the hashes that JavaScript gives, since threads with and without WebAssembly share buckets', () => {
    const texts = randomTexts(randomFrom(2), 300);
    assert.deepEqual(hashesOf(Cells.ofTexts(compiledHeap(), texts)), hashesOf(Cells.ofTexts(new Heap(), texts)));
  });

  it('really runs as WebAssembly, where a list is only an address', () => {
    const firstTwo = (heap) => {
      const list = heap.ints(2).fill(7);
      addToEach(heap, list, 2, 1, list.subarray(0, 1));
      return [...list];
    };
    assert.deepEqual(
      [firstTwo(new Heap()), firstTwo(compiledHeap())],
      [
        [8, 7],
        [8, 8],
      ],
    );
  });

  it('changes lists that lie outside the heap, whether they are small, large or overlap', () => {
    const heap = compiledHeap();
    for (const length of [4, 2 ** 22]) {
      const counts = new Int32Array(length);
      countItems(heap, heap.ints(5).fill(length - 1), 5, counts);
      assert.deepEqual([counts[0], counts[length - 1]], [0, 5]);
    }
    const list = Int32Array.of(1, 0, 0);
    addToEach(heap, list, 2, 1, list.subarray(1));
    assert.deepEqual([...list], [1, 2, 3]);
  });

  it('takes lists from before the heap grew, and from past the room for lists', () => {
    const heap = compiledHeap();
    const early = heap.ints(3).map((_, i) => 10 + i);
    const rows = heap.ints(2).fill(2);
    heap.take(2 ** 25);
    assert.deepEqual([...gather(heap, early, rows)], [12, 12]);
    heap.flags(2 ** 24);
    assert.notEqual(heap.ints(1).buffer, heap.bytes.buffer);
    assert.deepEqual([...gather(heap, early, rows)], [12, 12]);
    heap.enableKernels();
    assert.equal(heap.ints(1).buffer, heap.bytes.buffer);
  });
});
