import assert from 'node:assert/strict';
import { Execution } from '../../../src/core/execute/execution';
import { piecesOf } from '../../../src/core/execute/spill';
import { ops } from '../../../src/core/steps';
import { b, executorWith, latin1, run, sortBy, where } from '../../support/core';
import { strainedExecutors } from '../../support/executors';
import { seeds } from '../../support/random';
import { outcomeOf, randomJob, STEPS } from '../../support/randomJobs';

const lines = (count, line) => Array.from({ length: count }, (_, row) => `${line(row)}\n`).join('');

/** The passes that some work runs, each as the name of its task with its parameters. */
async function passesOf(work) {
  const { forEachResult } = Execution.prototype;
  const passes = [];
  Execution.prototype.forEachResult = function (task, params, ...rest) {
    passes.push({ ...params, task: task.name });
    return forEachResult.call(this, task, params, ...rest);
  };
  await work().finally(() => (Execution.prototype.forEachResult = forEachResult));
  return passes;
}

describe('a result, however the work is divided', () => {
  const usual = executorWith();
  const executors = strainedExecutors();
  const tiny = executors['tiny memory'];

  async function isTheSame(job, names = Object.keys(executors)) {
    const expected = await outcomeOf(run, job, { executor: usual });
    for (const name of names) {
      const executor = executors[name];
      assert.deepEqual({ [name]: await outcomeOf(run, job, { executor }) }, { [name]: expected });
      executor.keepScratchOf([]);
    }
    return expected;
  }

  it('is tried for every kind of step', () => {
    assert.deepEqual(Object.keys(STEPS).sort(), ops.toSorted());
  });

  for (const seed of seeds(54)) it(`is the same for random job ${seed}`, () => isTheSame(randomJob(seed)));

  it('comes to an end when a column takes cells from a table that is no longer read', async () => {
    const [on, columns] = ['k', 'v'].map((name) => [{ left: name, right: name }]);
    const steps = [{ op: 'update', with: b, on, columns }, ...sortBy('v')];
    const job = { a: 'k,v\nk7,0\nk3,0\n', b: `k,v\n${lines(400, (row) => `k${row},${row}`)}`, steps };
    assert.deepEqual((await isTheSame(job, ['guesses'])).lines, ['k,v\n', 'k3,3\n', 'k7,7\n']);
  });

  it('has no doubt about the order of dates that it only copies', async () => {
    assert.equal((await run('k,v\n1,4/12/2024\n', [], { to: 'json' })).notices, '');
  });

  describe('after a wrong guess', () => {
    /** Samples take the first rows of partitions, so they miss the last row of a file. */
    async function secondAttempt(a, steps, partitionBytes = 8192) {
      const executor = executorWith({ partitionBytes, largeBytes: 0 });
      const [{ bytes, notices, attempts, rows }, expected] = [await run(a, steps, { executor }), await run(a, steps)];
      assert.deepEqual([attempts, notices, bytes.equals(expected.bytes)], [2, expected.notices, true]);
      return rows;
    }
    const sum = [{ op: 'group', by: [], aggregates: [{ fn: 'sum', column: 'v', as: 'sum' }] }];

    it('of a type', async () => {
      assert.deepEqual(await secondAttempt(`k,v\n${lines(6000, () => 'a,2.0')}b,2\nc,03\n`, where('v', 'in', ['2'])), [
        ['k', 'v'],
        ['b', '2'],
      ]);
    });

    it('of the alignment in Markdown', async () => {
      const executor = executorWith({ partitionBytes: 8192, largeBytes: 0 });
      const { text } = await run(`k,v\n${lines(6000, () => 'a,2.0')}b,2\nc,03\n`, [], { executor, to: 'markdown' });
      assert.equal(text.split('\n')[1], '| --- | --- |');
    });

    it('of a decimal mark', async () => {
      assert.deepEqual(await secondAttempt(`k\tv\n${lines(6000, () => 'a\t1.001')}b\t0,5\nc\t1\n`, sum), [
        ['sum'],
        ['6006001,5'],
      ]);
    });

    it('of the order of day and month', async () => {
      const a = `k,v\n${lines(6000, (row) => (row % 2 ? 'a,01/02/2024' : 'b,02/01/2024'))}c,25/12/2024\nd,\n`;
      assert.deepEqual((await secondAttempt(a, sortBy('v')))[1], ['b', '02/01/2024']);
    });

    it('of where records start', async () => {
      const a = `k,v\n${lines(900, (row) => `a,${row}`)}"${lines(2000, () => 'x,1')}",7\n${lines(900, () => 'a,0')}`;
      assert.deepEqual(await secondAttempt(a, sum), [['sum'], [String((899 * 900) / 2 + 7)]]);
    });

    it('of the encoding', async () => {
      const a = latin1(`k,v\n${lines(200_000, () => 'plain,1')}Z\xfcrich,2\n${lines(50_000, () => 'plain,1')}`);
      assert.deepEqual((await secondAttempt(a, where('v', 'gt', [1]), 2 ** 17))[1], ['Zürich', '2']);
    });
  });

  describe('with too little memory', () => {
    const strained = (job) => passesOf(() => isTheSame(job, ['tiny memory']));
    const repeats = (count, name) => `k,${name}\n${lines(count, (row) => `${row % 9 ? 'hot' : name + row},${row}`)}`;
    const on = [{ left: 'k', right: 'k' }];

    for (const keep of ['inner', 'full', 'matched', 'unmatched']) {
      it(`in a join (${keep}) whose right rows take turns`, async () => {
        const passes = await strained({
          a: repeats(12, 'v'),
          b: repeats(90, 'w'),
          steps: [{ op: 'join', with: b, on, keep }],
        });
        const { pairs } = passes.find(({ task }) => task === 'joinBuckets');
        assert.ok(pairs.some(({ right }) => piecesOf(right, tiny.memoryShare / 2).length > 1));
      });
    }

    it('in a join that multiplies its rows, and one that is refused for it', async () => {
      const job = (maxRows) => ({
        a: repeats(70, 'v'),
        b: repeats(70, 'w'),
        steps: [{ op: 'join', with: b, on, maxRows }],
      });
      assert.ok((await strained(job(5000))).some(({ mostGrowth }) => mostGrowth === Infinity));
      assert.match((await isTheSame(job(100))).error, /would make 3,844 rows from 70 and 70/);
    });

    it('in a sort whose buckets are split again', async () => {
      const a = `k,v\n${lines(300, (row) => `${row % 50 ? 'same' : row},${row}`)}`;
      const passes = await strained({ a, steps: sortBy('k') });
      assert.ok(passes.some(({ task, input }) => task === 'spillInOrder' && input.operator === 'stored'));
    });

    it('in a median of more numbers than fit', async () => {
      const count = 600;
      assert.ok(8 * count > 4 * tiny.memoryShare);
      const a = `short,long\n${lines(count, (row) => `${(row * 7) % count},9007199254740993${(row * 7) % 10}`)}`;
      const aggregates = ['short', 'long'].map((column) => ({ fn: 'median', column }));
      const { lines: result } = await isTheSame({ a, steps: [{ op: 'group', by: [], aggregates }] });
      assert.equal(result[1], '299.5,90071992547409934.5\n');
    });
  });
});
