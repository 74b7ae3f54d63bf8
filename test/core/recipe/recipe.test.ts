import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkRecipe, parseRecipe } from '../../../src/core/recipe/check';
import { recipeJsonSchema } from '../../../src/core/recipe/jsonSchema';
import { describeStep, ops } from '../../../src/core/steps';
import { runRecipe } from '../../../src/library';

// A stored recipe has to run in every later release, so this file never changes.
const VERSION_1 = join(__dirname, '../../fixtures/recipe-v1/every-step.rowsmith.json');

describe('recipes', () => {
  it('runs the version 1 recipe that uses every step', async () => {
    const result = await runRecipe(VERSION_1, { onNotice: () => undefined });
    assert.equal(
      Buffer.from(await result.bytes()).toString(),
      'Change,who,total (old),total (new),share,markup,code\nremoved,ray/south,30,,"0,5",200,4\nchanged,lee/north,13,12.5,"1,5",500,5\n',
    );
  });

  it('has words for every step, and each in the JSON Schema', () => {
    const { steps } = parseRecipe(readFileSync(VERSION_1, 'utf8'), 'The fixture');
    for (const step of steps) assert.doesNotMatch(describeStep(step), /undefined|object|^$/);
    const schema = JSON.stringify(recipeJsonSchema());
    assert.deepEqual(
      ops.filter((op) => !schema.includes(`"const":"${op}"`)),
      [],
    );
  });

  const faults = [
    [{ version: 2 }, /version 2.*Update Rowsmith/],
    [{}, /"version" is missing/],
    [{ version: 1, stepz: [] }, /unknown field "stepz"/],
    [{ version: 1, read: { delimeter: ';' } }, /unknown field "delimeter" in read/],
    [{ version: 1, steps: [{ op: 'shuffle' }] }, /unknown op "shuffle" in steps\[0\]/],
    [{ version: 1, steps: [{ op: 'sort', keys: [] }] }, /unknown field "keys" in steps\[0\]/],
    [{ version: 1, steps: [{ op: 'sort', by: [] }] }, /steps\[0\]\.by must not be empty/],
    [
      { version: 1, steps: [{ op: 'merge', with: { path: 'b', steps: [{ op: 'columns', columns: [-1] }] } }] },
      /steps\[0\]\.with\.steps\[0\]\.columns\[0\]/,
    ],
  ];
  for (const [recipe, message] of faults) {
    it(`names the fault in ${JSON.stringify(recipe)}`, () =>
      assert.throws(() => checkRecipe(recipe), { code: 'INVALID_RECIPE', message }));
  }

  it('says when a file is not JSON', () => assert.throws(() => parseRecipe('a,b', 'x.csv'), /x\.csv is not a recipe/));
});
