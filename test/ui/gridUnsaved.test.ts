// A walk over edit, undo, redo, save, revert and reload, with a model of what the grid and the file should hold.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { findGrid, isDirty, openGrid } from '../support/grid.mjs';
import { sharedVSCode } from '../support/sharedVSCode.mjs';
import { becomes, eventually } from '../support/workbench.mjs';

const csvOf = ({ cells }) => `label,n\n${cells.map((cell) => `${cell},1\n`).join('')}`;

/** A state is its cells and the state that it was edited from. Every edit types a new value, so no two are alike. */
class Model {
  shown = { cells: ['a', 'b', 'c'], parent: undefined };
  disk = this.shown;
  /** The state after each step of VS Code's undo stack. */
  steps = [];
  position = 0;
  savedPosition = 0;
  undos = 0;
  redos = 0;
  editCount = 0;

  can(move) {
    if (move === 'undo') return this.undos > 0 && this.steps[this.position - 1] !== undefined;
    if (move === 'redo') return this.redos > 0 && this.position < this.steps.length;
    return move === 'edit' || this.shown !== this.disk;
  }

  edit() {
    const [row, text] = [this.editCount % 3, `v${++this.editCount}`];
    this.shown = { cells: this.shown.cells.with(row, text), parent: this.shown, row, text };
    this.steps = [...this.steps.slice(0, this.position), this.shown];
    Object.assign(this, { position: this.steps.length, undos: this.undos + 1, redos: 0 });
  }

  undo() {
    this.shown = this.steps[--this.position].parent;
    Object.assign(this, { undos: this.undos - 1, redos: this.redos + 1 });
  }

  redo() {
    this.shown = this.steps[this.position++];
    Object.assign(this, { undos: this.undos + 1, redos: this.redos - 1 });
  }

  save() {
    Object.assign(this, { disk: this.shown, savedPosition: this.position });
  }

  revert() {
    const position = this.savedPosition;
    Object.assign(this, { shown: this.disk, position, steps: this.steps.slice(0, position) });
  }

  /** The steps since the saved state come back, or all of them if the grid does not descend from that. */
  reload() {
    this.steps = [];
    for (let state = this.shown; state !== this.disk && state.parent; state = state.parent) this.steps.unshift(state);
    Object.assign(this, { position: this.steps.length, undos: this.steps.length, redos: 0, savedPosition: 0 });
    // A backup keeps the saved state only if the grid descends from it. Otherwise a revert starts from the file.
    const isDescendant = (this.steps[0]?.parent ?? this.shown) === this.disk;
    if (!isDescendant) this.disk = { cells: this.disk.cells, parent: undefined };
  }
}

/** The cells that each backup on disk would restore. */
function backedUpTables(vs) {
  const files = readdirSync(join(vs.profile, 'user/User'), { recursive: true, withFileTypes: true })
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => /workspaceStorage.*rowsmith/.test(file) && existsSync(`${file}.bytes`));
  return files.map((file) => {
    const rows = readFileSync(`${file}.bytes`, 'utf8').split('\n').slice(1, -1);
    const cells = rows.map((row) => row.split(',')[0]);
    for (const { edits } of JSON.parse(readFileSync(file, 'utf8')).actions) {
      for (const { rows: ids, values } of edits) cells[ids?.[0]] = values?.[0][0];
    }
    return cells.join();
  });
}

async function walk(vs, name, moves) {
  const model = new Model();
  let grid = await openGrid(vs, name, csvOf(model.disk));
  const press = async (key) => {
    await grid.click(0, 1);
    await grid.press(key);
  };
  const perform = {
    edit: () => grid.type(model.shown.row, 0, model.shown.text),
    undo: () => press('Mod+z'),
    redo: () => press('Mod+Shift+z'),
    save: () => press('Mod+s'),
    revert: () => vs.command('File: Revert File'),
    reload: async () => {
      await vs.reload();
      grid = await findGrid(vs, name);
    },
  };

  const done = [];
  for (const move of moves) {
    if (!model.can(move)) continue;
    done.push(move);
    model[move]();
    try {
      await perform[move]();
      await grid.showsColumn(0, model.shown.cells);
      await becomes(() => vs.read(name), csvOf(model.disk));
      if (csvOf(model.shown) !== csvOf(model.disk)) {
        const cells = model.shown.cells.join();
        await eventually(() => assert.ok(backedUpTables(vs).includes(cells), `No backup holds ${cells}.`));
        await isDirty(vs, name, true);
      } else if (move === 'save' || move === 'revert') await isDirty(vs, name, false);
    } catch (error) {
      throw new Error(`After ${done.join(', ')}: ${error.message}`, { cause: error });
    }
  }
  return done;
}

describe('a grid that differs from its file is dirty and backed up', function () {
  this.timeout(240_000);

  it('after an edit in place of a saved one, and through a reload', async () => {
    const moves = ['edit', 'save', 'undo', 'edit', 'reload', 'save'];
    assert.deepEqual(await walk(await sharedVSCode(), 'replaced.grid.csv', moves), moves);
  });

  it('along a random walk', async () => {
    const weights = { edit: 4, undo: 6, redo: 4, save: 4, revert: 2, reload: 1 };
    const move = fc.constantFrom(...Object.entries(weights).flatMap(([each, weight]) => Array(weight).fill(each)));
    const moves = fc.sample(move, { seed: Number(process.env.SEED ?? 1), numRuns: 70 });
    const done = await walk(await sharedVSCode(), 'walk.grid.csv', moves);
    // The usual seed has to try every move; another one may happen to miss some.
    if (!process.env.SEED) assert.deepEqual(new Set(done), new Set(Object.keys(weights)));
  });
});
