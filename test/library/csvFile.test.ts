import assert from 'node:assert/strict';
import {
  concatenate,
  CsvFile,
  isColumnFilter,
  isDataFilter,
  isFiltered,
  isOrder,
  isRowFilter,
  merge,
  replace,
  runRecipe,
  sort,
  write,
} from '../../src/library';
import { scratch } from '../support/files';

const STOCK = 'item,qty,bin\n"nut",20,007\nbolt,3.50,\npin,3.5,012\n';

describe('CsvFile', () => {
  const files = scratch();
  const open = (options = {}, text = STOCK) => CsvFile.open(files.write('stock.csv', text), options);

  it('gives numbers, nulls, and strings where a number would lose something', async () => {
    assert.deepEqual((await open()).data(), [
      ['nut', 20, '007'],
      ['bolt', 3.5, null],
      ['pin', 3.5, '012'],
    ]);
    assert.deepEqual((await open({}, 'a;b;c\n9007199254740993;1,5;1e21\n')).data(), [['9007199254740993', 1.5, 1e21]]);
    assert.equal((await open()).data(false, { noEmpty: true }).length, 2);
  });

  it('applies its filters as far as asked', async () => {
    const file = await open({ filter: { rows: { QTY: 3.5 }, columns: ['bin', 0] } });
    assert.deepEqual(file.data(true), [
      [null, 'bolt'],
      ['012', 'pin'],
    ]);
    assert.deepEqual(
      ['both', 'rows', 'columns', 'none'].map((which) => file.data(which).flat().length),
      [4, 6, 6, 9],
    );
    assert.deepEqual([file.rows(), file.rows(true), file.cols(), file.cols(true)], [3, 2, 3, 2]);
    assert.deepEqual(
      [file.header(), file.header(true)],
      [
        ['item', 'qty', 'bin'],
        ['bin', 'item'],
      ],
    );
  });

  it('sets, adds to and resets filters', async () => {
    const file = await open();
    file.rowFilter = { item: 'nut' };
    file.columnFilter = 'item';
    file.addFilter({ rows: { 0: ['pin', 'nut'] }, columns: 'qty' });
    assert.deepEqual(file.dataFilter, { rows: { item: ['nut', 'pin'] }, columns: ['item', 'qty'] });
    file.resetFilter('rows');
    assert.deepEqual([file.rowFilter, file.columnFilter], [undefined, ['item', 'qty']]);
    file.dataFilter = { rows: new Map([[2, null]]) };
    assert.deepEqual(file.data(true), [['bolt', 3.5, null]]);
    file.resetFilter();
    assert.deepEqual(file.dataFilter, {});
  });

  it('takes a key for a name before it takes it for a position', async () => {
    const file = await open({ filter: { rows: { 1: 'x' } } }, '1,k\nx,y\ny,x\n');
    assert.deepEqual(file.data(true), [['x', 'y']]);
  });

  it('has positions without a header, and starts where it is told', async () => {
    const file = await open({ hasHeader: false, firstRow: 0 });
    assert.deepEqual([file.header(), file.rows()], [[0, 1, 2], 3]);
  });

  it('sorts and replaces, and writes all else as it was', async () => {
    const file = await open({ filter: { rows: { qty: 3.5 }, columns: ['qty', 'bin'] } });
    file.sort([
      { column: 'qty', order: 'asc' },
      { column: 'item', order: 'desc' },
    ]);
    file.replace(
      [
        [1e-7, null],
        [3.5, 'a,b'],
      ],
      true,
    );
    await file.write();
    assert.equal(files.read('stock.csv'), 'item,qty,bin\npin,0.0000001,\nbolt,3.50,"a,b"\n"nut",20,007\n');
    await file.write();
  });

  it('writes filtered, under other names or none, and appends', async () => {
    const file = await open({ filter: { columns: 'item' } });
    await file.write(files.path('new/deep.csv'), { filtered: true, header: ['what'] });
    await file.write(files.path('bare.csv'), { filtered: 'columns', header: false });
    await file.write(files.write('log.csv', 'item\nold'), { filtered: true, append: true });
    assert.deepEqual(
      ['new/deep.csv', 'bare.csv', 'log.csv'].map((name) => files.read(name)),
      ['what\n"nut"\nbolt\npin\n', '"nut"\nbolt\npin\n', 'item\nold\n"nut"\nbolt\npin\n'],
    );
  });

  it('equals another with the same path, filters and header, however they are written', async () => {
    const file = await open({ filter: { rows: { item: ['a', 'b'] }, columns: 'qty' } });
    const twin = await open({ filter: { rows: new Map([[0, ['b', 'a']]]), columns: [1] } });
    assert.deepEqual(
      [twin, await open(), await open({ hasHeader: false }), null].map((other) => file.equals(other)),
      [true, false, false, false],
    );
  });

  it('describes itself, and as a recipe gives the same rows', async () => {
    const file = await open({ filter: { rows: { qty: 3.5 }, columns: 'item' } });
    file.sort({ column: 'item', order: 'desc' });
    assert.match(
      String(file),
      /stock\.csv\nHeader: \["item","qty","bin"\]\nFilter: .*3\.5.*\nSize: 3 rows \(2 filtered\), 3 columns \(1 filtered\)/,
    );
    assert.deepEqual([...(await runRecipe(JSON.parse(JSON.stringify(file.toRecipe())))).rows()], [['pin'], ['bolt']]);
  });

  it('tells of problems', async () => {
    const heard = [];
    const file = await open({ onNotice: (notice) => heard.push(notice) }, `${STOCK}short,1\n`);
    assert.match(heard[0].message, /line 5/);
    assert.deepEqual(file.notices, heard);
  });

  const errors = {
    FILE_NOT_FOUND: [() => CsvFile.open(files.path('none.csv')), /none\.csv/],
    FILE_NOT_READABLE: [() => CsvFile.open(files.folder), /it is a folder/],
    FILE_EMPTY: [() => open({}, ''), /stock\.csv is empty/],
    FILE_NOT_CREATABLE: [(file) => file.write(files.path('stock.csv/x.csv')), /x\.csv.*is a file, not a folder/],
    FILE_CHANGED: [(file) => (files.write('stock.csv', 'a\n1\n'), file.write()), /stock\.csv was changed/],
    NO_VALID_DATA: [() => open({ firstRow: 0 }, 'a,b\nx,y\n'), /stock\.csv/],
    NOTHING_TO_WRITE: [
      (file) => ((file.rowFilter = { item: 'none' }), file.write(undefined, { filtered: true })),
      /no rows/,
    ],
    INVALID_ARGUMENT: [() => open({ hasHeader: 'yes' }), /"options": hasHeader must be boolean/],
    EMPTY_ROW_FILTER: [(file) => (file.rowFilter = {}), /empty/],
    COLUMN_NOT_FOUND: [(file) => (file.columnFilter = 'qtty'), /"qtty"/],
    COLUMN_AMBIGUOUS: [() => open({ filter: { columns: 'a' } }, 'a,a\n1,2\n'), /"a"/],
    NO_HEADER: [() => open({ hasHeader: false, filter: { columns: 'item' } }), /"item"/],
    COLUMN_COUNT_MISMATCH: [(file) => file.replace([[1], [2], [3]]), /3 columns.*1 column/],
    ROW_COUNT_MISMATCH: [(file) => file.replace([[1, 2, 3]]), /3 rows.*1 row/],
    NAME_COUNT_MISMATCH: [(file) => file.write(undefined, { header: ['a'] }), /1 column name.*3 columns/],
    NOT_ALLOWED: [(file) => (file.replace(file.data()), file.toRecipe()), /replace\(\)/],
  };
  for (const [code, [attempt, message]] of Object.entries(errors)) {
    it(`throws ${code}`, async () => {
      const file = await open();
      await assert.rejects(async () => attempt(file), { name: 'RowsmithError', code, message });
    });
  }

  it('names every argument that it refuses', async () => {
    const file = await open();
    const attempts = {
      path: () => CsvFile.open(5),
      filtered: () => file.data('some'),
      order: () => file.sort({ column: 0, order: 'up' }),
      data: () => file.replace([[undefined]]),
      which: () => file.resetFilter(1),
      rowFilter: () => (file.rowFilter = ['item']),
      filter: () => file.addFilter({ colums: 0 }),
      second: () => merge({ path: file.path }, 'b.csv'),
    };
    for (const [name, attempt] of Object.entries(attempts)) {
      await assert.rejects(async () => attempt(), {
        code: 'INVALID_ARGUMENT',
        message: new RegExp(`^Argument "${name}"`),
      });
    }
  });
});

