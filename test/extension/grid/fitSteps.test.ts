import assert from 'node:assert/strict';
import { fitSteps } from '../../../src/extension/grid/fitSteps';

const column = (key, reference) => ({ key, reference, name: String(reference) });
const sort = (...columns) => ({ op: 'sort', by: columns.map((column) => ({ column })) });

describe("fitting a grid's steps to its columns", () => {
  it('follows a renamed column, even when another takes its name', () => {
    const now = [column('a', 'b'), column('c', 'a')];
    assert.deepEqual(fitSteps([sort('a')], [column('a', 'a')], now), { steps: [sort('b')], lost: [] });
  });

  it('drops only what names a missing column', () => {
    const steps = [{ op: 'filter', where: [{ column: 'gone', is: 'empty' }] }, sort('gone', 'a')];
    assert.deepEqual(fitSteps(steps, [], [column('a', 'a')]), { steps: [sort('a')], lost: ['gone'] });
  });

  it('does not take the column that slid into the position of a deleted one', () => {
    assert.deepEqual(fitSteps([sort(0)], [column('x', 0), column('y', 1)], [column('y', 0)]).steps, []);
  });
});
