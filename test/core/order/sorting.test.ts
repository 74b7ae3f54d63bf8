import fc from 'fast-check';
import assert from 'node:assert/strict';
import Papa from 'papaparse';
import { comparableCells, stringsOf } from '../../../src/core/batch/texts';
import { Execution } from '../../../src/core/execute/execution';
import { executorWith, holds, latin1, read, run, sortBy, textFrom, where } from '../../support/core';

const { compare } = new Intl.Collator('en', { numeric: true });
const shuffled = (count) => Array.from({ length: count }, (_, i) => (i * 7919) % count);

describe('the parts of a large sort', () => {
  it('take from the bytes of a cell the text that it has', async () => {
    const cells = fc.array(textFrom(['a', '1', ' ', '"', '""', "'", '\\', '\u00a0', 'é', '\t']), { minLength: 1 });
    const dialects = fc.constantFrom({}, { quoting: 'none' }, { quote: "'" }, { escape: '\\' }, { quote: '«' });
    await holds(
      [cells, dialects],
      async (texts, dialect) => {
        const options = { delimiter: ',', header: true, skipLines: 0, ...dialect };
        const { stage } = await read(`v,k\n${texts.map((text) => `${text},k\n`).join('')}`, options);
        new Execution(executorWith()).readHere([stage], (context) => {
          const batch = context.read(stage.plan, 0);
          assert.deepEqual(
            stringsOf(comparableCells(batch.cells(0))),
            Array.from({ length: batch.count }, (_, row) => batch.text(row, 0).trim()),
          );
        });
      },
      500,
    );
  });

  it('give three alphabets and Chinese characters the places that the collator gives them', async () => {
    const ranges = [
      [0x20, 0x7e],
      [0xa1, 0x17f],
      [0x180, 0x52f],
      [0x386, 0x45f],
      [0x1e00, 0x1eff],
      [0x2013, 0x201d],
      [0x3400, 0xa010],
      [0x4e00, 0x4e08],
    ];
    const character = fc.oneof(
      ...ranges.map(([min, max]) => fc.integer({ min, max }).map((code) => String.fromCharCode(code))),
      fc.constantFrom(...'aelszßæøй1'),
    );
    const text = fc.array(character, { minLength: 1, maxLength: 3 }).map((some) => `x${some.join('')}x`.normalize());
    await holds(
      [fc.array(text, { minLength: 2000, maxLength: 2000 })],
      async (texts) => {
        const { rows } = await run(Papa.unparse([['v', 'k'], ...texts.map((one) => [one, 1])]), sortBy('v'));
        assert.deepEqual(
          rows.slice(1).map(([one]) => one),
          texts.toSorted(compare),
        );
      },
      10,
    );
  });

  it('order distinct texts and those that repeat, near or far', async () => {
    for (const textOf of [(n) => n, (n) => n % 2000, (_, row) => row >> 1]) {
      const given = shuffled(20_000).map((n, row) => [`x${textOf(n, row)}`, String(row)]);
      const { rows } = await run(Papa.unparse([['v', 'k'], ...given]), sortBy('v'));
      assert.deepEqual(
        rows.slice(1),
        given.toSorted(([a], [b]) => compare(a, b)),
      );
    }
  });

  it('order megabytes of distinct texts, and move every byte with its row', async () => {
    const spellings = [(n) => `Item ${n}`, (n) => `"item ${n}, new"`, (n) => ` ${n}-x`, (n) => (n % 7 ? `é${n}` : '')];
    // As a double, the note's last bytes would be NaN.
    const rows = shuffled(70_000).map(
      (n) => `${spellings[n % 97 === 0 ? 3 : n % 3](n)},${n % 10},note\xf1\xff\xf2\x7f\xf3\xff\n`,
    );
    const textOf = (row) =>
      row
        .replace(/,\d,note.*\n/, '')
        .replaceAll('"', '')
        .trim();
    const kept = rows.filter((row) => !row.includes(',0,')).map((row) => [textOf(row), row]);
    kept.sort(([a], [b]) => Number(!a) - Number(!b) || compare(b, a));
    const steps = [...where('n', 'gt', [0]), ...sortBy('v', { order: 'desc' })];
    const { bytes } = await run(latin1(`v,n,note\n${rows.join('')}`), steps, { read: { encoding: 'iso-8859-1' } });
    assert.ok(bytes.equals(latin1(`v,n,note\n${kept.map(([, row]) => row).join('')}`)));
  });
});
