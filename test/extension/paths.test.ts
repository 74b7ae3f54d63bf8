import assert from 'node:assert/strict';
import { posix, win32 } from 'node:path';
import { pathFits } from '../../src/extension/inputs/pathPatterns';
import { pathFromRecipe } from '../../src/extension/recipes/paths';
import { filesLike } from '../../src/extension/ui/fileTypes';

describe('globs in the settings', () => {
  for (const [path, pattern, fits] of [
    ['/c:/Data/a.csv', 'C:/data/**', true],
    ['/C:/Data/a.csv', 'c:\\Data\\*.csv', true],
    ['/c:/Data/a.csv', '/c:/Data/*', true],
    ['/d:/Data/a.csv', 'C:/Data/**', false],
    ['/c:/Data/a.csv', '**/Data/*.csv', true],
    ['/c:/Program Files (x86)/a.csv', 'C:\\Program Files (x86)\\**', true],
    ['//host/share/x/a.csv', '\\\\HOST\\share\\**', true],
    ['//host/share/x/a.csv', '//host/share/**/*.csv', true],
    ['//host/other/a.csv', '\\\\host\\share\\**', false],
    ['/home/Data/a.csv', '/home/data/**', false],
    ['a.tsv', '*.@(csv|tsv)', true],
    ['a.csv', '', false],
  ])
    it(`"${pattern}" ${fits ? 'fits' : 'does not fit'} ${path}`, () =>
      assert.equal(pathFits(path, pattern, false), fits));
});

describe('the paths in a saved recipe', () => {
  it('are relative on one drive or share, in any case', () => {
    assert.equal(pathFromRecipe('C:\\Work\\recipes\\r.json', 'c:\\work\\in\\a.csv', win32), '../in/a.csv');
    assert.equal(pathFromRecipe('\\\\host\\one\\r.json', '\\\\HOST\\one\\in\\a.csv', win32), 'in/a.csv');
    assert.equal(pathFromRecipe('/work/r.json', '/Work/a.csv', posix), '../Work/a.csv');
  });

  it('are whole for another drive or share, which ".." cannot reach', () => {
    assert.equal(pathFromRecipe('C:\\r.json', 'D:\\a.csv', win32), 'D:\\a.csv');
    assert.equal(pathFromRecipe('\\\\host\\one\\r.json', '\\\\host\\two\\a.csv', win32), '\\\\host\\two\\a.csv');
  });
});

describe('the file types of a dialog', () => {
  it('start with that of the suggested name, and allow any other', () => {
    assert.deepEqual(
      ['a.sorted.xlsx', 'a.TXT', 'a'].map((name) => Object.entries(filesLike(name)).join(' ')),
      ['Excel workbook,xlsx All files,*', 'TXT,txt All files,*', 'All files,*'],
    );
  });
});
