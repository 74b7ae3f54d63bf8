import fc from 'fast-check';
import assert from 'node:assert/strict';
import { requiredText } from '../../../src/core/text/pattern';
import { holds, rowsOf, textFrom, where } from '../../support/core';

describe('the text that a pattern needs', () => {
  it('is its longest run of plain characters that no match can do without', () => {
    const needed = {
      '^ref[a-z]+ ka$': 'ref',
      'colou?r': 'colo',
      'ab+cd{2}e': 'ab',
      '\\d+\\.example\\.com': '.example.com',
      '(longer|other)x-y': 'x-y',
      '[)|]abc\\x41\\u0042': 'abc',
      'one|two': '',
      'abc{|}': '',
    };
    assert.deepEqual(Object.keys(needed).map(requiredText), Object.values(needed));
  });

  it('is in every text that the pattern matches', async () => {
    const pieces = [...'aab1.|()[]{}?*+^$\\,ukpxc<>'.split(''), '{1}', '{0,1}', '\\x61', '(?!', '(?i:', '[^', '\\1'];
    const texts = fc.array(textFrom([...'aab1A.|{}ukpxc,<>'], 5), { minLength: 60, maxLength: 60 });
    await holds(
      [textFrom(pieces, 7), texts],
      async (source, tried) => {
        for (const flags of ['', 'u']) {
          let pattern;
          try {
            pattern = new RegExp(source, flags);
          } catch {
            continue;
          }
          assert.deepEqual(
            tried.filter((text) => pattern.test(text) && !text.includes(requiredText(source))),
            [],
          );
        }
      },
      3000,
    );
  });

  it('rules out no cell that matches only through case, quoting or its normal form', async () => {
    const file = 'v,k\nMaſK 1,1\n"a ""mask"" 2",2\nmusk 3,3\nmas\u212a 4,4\n';
    const kept = async (pattern) =>
      (await rowsOf(file, where('v', 'matches', [pattern], { ignoreCase: true }))).slice(1).map(([, k]) => k);
    assert.deepEqual([await kept('mask"? \\d'), await kept('a "m\\w+')], [['1', '2', '4'], ['2']]);
  });
});