describe('the file functions', () => {
  const files = scratch();
  const inputs = () => [
    { path: files.write('a.csv', 'k,v\nx,2\ny,1\n') },
    { path: files.write('b.csv', '7;8\n9;10\n'), hasHeader: false },
  ];

  it('concatenate in place by position, under new names', async () => {
    const [first, second] = inputs();
    await concatenate(first, { ...second, filter: { rows: { 0: 9 } } }, { columnNames: ['p', 'q'] });
    assert.equal(files.read('a.csv'), 'p,q\nx,2\ny,1\n9,10\n');
    await assert.rejects(concatenate(first, { ...second, filter: { columns: 0 } }), { code: 'COLUMN_COUNT_MISMATCH' });
  });

  it('merge, replace and sort into another file', async () => {
    const [first, second] = inputs();
    await merge({ ...first, filter: { columns: 'k' } }, second, { output: files.path('merged.csv') });
    await replace(
      { ...first, filter: { rows: { k: 'y' }, columns: 'v' } },
      { ...second, firstRow: 2, filter: { columns: 1 } },
      { output: files.path('replaced.csv'), columnNames: ['w'] },
    );
    await sort({ ...first, filter: { columns: 'k' } }, 'v', { output: files.path('sorted.csv') });
    assert.deepEqual(
      ['merged', 'replaced', 'sorted', 'a'].map((name) => files.read(`${name}.csv`)),
      ['k,Column 2,Column 3\nx,7,8\ny,9,10\n', 'k,w\nx,2\ny,10\n', 'k\ny\nx\n', 'k,v\nx,2\ny,1\n'],
    );
  });

  it('write rows to a new file, to the end of one, or over it', async () => {
    await write(files.path('deep/new.csv'), [
      ['a', null],
      [1.5, 'x,y'],
    ]);
    await write(files.write('old.csv', 'k;v\n1;2'), [[3, 'a;b']]);
    await write(files.write('gone.csv', 'k,v\n'), [[null]], { append: false });
    assert.deepEqual(
      ['deep/new.csv', 'old.csv', 'gone.csv'].map((name) => files.read(name)),
      ['a,\r\n1.5,"x,y"\r\n', 'k;v\n1;2\n3;"a;b"\n', '""\r\n'],
    );
    await assert.rejects(write(files.path('x.csv'), []), { code: 'NOTHING_TO_WRITE' });
  });

  it('run a recipe on bytes, and write its result in another format', async () => {
    const result = await runRecipe(
      { version: 1, steps: [{ op: 'sort', by: [{ column: 'v' }] }] },
      { input: Buffer.from('k,v\nx,2\ny,1\n') },
    );
    await result.write(files.path('out.jsonl'), { to: 'jsonl' });
    assert.deepEqual(
      [result.header, result.rowCount, files.read('out.jsonl')],
      [['k', 'v'], 2, '{"k":"y","v":1}\n{"k":"x","v":2}\n'],
    );
  });
});

describe('the type guards', () => {
  const guards = [
    [isRowFilter, [{ a: 1 }, { a: ['x', null] }, new Map([[0, 1]])], [[], null, { a: {} }, new Map([[true, 1]])]],
    [isColumnFilter, ['a', 0, ['a', 1]], [-1, 1.5, [], [null]]],
    [isDataFilter, [{}, { rows: { a: 1 }, columns: 0 }], [[], { cols: 0 }, { rows: 1 }]],
    [isOrder, ['a', { column: 0, order: 'desc' }], [{ column: 0 }, { column: 0, order: 'D' }]],
    [isFiltered, [true, 'rows', 'none'], ['r', 0]],
  ];
  for (const [guard, right, wrong] of guards) {
    it(`${guard.name} tells right from wrong`, () => assert.deepEqual([...right, ...wrong].filter(guard), right));
  }
});
