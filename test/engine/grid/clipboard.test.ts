import assert from 'node:assert/strict';
import fc from 'fast-check';
import Papa from 'papaparse';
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

  // prettier-ignore
  const PASTES = {
    'inch marks in rows that end in CRLF': ['Monitor 24"\r\nCable\r\nDesk 60"\r\n', [['Monitor 24"'], ['Cable'], ['Desk 60"']]],
    'a stray quote beside a quoted cell': ['"as is" only\t"a\n""b"""\r\n"open\t5"x\r\n', [['"as is" only', 'a\n"b"'], ['"open', '5"x']]],
    'quotes that belong to the text': ['"Jaws"\t""\t"\r\n', [['"Jaws"', '""', '"']]],
    'a cell that is quoted for its quotes': ['"24"" wide"\tb', [['24" wide', 'b']]],
    'a quote that opens in one row and an inch mark in the next': ['a\t"big\n60"\tb\nc\td', [['a', '"big'], ['60"', 'b'], ['c', 'd']]],
    'ditto marks': ['a\tx\r\nb\t"\r\nc\t"\r\n', [['a', 'x'], ['b', '"'], ['c', '"']]],
    'a line break in the middle cell of one row': ['a\t"x\ny"\tb\r\n', [['a', 'x\ny', 'b']]],
    'rows and line breaks in CR': ['a\t"x\ry"\rb\t5"', [['a', 'x\ny'], ['b', '5"']]],
    'line breaks that Windows has turned into CRLF': ['a\t"x\r\ny"\r\nb\tc', [['a', 'x\ny'], ['b', 'c']]],
    'LF without a last line end': ['a\t"x\ty"\nb\t', [['a', 'x\ty'], ['b', '']]],
    'mixed line ends': ['a\r\nb\nc\rd\n', [['a'], ['b'], ['c'], ['d']]],
    'one empty cell': ['\r\n', [['']]],
    'empty rows at both ends': ['\r\na\r\n\r\n', [[''], ['a'], ['']]],
  };
  for (const [name, [text, rows]] of Object.entries(PASTES)) {
    it(`pastes ${name}`, () => assert.deepEqual(pastedRows(text), rows));
  }

  const blocks = (...units) =>
    fc.integer({ min: 1, max: 3 }).chain((width) => {
      const cell = fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
      return fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 3 });
    });

  async function copied(rows) {
    const csv = [rows[0].map(() => 'name'), ...rows].map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`));
    const grid = gridOn(csv.map((row) => `${row.join()}\n`).join(''), { header: true, delimiter: ',' });
    return grid.ask('gridCopy', { area: await grid.everything(), format: 'spreadsheet', withHeader: false });
  }

  it('pastes back exactly what it copied', async () => {
    const property = fc.asyncProperty(blocks('a', ' ', '"', '\t', '\n', '\r', '=', "'"), async (rows) =>
      assert.deepEqual(pastedRows((await copied(rows)).exact), rows),
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('copies text that another window and a CSV parser both read as the same cells', async () => {
    const property = fc.asyncProperty(blocks('a', ' ', '"', 'a\t', '\n'), async (rows) => {
      const { text } = await copied(rows);
      assert.deepEqual(pastedRows(text), rows);
      assert.deepEqual(Papa.parse(text, { delimiter: '\t', newline: '\n' }).data.slice(0, rows.length), rows);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('refuses by name to copy more than it can hold', async () => {
    const copying = gridOn('a,b\n1,2\n').ask('gridCopy', { area: area(0, 1_000_001, 0, 1), format: 'csv' });
    await assert.rejects(copying, /At most 2,000,000 cells can be copied at once/);
  });
});
