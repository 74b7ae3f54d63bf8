import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { checkRecipe } from '../../src/core/recipe/check';
import * as library from '../../src/library';
import { root, scratch } from '../support/files';

const blocksOf = (page, language) =>
  [
    ...fs
      .readFileSync(path.join(root, 'docs', page), 'utf8')
      .matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g')),
  ].map(([, code]) => code);
const AsyncFunction = (async () => undefined).constructor;

describe('the examples in the docs', () => {
  const files = scratch();
  beforeEach(() => process.chdir(files.folder));
  after(() => process.chdir(root));

  it('print what library.md says they print', async () => {
    files.write('stock.csv', blocksOf('library.md', 'csv')[0]);
    const examples = blocksOf('library.md', 'js');
    assert.ok(examples.length >= 4);
    for (const code of examples) {
      const printed = [];
      const body = code.replace(/import (\{[^}]*\}) from '(.*)';/g, "const $1 = load('$2');");
      const load = (name) => ({ rowsmith: library, 'node:fs': fs })[name];
      await new AsyncFunction('load', 'console', body)(load, {
        log: (value) => printed.push(inspect(value, { breakLength: Infinity })),
      });
      assert.deepEqual(
        printed,
        [...code.matchAll(/\/\/ → (.*)/g)].map(([, output]) => output),
      );
    }
    process.chdir(root);
  });

  it('are valid recipes in recipes.md', () => {
    process.chdir(root);
    const recipes = blocksOf('recipes.md', 'json').map((text) => checkRecipe(JSON.parse(text)));
    assert.ok(recipes.length > 0);
  });
});
