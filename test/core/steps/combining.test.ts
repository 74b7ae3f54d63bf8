import assert from 'node:assert/strict';
import { changeMarks } from '../../../src/core/steps/compare';
import { b, rowsOf, run, table, textOf } from '../../support/core';

const on = [{ left: 'k', right: 'k' }];

describe('concat, merge and replace', () => {
  it('lines up repeated and differently cased names in order', async () => {
    assert.equal(
      await textOf('a,v,v\nx,1,2\n', [{ op: 'concat', with: [b] }], { b: 'V,A,v\n3,y,4\n' }),
      'a,v,v\nx,1,2\ny,4,3\n',
    );
  });

  it('goes by position when a file has no header, and takes the first header there is', async () => {
    const steps = [{ op: 'concat', with: [b], sourceColumn: 'file' }];
    assert.equal(await textOf('1,2\n3,4\n', steps, { b: 'a,b\n5,6\n' }), 'a,b,file\n1,2,a.csv\n3,4,a.csv\n5,6,b.csv\n');
    await assert.rejects(run('1,2\n3,4\n', [{ op: 'concat', with: [b], by: 'name' }], { b: 'a,b\n5,6\n' }), {
      code: 'NO_HEADER',
    });
  });

  it('adds rows to a file that is only a header without a line end', async () => {
    assert.equal(await textOf('a,b', [{ op: 'concat', with: [b] }], { b: 'a,b\r\n1,2\r\n' }), 'a,b\n1,2');
  });

  it('names the columns of a merged file without a header by their place in the result', async () => {
    const { text, notices } = await run('a,b\nx,1\n', [{ op: 'merge', with: b }], { b: '7,8\n9,10\n' });
    assert.equal(text, 'a,b,Column 3,Column 4\nx,1,7,8\n,,9,10\n');
    assert.match(notices, /a\.csv is shorter/);
  });

  it('replaces only the picked cells, and gives both counts when they do not fit', async () => {
    const step = {
      op: 'replace',
      columns: ['v'],
      where: [{ column: 'k', is: 'in', values: ['y'] }],
      with: b,
      names: ['w'],
    };
    const a = 'k,v\n"x", 1\ny,2\n';
    assert.equal(await textOf(a, [step], { b: 'n\n9\n' }), 'k,w\n"x", 1\ny,9\n');
    await assert.rejects(run(a, [step], { b: 'n\n9\n8\n' }), { code: 'ROW_COUNT_MISMATCH', message: /1 row.*2 rows/ });
    await assert.rejects(run(a, [step], { b: 'n,m\n9,8\n' }), {
      code: 'COLUMN_COUNT_MISMATCH',
      message: /1 column.*2 columns/,
    });
  });
});

describe('join and update', () => {
  const join = (keep, more = {}) => [{ op: 'join', with: b, on, keep, ...more }];

  it('keeps the left order, then the right’s unmatched rows', async () => {
    const { rows, notices } = await run('k,v\n2,a\n1,b\n5,c\n', join('right'), { b: 'v,k\nx,3\ny,1\nz,2.0\n' });
    assert.deepEqual(rows, table('k|v|v_2', '2|a|z', '1|b|y', '3||x'));
    assert.match(notices, /1 row of a\.csv had no match and got left out/);
  });

  it('compares keys as text when their columns differ in type, and says so', async () => {
    const { rows, notices } = await run('k,v\n007,a\n7,b\n', join('matched'), { b: 'k,w\n7,x\n' });
    assert.deepEqual(rows, table('k|v', '7|b'));
    assert.match(notices, /compared as text/);
  });

  it('matches dates however each file spells them', async () => {
    assert.deepEqual(
      await rowsOf('k,v\n2025-01-31,a\n', join(), { b: 'k;w\n31.01.2025;x\n' }),
      table('k|v|w', '2025-01-31|a|x'),
    );
  });

  it('refuses a join that would explode, with the count', async () => {
    const same = `k,v\n${'x,1\n'.repeat(4000)}`;
    await assert.rejects(run(same, join(), { b: same }), { code: 'LIMIT_EXCEEDED', message: /16,000,000 rows/ });
    await assert.rejects(run('k,v\nx,1\nx,2\n', join('inner', { maxRows: 3 }), { b: 'k,v\nx,1\nx,2\n' }), /4 rows/);
  });

  it('updates by key, counting changed cells and naming unmatched keys', async () => {
    const update = (blanks) => [{ op: 'update', with: b, on, columns: [{ left: 'v', right: 'w' }], blanks }];
    const files = ['k,v\n1,"a"\n2,b\n3,c\n3,d\n', { b: 'k,w\n1,a\n2,\n3,new\n3,new\n9,z\n' }];
    const { text, notices } = await run(files[0], update(), files[1]);
    assert.equal(text, 'k,v\n1,"a"\n2,b\n3,new\n3,new\n');
    assert.match(notices, /Changed 2 cells[^]*1 row of b\.csv matched no key: "9"/);
    assert.equal(await textOf(files[0], update('overwrite'), files[1]), 'k,v\n1,"a"\n2,\n3,new\n3,new\n');
    await assert.rejects(run(files[0], update(), { b: 'k,w\n2,x\n2,y\n' }), {
      code: 'CONFLICTING_KEY',
      message: /"2".*"x" and "y"/,
    });
  });
});

describe('compare', () => {
  const older = 'k,v,w\n1,a,x\n2,b,y\n2,c,y\n3,d,z\n';
  const newer = { b: 'w,extra,v,k\ny,,c,2\ny,,B,2\nx,,a,1\nq,,e,4\n' };

  it('pairs rows by key in any order, equal ones first, and marks what changed', async () => {
    const { rows, notices } = await run(older, [{ op: 'compare', with: b, on }], newer);
    assert.deepEqual(rows, table('Change|k|v (old)|v (new)|w', 'changed|2|b|B|y', 'removed|3|d||z', 'added|4||e|q'));
    assert.match(notices, /Only b\.csv has the column "extra"[^]*1 added, 1 removed, 1 changed, 2 the same/);
    const mark = changeMarks(rows[0], { rowCount: rows.length - 1, text: (row, column) => rows[row + 1][column] });
    assert.deepEqual(
      [mark(0, 1), mark(0, 2), mark(0, 3), mark(1, 4), mark(2, 1)],
      [undefined, 'old', 'new', 'removed', 'added'],
    );
  });

  it('compares whole rows without a key', async () => {
    assert.deepEqual(
      await rowsOf(older, [{ op: 'compare', with: b }], newer),
      table('Change|k|v|w', 'removed|2|b|y', 'removed|3|d|z', 'added|2|B|y', 'added|4|e|q'),
    );
  });
});
