import assert from 'node:assert/strict';
import { listEdits } from '../../../src/extension/grid/editList';

describe('the list of edits that cannot be saved', () => {
  it('has every typed text, with its place counted from 1', () => {
    const text = listEdits([
      { label: 'Paste', edits: [{ op: 'set', rows: [4], columns: [0, 2], values: [['a', 'b']] }] },
      { label: 'Edit Cells', edits: [{ op: 'fill', rows: [0, 3, 7, 8], columns: [1], text: 'c' }] },
    ]);
    assert.equal(
      text.split('\n\n')[1],
      'Paste\n  Row 5, column 1: a\n  Row 5, column 3: b\nEdit Cells\n  Rows 1 to 3, 8, columns 2: c\n',
    );
  });
});
