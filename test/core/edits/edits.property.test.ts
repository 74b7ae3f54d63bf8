import fc from 'fast-check';
import assert from 'node:assert/strict';
import { area, gridOn } from '../../support/gridEngine';

const quote = (text) => `"${text.replaceAll('"', '""')}"`;
const written = (text) => (/[",\n]/.test(text) ? quote(text) : text);
/** A spreadsheet does not quote a cell on the clipboard for its commas. */
const copied = (text) => (/["\n]/.test(text) ? quote(text) : text);
const texts = fc.constantFrom('', 'a', 'b', 'ab', ' a ', '007', '1.50', 'x,y', 'a"b', 'two\nlines', 'é語');

/** The reference: a plain array of rows, each cell with its text and the bytes that it came with. */
const newCell = (raw = '') => ({ text: raw ?? '', original: raw ?? '', raw });
const cells = fc
  .tuple(texts, fc.nat(3))
  .map(([text, spare]) => ({ text, original: text, raw: spare ? written(text) : quote(text) }));
const records = fc
  .record({ rest: fc.tuple(cells, cells), isShort: fc.nat(5), end: fc.constantFrom('\n', '\n', '\r\n') })
  .map(({ rest, isShort, end }) => ({ cells: isShort ? rest : [rest[0], newCell(null)], isShort: !isShort, end }));

function recordBytes({ cells, isShort, end }) {
  const raws = cells.map(({ text, original, raw }) => (text === original ? raw : written(text)));
  while (isShort && raws.at(-1) === null) raws.pop();
  return (raws.join(',') || '""') + end;
}
const fileBytes = ({ names, rows }) => `Title\n${names.join(',')}\n${rows.map(recordBytes).join('')}`;

const moves = fc.record({
  op: fc.constantFrom(
    ...['fill', 'fill', 'paste', 'replace', 'insertRows', 'duplicateRows', 'deleteRows'],
    ...['insertColumn', 'renameColumn', 'deleteColumns', 'undo', 'undo', 'redo', 'sort', 'filter'],
  ),
  at: fc.tuple(fc.nat(20), fc.nat(2), fc.nat(20), fc.nat(1)),
  text: texts,
  block: fc.array(fc.tuple(texts, texts), { minLength: 2, maxLength: 3 }),
});

/** Changes the reference as a user would expect, and returns the request that should do the same to the grid. */
function perform(model, { op, at, text, block }, step) {
  const { rows, shown, names } = model;
  const [top, left] = [at[0] % (shown.length || 1), at[2] % names.length];
  const chosen = shown.slice(top, top + at[1] + 1);
  const columns = [...names.keys()].slice(left, left + at[3] + 1);
  const selection = area(top, chosen.length, ...columns);
  const eachCell = (change) =>
    chosen.forEach((row) => columns.forEach((i) => (row.cells[i].text = change(row.cells[i].text))));
  const blankRow = () => ({ cells: names.map(() => newCell()), end: '\n' });
  const add = (anchor, offset, added) => {
    for (const list of [rows, shown]) list.splice(anchor ? list.indexOf(anchor) + offset : list.length, 0, ...added);
  };
  const addColumn = (position, name) => {
    names.splice(position, 0, name);
    for (const row of rows) row.cells.splice(position, 0, newCell(null));
  };

  if (op === 'fill') eachCell(() => text);
  if (op === 'replace') eachCell((old) => old.replaceAll('a', text));
  if (op === 'insertRows') add(chosen.at(at[3] ? -1 : 0), at[3], Array.from({ length: chosen.length || 1 }, blankRow));
  if (op === 'duplicateRows') add(chosen.at(-1), 1, structuredClone(chosen));
  if (op === 'deleteRows')
    for (const list of [rows, shown]) for (const row of chosen) list.splice(list.indexOf(row), 1);
  if (op === 'insertColumn') addColumn(left, `new${step}`);
  if (op === 'renameColumn') names[left] = `renamed${step}`;
  if (op === 'deleteColumns') {
    if (columns.length === names.length) return undefined;
    for (const list of [names, ...rows.map((row) => row.cells)]) list.splice(left, columns.length);
  }
  const onward = [...names.keys()].slice(left);
  if (op === 'paste') {
    if (onward.length < 2) addColumn(names.length, `Column ${names.length + 1}`);
    while (shown.length < top + block.length) add(undefined, 0, [blankRow()]);
    block.forEach((values, i) => values.forEach((value, j) => (shown[top + i].cells[left + j].text = value)));
    return {
      op,
      area: selection,
      onward,
      text: block.map((values) => `${values.map(copied).join('\t')}\r\n`).join(''),
    };
  }
  if (op === 'insertColumn') return { op, at: left, name: names[left] };
  if (op === 'renameColumn') return { op, column: left, name: names[left] };
  return { op, area: selection, text, search: { text: 'a' }, replacement: text, side: at[3] ? 'after' : 'before' };
}

const collator = new Intl.Collator('en', { numeric: true });

/** Sorts or filters both by one column. */
function arrange(grid, model, { op, at }) {
  const column = at[2] % model.names.length;
  const key = (row) => row.cells[column].text.trim();
  const compare = (a, b) => Number(!key(a)) - Number(!key(b)) || collator.compare(key(a), key(b));
  model.shown = op === 'sort' ? model.rows.toSorted(compare) : model.rows.filter((row) => key(row).includes('a'));
  const filter = { op: 'filter', where: [{ column, is: 'contains', values: ['a'] }] };
  grid.arrange([op === 'sort' ? { op, by: [{ column, as: 'text' }] } : filter]);
}

describe('random edits, undos and redos', () => {
  it('agree with a plain array in any view, and leave every other byte as it was', async () => {
    const property = fc.asyncProperty(
      fc.array(records, { minLength: 1, maxLength: 8 }),
      fc.array(moves, { minLength: 1, maxLength: 14, size: 'max' }),
      async (given, script) => {
        // These make line feeds and bare cells the file's habit, which new rows and cells follow.
        const padding = given.map(() => ({ cells: [newCell('z'), newCell('z')], end: '\n' }));
        const rows = [...structuredClone(given), ...padding].map((row, i) => ({
          ...row,
          cells: [{ text: `r${i}`, original: `r${i}`, raw: `r${i}` }, ...row.cells],
        }));
        let model = { names: ['id', 'p', 'q'], rows, shown: [...rows] };
        const grid = gridOn(fileBytes(model), { header: true, skipLines: 1, delimiter: ',', quoting: 'minimal' });
        const [undos, redos] = [[], []];
        const unarrange = () => {
          model.shown = [...model.rows];
          grid.arrange([]);
        };

        for (const [step, move] of script.entries()) {
          const now = { model: structuredClone(model), history: grid.history };
          if (move.op === 'undo' || move.op === 'redo') {
            const [from, to] = move.op === 'undo' ? [undos, redos] : [redos, undos];
            if (!from.length) continue;
            to.push(now);
            ({ model, history: grid.history } = from.pop());
            unarrange();
          } else if (move.op === 'sort' || move.op === 'filter') {
            arrange(grid, model, move);
          } else {
            const request = perform(model, move, step);
            if (!request) continue;
            await grid.edit(request);
            undos.push(now);
            redos.length = 0;
          }
          assert.deepEqual(
            await grid.rows(),
            model.shown.map((row) => row.cells.map(({ text }) => text)),
          );
          assert.equal(await grid.saved(), fileBytes(model));
        }
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 300 });
  });
});
