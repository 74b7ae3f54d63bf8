import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, scratch } from '../support/files';

describe('the npm package', function () {
  this.timeout(240_000);
  const files = scratch();
  const shell = (command, cwd = files.path('app')) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

  function installAndUse(specifier) {
    fs.mkdirSync(files.path('app'));
    files.write('app/package.json', '{}');
    files.write('app/a.csv', 'k,v\nx,2\ny,1\n');
    files.write(
      'app/r.rowsmith.json',
      '{ "version": 1, "path": "a.csv", "steps": [{ "op": "columns", "columns": ["k"] }] }',
    );
    files.write('app/use.mjs', "import { sort } from 'rowsmith'; await sort({ path: 'a.csv' }, 'v');");
    files.write(
      'app/use.cjs',
      "require('rowsmith').CsvFile.open('a.csv').then((file) => console.log(file.data().join()));",
    );
    shell(`npm install --prefer-offline --no-audit "${specifier}"`);
    assert.deepEqual(
      [shell('node use.mjs'), shell('node use.cjs'), shell('npx --no rowsmith run r.rowsmith.json')],
      ['', 'y,1,x,2\n', 'k\ny\nx\n'],
    );
  }

  it('works when installed from npm pack, with types for import and require', () => {
    shell(`npm pack --pack-destination "${files.folder}"`, root);
    installAndUse(files.path(files.list()[0]));
    const typed =
      "import { CsvFile, type Value } from 'rowsmith';\nexport const cell = (file: CsvFile): Value => file.data()[0][0];\n// @ts-expect-error\nexport const wrong = CsvFile.open(5);";
    for (const name of ['typed.mts', 'typed.cts']) files.write(`app/${name}`, typed);
    assert.equal(
      shell(
        `node "${require.resolve('typescript/bin/tsc')}" --noEmit --strict --module node16 --target es2022 typed.mts typed.cts`,
      ),
      '',
    );
  });

  it('works when installed from a git URL', () => {
    const repository = files.path('repository');
    const tracked = shell('git ls-files -z --cached --others --exclude-standard', root).split('\0');
    for (const name of tracked.filter((name) => name && fs.existsSync(path.join(root, name))))
      fs.cpSync(path.join(root, name), path.join(repository, name));
    shell(
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm snapshot',
      repository,
    );
    installAndUse(`git+${pathToFileURL(repository)}`);
  });
});
