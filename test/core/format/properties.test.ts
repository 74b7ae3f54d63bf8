import spectrum from 'csv-spectrum';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { promisify } from 'node:util';
import Papa from 'papaparse';
import { RowsmithError } from '../../../src/core/errors';
import { Execution } from '../../../src/core/execute/execution';
import { executorWith, holds, latin1, read, rowsOf, run, textFrom } from '../../support/core';

const AWKWARD = ['a', 'é', '東', '😀', '1', '0', ' ', ',', ';', '\t', '"', "'", '\\', '\n', '\r', '\r\n', '#'];
const rowsArbitrary = fc.integer({ min: 2, max: 4 }).chain((width) =>
  // A last row of empty cells would rightly be taken for bare separators.
  fc
    .array(fc.array(textFrom(AWKWARD), { minLength: width, maxLength: width }), { maxLength: 8 })
    .map((rows) => [...rows, Array(width).fill('z')]),
);
const soup = fc
  .array(fc.constantFrom(...AWKWARD, ',', ',', '\n', '\n', '""', 'word', '\0', 'sep=', '\x1a'), {
    maxLength: 120,
    size: 'max',
  })
  .map((parts) => Buffer.from(parts.join('')));
const spoilt = fc.tuple(soup, fc.uint8Array({ maxLength: 3 }), soup).map((parts) => Buffer.concat(parts));

async function orPlainError(attempt) {
  try {
    return await attempt();
  } catch (error) {
    assert.ok(error instanceof RowsmithError, error.stack);
    return error.message;
  }
}

describe('reading and writing, on random input', () => {
  const [withKernels, withoutKernels] = [0, Infinity].map((kernelsFromBytes) => executorWith({ kernelsFromBytes }));

  it('gives any bytes back unchanged from an empty recipe, or a plain error', async () => {
    const bytes = fc.oneof(
      fc.uint8Array({ maxLength: 60 }),
      soup,
      spoilt,
      soup.map((some) => Buffer.from(`\ufeff${some}`, 'utf16le')),
    );
    let unchanged = 0;
    await holds(
      [bytes, fc.integer({ min: 1, max: 64 })],
      async (content, partitionBytes) => {
        await orPlainError(async () => {
          assert.equal(
            (await run(content, [], { settings: { partitionBytes } })).bytes.toString('hex'),
            Buffer.from(content).toString('hex'),
          );
          unchanged++;
        });
      },
      800,
    );
    assert.ok(unchanged > 300, `Only ${unchanged} were read at all.`);
  });

  it('finds the same records and problems with kernels, wherever partitions end', async () => {
    const mostlyRegular = fc
      .tuple(rowsArbitrary, fc.constantFrom('\n', '\r\n', '\r'), soup)
      .map(([rows, newline, tail]) =>
        Buffer.concat([Buffer.from(Papa.unparse([...rows, ...rows], { newline }) + newline), tail]),
      );
    await holds(
      [fc.oneof(mostlyRegular, spoilt), fc.integer({ min: 1, max: 200 })],
      async (content, partitionBytes) => {
        const summary = (executor, partitionBytes) =>
          orPlainError(async () => {
            executor.settings.partitionBytes = partitionBytes;
            const source = await read(content, { delimiter: ',', encoding: 'utf-8' }, { executor });
            const [reader, execution] = [source.rowReader(), new Execution(executor)];
            return {
              problems: source.problems,
              records: Array.from({ length: reader.rowCount }, (_, row) => [
                [0, Infinity].map((field) => source.index.placeOfCell(execution, row, field)),
                reader.wholeRow(row),
              ]),
            };
          });
        const reference = await summary(withoutKernels);
        assert.deepEqual(await summary(withKernels), reference);
        assert.deepEqual(await summary(withKernels, partitionBytes), reference);
      },
      500,
    );
  });

  it('tells valid UTF-8 from invalid with kernels as the reference does', async () => {
    const edges = fc.array(
      fc.constantFrom(0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5),
      { minLength: 2, maxLength: 4 },
    );
    await holds(
      [edges],
      async (bytes) => {
        const content = Buffer.concat([latin1('k,v\n1,'), Buffer.from(bytes)]);
        const { problems } = await read(content, { encoding: 'utf-8' }, { executor: withKernels });
        assert.equal(problems.total === 0, Buffer.from(content.toString()).equals(content));
      },
      600,
    );
  });

  it('reads what PapaParse writes', async () => {
    await holds(
      [rowsArbitrary, fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n'), fc.boolean()],
      async (rows, delimiter, newline, quotes) => {
        const options = { dialect: 'excel', delimiter, header: false, skipLines: 0, comment: '' };
        assert.deepEqual(await rowsOf(Papa.unparse(rows, { delimiter, newline, quotes }), [], { read: options }), rows);
      },
    );
  });

  it('writes what PapaParse reads, and reads its own dialects back', async () => {
    const dialect = fc.record({
      delimiter: fc.constantFrom(',', ';', '\t', '§'),
      quote: fc.constantFrom('"', "'"),
      quoting: fc.constantFrom('minimal', 'all', 'nonnumeric', 'none'),
      doubleQuote: fc.boolean(),
      encoding: fc.constantFrom('utf-8', 'utf-16be'),
    });
    await holds([rowsArbitrary, dialect], async (rows, chosen) => {
      const layout = { dialect: 'excel', header: false, skipLines: 0, comment: '' };
      const isPlain = chosen.doubleQuote && chosen.quoting !== 'none';
      const write = { ...chosen, lineEnd: '\n', escape: isPlain ? undefined : '\\' };
      const { bytes, text } = await run(Papa.unparse(rows), [], { read: layout, write });
      assert.deepEqual(await rowsOf(bytes, [], { read: { ...layout, ...write } }), rows);
      if (isPlain && chosen.encoding === 'utf-8')
        assert.deepEqual(
          Papa.parse(text, {
            delimiter: chosen.delimiter,
            quoteChar: chosen.quote,
            escapeChar: chosen.quote,
            newline: '\n',
          }).data,
          rows,
        );
    });
  });

  it('passes the csv-spectrum cases', async () => {
    // The expectation of location_coordinates does not match its own CSV.
    const cases = (await promisify(spectrum)()).filter(({ name }) => name !== 'location_coordinates');
    assert.ok(cases.length >= 11);
    for (const { name, csv, json } of cases) {
      const [names, ...rows] = await rowsOf(csv, [], { read: { header: true } });
      assert.deepEqual(
        [name, rows.map((row) => Object.fromEntries(names.map((key, i) => [key, row[i]])))],
        [name, JSON.parse(json)],
      );
    }
  });
});
