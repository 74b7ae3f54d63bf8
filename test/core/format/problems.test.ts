import assert from 'node:assert/strict';
import { limits } from '../../../src/core/limits';
import { spoolStream } from '../../../src/node/readFile';
import { b, executorWith, inspected, latin1, read, rowsOf, sortBy, table, textOf } from '../../support/core';

const problemsIn = async (content) =>
  (await inspected(content)).problems.map(({ kind, line, character }) => [kind, line, character]);

describe('broken input', () => {
  const strays = {
    'an opening quote that never closes': ['"5 inch,1', '"5 inch|1'],
    'text after a closing quote': ['"x" y,1', '"x" y|1'],
    'quotes that were not doubled': ['"say "hi", then go",1', 'say "hi", then go|1'],
    'a lone quote': ['x,"', 'x|"'],
  };
  for (const [name, [line, cells]] of Object.entries(strays)) {
    it(`confines ${name} to its row`, async () => {
      const text = `k,v\n${line}\n"ok",2\n`;
      assert.deepEqual(await rowsOf(text), table('k|v', cells, 'ok|2'));
      assert.deepEqual(
        (await problemsIn(text)).map(([kind, at]) => [kind, at]),
        [['strayQuote', 2]],
      );
    });
  }

  it('reports quotes that open in one bare cell and close in another, but not inches', async () => {
    assert.deepEqual(await problemsIn('k,v\nhat"warm, red"\n5" nail,3"\n'), [['strayQuote', 2, 0]]);
  });

  it('says once that the rows are longer than the header', async () => {
    const { problems, notices } = await inspected('ab,c\n1,2,\n3,4,\n');
    assert.deepEqual(
      [problems, notices.map(({ message }) => /3 cells, but the header has 2/.test(message))],
      [[], [true]],
    );
  });

  it('does not fuse the rows between two stray quotes', async () => {
    assert.deepEqual(await rowsOf('k,v,w\n"a,1,x\nb,2,y\nc,3,5"\n'), table('k|v|w', '"a|1|x', 'b|2|y', 'c|3|5"'));
  });

  it('keeps a stray quote’s bytes with its row, and quotes it properly when its cell moves', async () => {
    const text = 'k,v\n"x,2\ny,1\n';
    assert.equal(await textOf(text, sortBy('v')), 'k,v\ny,1\n"x,2\n');
    assert.equal(await textOf(text, [{ op: 'columns', columns: [1, 0] }]), 'v,k\n2,"""x"\n1,y\n');
  });

  it('places each problem by line and character', async () => {
    const content = Buffer.concat([Buffer.from('\ufeffk,v\n"é\né",1,9\néé\né,\0\né,'), latin1('\xe9\n')]);
    assert.deepEqual(await problemsIn(content), [
      ['longRow', 3, 4],
      ['shortRow', 4, 2],
      ['nul', 5, 2],
      ['badByte', 6, 2],
    ]);
  });

  it('takes a line of spaces for a blank one with kernels too', async () => {
    assert.equal(
      (await read('k,v\n \na\nb\nc\n', { delimiter: ',', skipLines: 0 }, { kernelsFromBytes: 0 })).stage.rowCount,
      3,
    );
  });

  it('counts every problem but lists only the first', async () => {
    const { problems, problemCount } = await inspected(`a,b,c\n${'1,2,3\n1,2,3\n1,2\n'.repeat(2000)}`);
    assert.deepEqual([problems.length, problemCount], [limits.problems, 2000]);
  });

  it('makes the first problem an error when strict', async () => {
    await assert.rejects(read('a,b\n1,2\n3\n', { strict: true }), { code: 'MALFORMED_CSV', message: /line 3/ });
  });

  it('keeps extra cells last, under no name, whatever is added to the row', async () => {
    const long = 'a,b\n1,2,extra\n3,4\n5,6\n';
    const other = { b: 'a,c\n1,x\n' };
    assert.equal(await textOf(long, [{ op: 'merge', with: b }], other), 'a,b,a,c\n1,2,1,x,extra\n3,4,,\n5,6,,\n');
    assert.equal(await textOf(long, [{ op: 'concat', with: [b] }], other), 'a,b,c\n1,2,,extra\n3,4,\n5,6,\n1,,x\n');
    assert.equal(
      await textOf(other.b, [{ op: 'join', with: b, on: [{ left: 0, right: 0 }] }], { b: long }),
      'a,c,b\n1,x,2,extra\n',
    );
  });

  it('refuses too many columns and too long a record by name', async () => {
    await assert.rejects(read('a,'.repeat(limits.columns + 1)), /100,002 columns, and the limit is 100,000/);
    await assert.rejects(
      read(`a,b\n1,${'x'.repeat(limits.recordBytes)}\n`),
      /the record at byte 5 is longer than the limit of 64 MB/,
    );
    await assert.rejects(read(`a,b\n1,2\n${','.repeat(2_000_000)}x\n`), /a\.csv has a row of over 1,000,000 cells/);
    await assert.rejects(
      spoolStream(executorWith(), [Buffer.from('a,b\n'.repeat(300_000))], 'a.csv', 'a.csv', 1),
      /file size limit of 1 MB/,
    );
  });
});
