import assert from 'node:assert/strict';
import { area, gridOn } from '../../support/gridEngine';

async function afterEdit(content, request, read = undefined, encoding = 'utf8') {
  const grid = gridOn(Buffer.from(content, encoding), read);
  await grid.edit(request);
  return grid.saved(encoding);
}
const type = (row, column, text) => ({ op: 'fill', area: area(row, 1, column), text });

describe('saving edits', () => {
  it('keeps the byte order mark, titles, comments, blank lines and a missing last line end', async () => {
    const before = '\ufeffExport of May\r\n\r\nid;name\r\n1;a\r\n# checked\r\n\r\n2;b\r\n3;c';
    const read = { header: true, skipLines: 2, comment: '#' };
    assert.equal(await afterEdit(before, type(1, 1, 'x;y'), read), before.replace('2;b', '2;"x;y"'));
    assert.equal(
      await afterEdit(before, { op: 'insertRows', area: area(2, 1), side: 'after' }, read),
      `${before}\r\n;`,
    );
    assert.equal(await afterEdit(before, { op: 'deleteRows', area: area(1, 1) }, read), before.replace('2;b\r\n', ''));
  });

  it('quotes a new value as the file quotes', async () => {
    assert.equal(await afterEdit('"id","n"\n"1","a"\n"2","b"\n', type(0, 1, 'x')), '"id","n"\n"1","x"\n"2","b"\n');
    assert.equal(await afterEdit('"id","n"\n1,"a"\n2,"b"\n', type(1, 0, '5')), '"id","n"\n1,"a"\n5,"b"\n');
    assert.equal(await afterEdit('"id","n"\n1,"a"\n2,"b"\n', type(1, 1, 'x')), '"id","n"\n1,"a"\n2,"x"\n');
  });

  it('keeps the extra cells of a long row, and a stray quote in another row', async () => {
    const before = 'a,b\n1,2,extra\n3,5" nail\n6,7\n';
    assert.equal(await afterEdit(before, type(0, 1, 'x')), before.replace('1,2', '1,x'));
  });

  it('writes in the encoding of the file, and refuses a character that it lacks', async () => {
    const read = { header: true, encoding: 'windows-1252' };
    assert.equal(await afterEdit('a,b\né,2\n', type(0, 1, 'ü'), read, 'latin1'), 'a,b\né,ü\n');
    await assert.rejects(afterEdit('a,b\né,2\n', type(0, 1, 'ü語'), read, 'latin1'), /Windows-1252, which has no "語"/);
    assert.equal(await afterEdit('\ufeffa,b\n1,2\n', type(0, 1, '語'), undefined, 'utf16le'), '\ufeffa,b\n1,語\n');
  });

  it('adds a header when a column of a file without one is named', async () => {
    const rename = { op: 'renameColumn', column: 1, name: 'size' };
    assert.equal(await afterEdit('1,2\n3,4\n', rename, { header: false }), 'Column 1,size\n1,2\n3,4\n');
  });

  it('takes $1 as a group only with a regular expression', async () => {
    const replace = (search) => ({ op: 'replace', area: area(0, 1, 0, 1), search, replacement: '<$1>' });
    assert.equal(await afterEdit('a,b\nx1,y\n', replace({ text: '(\\d)', regex: true })), 'a,b\nx<1>,y\n');
    assert.equal(await afterEdit('a,b\n"x1","y"\nx,y\n', replace({ text: '1' })), 'a,b\nx<$1>,"y"\nx,y\n');
  });

  it('refuses to delete the last column', async () => {
    await assert.rejects(
      afterEdit('a,b\n1,2\n', { op: 'deleteColumns', area: area(0, 1, 0, 1) }),
      /at least one column/,
    );
  });
});
