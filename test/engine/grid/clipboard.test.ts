import assert from 'node:assert/strict';
import { pastedRows } from '../../../src/engine/grid/clipboard';
import { area, gridOn } from '../../support/gridEngine';

describe("the grid's clipboard", () => {
  it('keeps a spreadsheet from running a cell, but not from reading a negative number', async () => {
    const grid = gridOn('a,b\n=1+1,-5\n"two\nlines",007\n');
    const { text, exact } = await grid.ask('gridCopy', {
      area: area(0, 2, 0, 1),
      format: 'spreadsheet',
      withHeader: true,
    });
    assert.equal(text, `a\tb\n'=1+1\t-5\n"two\nlines"\t007\n`);
    assert.deepEqual(pastedRows(exact), [
      ['=1+1', '-5'],
      ['two\nlines', '007'],
    ]);
  });

  it("reads Excel's line ends, empty cells and quotes that do not pair up", () => {
    assert.deepEqual(pastedRows('"a\nb"\t\r\n\tc,d\r\n'), [
      ['a\nb', ''],
      ['', 'c,d'],
    ]);
    assert.deepEqual(pastedRows('a\n\n'), [['a'], ['']]);
    assert.deepEqual(pastedRows('"as is" only\t5" nail'), [['"as is" only', '5" nail']]);
  });

  it('refuses by name to copy more than it can hold', async () => {
    const copying = gridOn('a,b\n1,2\n').ask('gridCopy', { area: area(0, 1_000_001, 0, 1), format: 'csv' });
    await assert.rejects(copying, /At most 2,000,000 cells can be copied at once/);
  });
});
