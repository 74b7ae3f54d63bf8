import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { csv, runRecipe } from '../../src/library';
import { root } from '../support/files';

function written(use, options) {
  let text = '';
  use((options?.fieldNames ? csv.dictWriter : csv.writer)({ write: (part) => (text += part) }, options));
  return text;
}

describe('csv.reader and csv.writer', () => {
  it('read lazily, counting lines and not records', () => {
    const lines = function* () {
      yield* ['a,"b\n', 'c"\n', '\n', 'd'];
      assert.fail('It read further than it was asked to.');
    };
    const rows = csv.reader(lines());
    assert.deepEqual(
      [1, 2, 3].map(() => [rows.next().value, rows.lineNumber]),
      [
        [['a', 'b\nc'], 2],
        [[], 3],
        [['d'], 4],
      ],
    );
  });

  it('refuse malformed text, cells past the limit and wrong arguments', () => {
    assert.throws(() => [...csv.reader('a\n"b"c', { strict: true })], { code: 'MALFORMED_CSV', message: /^Line 2/ });
    assert.throws(() => [...csv.reader([1])], { code: 'INVALID_ARGUMENT' });
    assert.throws(() => csv.reader('', { delimeter: ';' }), /unknown field "delimeter"/);
    assert.throws(() => csv.reader('', { delimiter: '"' }), { code: 'INVALID_DIALECT' });
    assert.throws(() => csv.writer({}), /"sink"/);
    assert.throws(() => written((writer) => writer.writeRow('text')), /"row"/);
    const old = csv.fieldSizeLimit(3);
    try {
      assert.throws(() => [...csv.reader('abcd')], { code: 'LIMIT_EXCEEDED' });
    } finally {
      assert.deepEqual([csv.fieldSizeLimit(old), csv.fieldSizeLimit()], [3, 131_072]);
    }
  });

  it('write null, empty rows and a chosen line end', () => {
    assert.equal(
      written((writer) => writer.writeRows([[null, 1], [], ['']]), { lineEnd: '\n' }),
      ',1\n\n""\n',
    );
  });

  it('agree with Python 3.11 on random text in random dialects', () => {
    // scripts/pythonAnswers.mjs writes this file.
    const cases = fs.readFileSync(path.join(root, 'test/fixtures/python-csv.jsonl'), 'utf8').trim().split('\n');
    for (const line of cases) {
      const [delimiter, quote, escape, doubleQuote, skipInitialSpace, strict, quoting, lines, answer] =
        JSON.parse(line);
      const options = { delimiter, quote, escape: escape ?? undefined, doubleQuote, skipInitialSpace, strict, quoting };
      const read = () => [...csv.reader(lines, options)];
      if (answer === 'error') assert.throws(read, { code: 'MALFORMED_CSV' }, line);
      else assert.deepEqual({ line, rows: read() }, { line, rows: answer });
    }
  });
});

describe('csv.dictReader and csv.dictWriter', () => {
  it('read short, long and empty rows', () => {
    const rows = csv.dictReader('a,b\n1\n\n2,3,4\n', { restKey: 'more', restValue: '?' });
    assert.deepEqual(
      [rows.fieldNames, [...rows], rows.lineNumber],
      [
        ['a', 'b'],
        [
          { a: '1', b: '?' },
          { a: '2', b: '3', more: ['4'] },
        ],
        4,
      ],
    );
    assert.deepEqual(
      [...csv.dictReader('1\n2,3,4', { fieldNames: ['a', 'b'] })],
      [
        { a: '1', b: null },
        { a: '2', b: '3', _rest: ['4'] },
      ],
    );
  });

  it('take __proto__ for an ordinary key', () => {
    const [row] = csv.dictReader('__proto__,k\nx,y\n');
    assert.deepEqual(Object.entries(row), [
      ['__proto__', 'x'],
      ['k', 'y'],
    ]);
    assert.equal(
      written((writer) => writer.writeRows([row, { k: 'z' }]), { fieldNames: ['__proto__', 'k'] }),
      'x,y\r\n,z\r\n',
    );
  });

  it('write a header, fill gaps, and refuse or ignore other keys', () => {
    const options = { fieldNames: ['a', 'b'], restValue: '-', dialect: 'excel-tab' };
    assert.equal(
      written((writer) => (writer.writeHeader(), writer.writeRow(new Map([['b', 1]]))), options),
      'a\tb\r\n-\t1\r\n',
    );
    assert.throws(() => written((writer) => writer.writeRow({ c: 1 }), options), {
      code: 'COLUMN_NOT_FOUND',
      message: /"c"/,
    });
    assert.equal(
      written((writer) => writer.writeRow({ a: 1, c: 2 }), { ...options, extras: 'ignore' }),
      '1\t-\r\n',
    );
  });
});

describe('dialects', () => {
  it('can be registered for readers and recipes, and removed', async () => {
    csv.registerDialect('bars', { dialect: 'unix', delimiter: '|' });
    assert.deepEqual(
      [csv.listDialects(), csv.getDialect('bars').quoting],
      [['excel', 'excel-tab', 'unix', 'bars'], 'all'],
    );
    assert.deepEqual([...csv.reader('a|b', { dialect: 'bars' })], [['a', 'b']]);
    const result = await runRecipe({ version: 1, write: { dialect: 'bars' } }, { input: Buffer.from('a,b\n') });
    assert.equal(Buffer.from(await result.bytes()).toString(), '"a"|"b"\n');
    csv.unregisterDialect('bars');
    assert.throws(() => csv.getDialect('bars'), { code: 'UNKNOWN_DIALECT' });
  });

  it('are sniffed, among the delimiters allowed', () => {
    const sample = "a;b\n'x;1';2\n'y';3\n";
    assert.deepEqual([...csv.reader(sample, csv.sniff(sample))][1], ['x;1', '2']);
    assert.equal(csv.sniff('a;b:c\n1;2:3\n', ':').delimiter, ':');
    assert.throws(() => csv.sniff('one\ntwo\n'), { code: 'NO_VALID_DATA' });
    assert.deepEqual([csv.hasHeader('a,b\n1,2\n'), csv.hasHeader('1,2\n3,4\n')], [true, false]);
  });
});
