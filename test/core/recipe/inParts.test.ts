import fc from 'fast-check';
import assert from 'node:assert/strict';
import { NeedsWholeFile } from '../../../src/core/errors';
import { bytesSource } from '../../../src/core/format/read/byteSource';
import { readParts } from '../../../src/core/format/read/readParts';
import { readSheet } from '../../../src/core/format/read/readSheet';
import { Table } from '../../../src/core/table/table';
import { collectingJob } from '../../../src/core/job';
import { canRunInParts } from '../../../src/core/recipe/runInParts';
import { csvInParts } from '../../../src/core/recipe/writeInParts';
import { b, holds, run, sortBy, where } from '../../support/core';

const OTHER = 'k,n,name\nash,1,"A, x"\nfir,2.0,F\nfir,3,G\nyew,4,Y\n';

/** Undefined if it has to give up. */
async function inParts(content, steps, blockBytes, write) {
  const job = collectingJob();
  const other = Table.of((await readSheet(bytesSource(Buffer.from(OTHER), 'b.csv'), {}, job)).sheet);
  const parts = readParts(bytesSource(Buffer.from(content), 'a.csv'), {}, job, { blockBytes, fast: true });
  const chunks = [];
  try {
    for await (const chunk of csvInParts(parts, steps, write, { ...job, tableOf: () => other }))
      chunks.push(Buffer.from(chunk));
  } catch (error) {
    if (error instanceof NeedsWholeFile) return undefined;
    throw error;
  }
  return {
    text: Buffer.concat(chunks).toString(),
    notices: job.notices
      .map(({ message }) => message)
      .sort()
      .join('\n'),
  };
}

const join = (key, keep) => [{ op: 'join', with: b, on: [{ left: key, right: key }], keep }];
const group = (...by) => [
  { op: 'group', by, aggregates: [{ fn: 'count' }, { fn: 'sum', column: 'v' }, { fn: 'mean', column: 'n' }] },
];
const recipes = [
  [],
  where('k', 'in', ['ash']),
  where('v', 'gt', ['2.5']),
  [...where('k', 'in', ['nothing']), ...join('k', 'left')],
  [
    { op: 'columns', columns: ['v', 'k', 'k'] },
    { op: 'rename', names: ['a', 'b', 'c'] },
  ],
  ...['inner', 'left', 'unmatched'].flatMap((keep) => [join('k', keep), join('n', keep)]),
  group(),
  [...where('n', 'lt', [3]), ...group('k', 'n'), ...sortBy('sum of v')],
  [...join('k', 'left'), ...group('name')],
];

describe('running a recipe part by part', () => {
  it('gives the bytes and notices of the whole file, or gives up', async () => {
    const row = fc
      .tuple(
        fc.constantFrom('ash', '"ash"', 'fir', 'élm', '"a\nb"', ''),
        fc.constantFrom('1', '2', '2.0', '3'),
        fc.constantFrom('0.10', '7.5', '-3.25', '12.00'),
      )
      .map(String);
    const oddity = fc.constantFrom(
      '',
      ',,',
      'ash,1',
      '"x,1,2',
      'ash,01,1',
      'ash,1,n/a',
      'ash,1,"1,5"',
      '# note',
      'Total,1,1',
    );
    const file = fc.record({
      top: fc.constantFrom('', '\ufeff', 'Title\n\n'),
      rows: fc.array(row, { minLength: 30, maxLength: 90 }),
      odd: fc.option(fc.tuple(fc.nat(100), oddity), { freq: 2 }),
      lineEnd: fc.constantFrom('\n', '\r\n'),
      end: fc.constantFrom(0, 1, 1, 2),
    });
    let finished = 0;
    const write = fc.constantFrom(undefined, { delimiter: ';', lineEnd: '\r\n' });
    await holds(
      [file, fc.constantFrom(...recipes), fc.integer({ min: 90, max: 250 }), write],
      async ({ top, rows, odd, lineEnd, end }, steps, blockBytes, options) => {
        const content =
          top + ['k,n,v', ...(odd ? rows.toSpliced(odd[0], 0, odd[1]) : rows)].join(lineEnd) + lineEnd.repeat(end);
        const found = await inParts(content, steps, blockBytes, options);
        if (!found) return;
        const { text, notices } = await run(content, steps, { b: OTHER, write: options });
        assert.deepEqual(found, { text, notices: notices.split('\n').sort().join('\n') });
        finished++;
      },
      400,
    );
    assert.ok(finished > 100, `Only ${finished} got through.`);
  });

  it('gives up when a late cell changes the type of a column', async () => {
    const content = (last) => `k,n\n${'a,2.0\n'.repeat(104)}a,${last}\n`;
    assert.equal((await inParts(content('2'), where('n', 'in', ['2']), 100)).text, content('2'));
    assert.equal(await inParts(content('007'), where('n', 'in', ['2']), 100), undefined);
  });

  it('is not tried for steps that need all rows at once', () => {
    assert.deepEqual([sortBy('k'), join('k', 'full'), [...sortBy('k'), ...group()], ...recipes].map(canRunInParts), [
      false,
      false,
      false,
      ...recipes.map(() => true),
    ]);
  });
});
