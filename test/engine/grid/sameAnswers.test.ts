import assert from 'node:assert/strict';
import { executorWith } from '../../support/core';
import { strainedExecutors } from '../../support/executors';
import { gridOn } from '../../support/gridEngine';
import { seeds } from '../../support/random';
import { answersOf } from '../../support/randomGrids';

describe('a grid, however the work is divided', () => {
  const usual = executorWith();
  const executors = Object.entries(strainedExecutors());
  const answersOn = (executor, seed) => answersOf((content) => gridOn(content, {}, executor), seed);

  for (const seed of seeds(16)) {
    const [name, executor] = executors[seed % executors.length];
    it(`gives the same answers to random work ${seed} with ${name}`, async () => {
      assert.deepEqual(await answersOn(executor, seed), await answersOn(usual, seed));
    });
  }

  it('profiles a value in the spelling that comes first', async () => {
    const rows = ['1.00', '5.0', '9.000'].flatMap((text) => [text, `${text}0`, text[0], `${text}00`]);
    for (const executor of [usual, ...executors.map(([, one]) => one)]) {
      const grid = gridOn(`k,v\n${rows.map((text) => `some text,${text}\n`).join('')}`, {}, executor);
      const { min, median, max } = await grid.ask('gridProfile', { column: 1 });
      assert.deepEqual([min, median, max], ['1.00', '5.0', '9.000']);
    }
  });

  it('totals a selection that is too large to read cell by cell', async () => {
    const content = `k,v\n${Array.from({ length: 2500 }, (_, row) => `a,${row}.5\n`).join('')}`;
    for (const executor of [usual, executors[1][1]]) {
      const grid = gridOn(content, {}, executor);
      grid.arrange([{ op: 'sort', by: [{ column: 1, order: 'desc' }] }]);
      const totals = await grid.ask('gridTotals', { area: { firstRow: 100, rowCount: 2400, columns: [1] } });
      assert.deepEqual(totals, { filled: 2400, sum: '2,880,000.0', mean: '1,200.0' });
    }
  });
});
