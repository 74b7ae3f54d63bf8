// Random work in the grid of a random file.
import { randomFrom } from './random';
import { plainError, randomCondition } from './randomJobs';
import { randomCell, randomKinds, randomTable } from './randomTables';

/**
 * Sorts, filters, edits and asks about the grid that `open` gives for some bytes. Returns all that the grid answered.
 * Steady work leaves out what has changed on purpose since the release: the order of numbers too long for a double,
 * bare quotes and line breaks in a paste, and the type of a filtered column.
 */
export async function answersOf(open, seed, { isSteady = false } = {}) {
  const r = randomFrom(seed);
  const kinds = randomKinds(r, isSteady).map((kind) => (isSteady && kind === 'long' ? 'amount' : kind));
  const grid = open(randomTable(r, kinds, r.pick(r.below(6), 20, 60, 120), isSteady));
  const answers = [];
  let isFiltered = false;
  const note = async (asked, answer) => answers.push({ asked, answer: await answer.catch(plainError) });
  const ask = (name, params) => note({ name, ...params }, grid.ask(name, params));
  const search = () =>
    r.pick(
      { text: r.pick('1', 'e', 'K', 'É', '"', ' ', '東'), matchCase: r.chance(0.3) },
      { text: r.pick('k1', 'x', 'ELM', '2'), wholeCell: true },
      { text: r.pick('\\d$', '^$', '[a-e]+'), regex: true },
    );

  for (let move = 0; move < 6; move++) {
    const all = await grid.everything().catch(plainError);
    if (all.error) return [...answers, all];
    const [firstRow, column] = [r.below(all.rowCount), r.below(all.columns.length)];
    const rowCount = Math.min(all.rowCount - firstRow, r.pick(1, 3, 40));
    const area = { firstRow, rowCount, columns: all.columns.slice(column, column + r.pick(1, 2)) };
    await ask('gridTile', { area: all, search: r.pick(null, search()) });
    if (!(isSteady && isFiltered)) await ask('gridProfile', { column });
    await ask('gridValues', { column, containing: r.pick('', '1') });
    await ask('gridTotals', { area: r.pick(area, all) });
    const [from, direction] = [{ row: firstRow, column }, r.pick('here', 'next', 'previous')];
    await ask('gridFind', { search: search(), columns: all.columns, from, direction });
    await ask('gridCopy', { area, format: 'csv', withHeader: true });
    await note('saved', grid.saved('latin1'));

    if (r.chance(0.3)) {
      const sort = { op: 'sort', by: [{ column, order: r.pick('asc', 'desc') }] };
      const filter = { op: 'filter', where: [randomCondition(r, kinds.slice(0, all.columns.length))] };
      const steps = r.pick([sort], [filter], isSteady ? [sort, filter] : [filter, sort], []);
      isFiltered = steps.includes(filter);
      grid.arrange(steps);
      answers.push({ asked: steps });
      continue;
    }
    const text = () => randomCell(r, r.pick(kinds[column] ?? 'word', 'awkward'));
    const pasted = () => (isSteady ? text().replace(/["\r\n]/g, '') : text());
    const request = r.pick(
      { op: 'fill', area, text: text() },
      {
        op: 'paste',
        area,
        onward: all.columns.slice(column),
        text: `${pasted()}\t${pasted()}\n${pasted()}\t${pasted()}\n`,
      },
      { op: 'replace', area: r.pick(area, all), search: search(), replacement: r.pick('', '7', ',') },
      { op: 'insertRows', area, side: r.pick('before', 'after') },
      { op: r.pick('duplicateRows', 'deleteRows'), area },
      { op: r.pick('deleteRows', 'deleteColumns'), area },
      { op: r.pick('insertColumn', 'renameColumn'), at: column, column, name: `new, ${move}` },
    );
    await note(request, grid.edit(request));
  }
  return answers;
}
