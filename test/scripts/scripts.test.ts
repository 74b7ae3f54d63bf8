import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root, scratch } from '../support/files';
import { desktopExecutable } from '../support/launch.mjs';

describe('npm start', () => {
  const files = scratch();

  it('hands VS Code whole paths from a folder with spaces and signs in its name', () => {
    const clone = files.path('R&D (new) clone');
    const bin = files.path('VS Code');
    fs.cpSync(path.join(root, 'scripts'), path.join(clone, 'scripts'), { recursive: true });
    fs.copyFileSync(path.join(root, 'package.json'), path.join(clone, 'package.json'));
    fs.symlinkSync(path.join(root, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
    fs.writeFileSync(path.join(clone, 'esbuild.js'), '');

    // Like the real `code`, these pass their arguments on to a program, which here prints them.
    fs.mkdirSync(bin);
    files.write('VS Code/cli.js', 'console.log(JSON.stringify(process.argv.slice(2)));');
    files.write('VS Code/code.cmd', `@"${process.execPath}" "%~dp0cli.js" %*\r\n`);
    fs.writeFileSync(path.join(bin, 'code'), `#!/bin/sh\nexec "${process.execPath}" "${bin}/cli.js" "$@"\n`, {
      mode: 0o755,
    });

    const { stdout, stderr } = spawnSync(process.execPath, ['scripts/start.mjs'], {
      cwd: clone,
      env: { ...process.env, PATH: bin },
      encoding: 'utf8',
    });
    const samples = path.join(clone, 'samples');
    const expected = ['--new-window', `--extensionDevelopmentPath=${clone}`, samples, path.join(samples, 'orders.csv')];
    assert.deepEqual([stdout.trim(), stderr], [JSON.stringify(expected), '']);
  });
});

describe('the desktop VS Code of the tests', () => {
  const files = scratch();

  it('is found under either of its names on macOS', () => {
    files.write('Code', '');
    assert.equal(desktopExecutable(files.path('Electron')), files.path('Code'));
    files.write('Electron', '');
    assert.equal(desktopExecutable(files.path('Electron')), files.path('Electron'));
  });
});
