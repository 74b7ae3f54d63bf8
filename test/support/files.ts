import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const root = path.join(__dirname, '../..');

/** A folder that is new for each test of the enclosing suite. */
export function scratch() {
  const files = {
    folder: '',
    path: (name) => path.join(files.folder, name),
    read: (name, encoding = 'utf8') => fs.readFileSync(files.path(name), encoding),
    list: () => fs.readdirSync(files.folder).sort(),
    write(name, content) {
      fs.writeFileSync(files.path(name), content);
      return files.path(name);
    },
  };
  beforeEach(() => void (files.folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rowsmith-test-')))));
  afterEach(() => fs.rmSync(files.folder, { recursive: true, force: true }));
  return files;
}
