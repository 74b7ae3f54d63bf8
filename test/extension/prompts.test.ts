import assert from 'node:assert/strict';
import { describeCondition } from '../../src/core/expression/conditions';
import { formatList, parseList } from '../../src/extension/prompts/lists';
import { typedConditions } from '../../src/extension/prompts/typedConditions';

describe('text typed into prompts', () => {
  const meanings = [
    ['>= 10', 'number', 'v ≥ 10'],
    ['<> 0', 'number', 'v is not 0'],
    ['1,5', 'number', 'v is 1,5'],
    ['1, 5', 'number', 'v is 1 or 5'],
    ['10..20', 'number', 'v is between 10 and 20'],
    ['2025-01..2025-04', 'date', 'v is between 2025-01 and 2025-04'],
    ['osl', 'text', 'v contains osl'],
  ];
  for (const [typed, type, meaning] of meanings) {
    it(`takes ${typed} in a ${type} column first for "${meaning}"`, () => {
      assert.equal(describeCondition({ column: 'v', ...typedConditions(typed, type)[0] }, String), meaning);
    });
  }

  it('reads a list back as it wrote it', () => {
    const items = ['a', 'b, c', 'd,e', ' f', 'say "g"', ''];
    assert.deepEqual(parseList(formatList(items)), items);
  });
});
