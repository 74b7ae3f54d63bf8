import fc from 'fast-check';
import assert from 'node:assert/strict';
import Papa from 'papaparse';
import { area, gridOn } from '../../support/gridEngine';

const words = fc.string({ unit: fc.constantFrom(...'aAb@`"é Éя語,\n.'), maxLength: 5 });
const find = (grid, search, row = 0, column = 0, direction = 'here', columns = [0, 1]) =>
  grid.ask('gridFind', { search, columns, from: { row, column }, direction });

describe('find', () => {
  it('visits just the cells that hold the text, in reading order, edits included', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.tuple(words, words), { minLength: 1, maxLength: 8 }),
      words.filter(Boolean).map((text) => text.slice(0, 2)),
      fc.boolean(),
      words,
      async (rows, text, matchCase, typed) => {
        const grid = gridOn(Papa.unparse([['p', 'q', 'id'], ...rows.map((row, i) => [...row, i])]), {
          header: true,
          dialect: 'excel',
        });
        await grid.edit({ op: 'fill', area: area(0, 1, 1), text: (rows[0][1] = typed) });
        const fold = (value) => (matchCase ? value : value.toLowerCase());
        const expected = rows
          .flatMap((cells, row) =>
            [1, 0].flatMap((column) => (fold(cells[column]).includes(fold(text)) ? { row, column } : [])),
          )
          .map((cell, i) => ({ ...cell, index: i + 1 }));

        const found = [];
        let { count, match } = await find(grid, { text, matchCase }, 0, 1, 'here', [1, 0]);
        for (; count > 0; count--) {
          found.push(match);
          ({ match } = await find(grid, { text, matchCase }, match.row, match.column, 'next', [1, 0]));
        }
        assert.deepEqual(found, expected);
        assert.deepEqual(match, expected[0]);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('goes backwards around the start, and knows whole cells and patterns', async () => {
    const grid = gridOn('a,b\nab,a\nb,a1\n');
    assert.deepEqual(await find(grid, { text: 'a' }, 0, 0, 'previous'), {
      count: 3,
      match: { row: 1, column: 1, index: 3 },
    });
    assert.deepEqual(await find(grid, { text: 'a', wholeCell: true }), {
      count: 1,
      match: { row: 0, column: 1, index: 1 },
    });
    assert.equal((await find(grid, { text: 'a\\d|^b', regex: true })).count, 2);
    assert.equal((await find(grid, { text: 'a.' })).count, 0);
    await assert.rejects(find(grid, { text: '(', regex: true }), /Invalid pattern: Unterminated group/);
  });
});
