import * as v from 'valibot';
import { RowsmithError } from '../errors';
import { described } from '../format/options';
import { literalPattern, literalReplacement, toPattern } from '../match/pattern';
import { patchCells } from '../table/combine';
import { findColumns } from '../table/findColumn';
import { madeColumn } from '../table/madeColumn';
import { counted, quoted } from '../words';
import { columnsSchema, defineStep, namesOf, op } from './step';

const schema = v.strictObject({
  op: op('clean', 'Change the text of cells. Those that stay the same keep their bytes.'),
  columns: v.optional(described(columnsSchema, 'The default is all of them.')),
  action: v.picklist(['trim', 'upper', 'lower', 'title', 'fill', 'fillDown', 'replace']),
  value: v.optional(described(v.string(), 'What fill puts in empty cells, or replace in place of each find.')),
  find: v.optional(v.pipe(v.string(), v.minLength(1))),
  regex: v.optional(described(v.boolean(), 'find is a regular expression, and value may use $1.')),
  ignoreCase: v.optional(v.boolean()),
});

type Clean = v.InferOutput<typeof schema>;

export const clean = defineStep({
  schema,

  describe({ columns, action, value = '', find = '' }, nameOf) {
    const what = {
      trim: 'Trim spaces',
      upper: 'Upper case',
      lower: 'Lower case',
      title: 'Title case',
      fill: `Fill empty cells with ${quoted(value)}`,
      fillDown: 'Fill empty cells from above',
      replace: `Replace ${quoted(find)} with ${quoted(value)}`,
    }[action];
    return columns ? `${what} in ${namesOf(columns, nameOf)}` : what;
  },

  run(table, step, context) {
    const change = changeFor(step);
    let result = table;
    let changedCells = 0;
    for (const index of new Set(findColumns(table, step.columns))) {
      const rows: number[] = [];
      const texts: string[] = [];
      for (let row = 0, above = ''; row < table.rowCount; row++) {
        if (row % 50_000 === 0) context.progress(`Cleaning ${table.nameOf(index)}`, row / table.rowCount);
        const text = table.text(row, index);
        above = change(text, above);
        if (above === text) continue;
        rows.push(row);
        texts.push(above);
      }
      result = patchCells(result, rows, new Map([[index, madeColumn(undefined, texts.length, (i) => texts[i])]]));
      changedCells += rows.length;
    }
    context.notice({ message: `Changed ${counted(changedCells, 'cell')}.` });
    return result;
  },
});

function changeFor({ action, value, find, regex, ignoreCase }: Clean): (text: string, above: string) => string {
  const needed = (field: string, given: string | undefined): string => {
    if (given !== undefined) return given;
    throw new RowsmithError('INVALID_RECIPE', `The action "${action}" of a clean step needs "${field}".`);
  };
  switch (action) {
    case 'trim':
      return (text) => text.trim();
    case 'upper':
      return (text) => text.toUpperCase();
    case 'lower':
      return (text) => text.toLowerCase();
    case 'title':
      return (text) =>
        text.toLowerCase().replace(/(?<![\p{L}\p{M}\p{N}]|\p{L}['’])\p{L}/gu, (letter) => letter.toUpperCase());
    case 'fillDown':
      return (text, above) => (text.trim() === '' && above.trim() !== '' ? above : text);
    case 'fill': {
      const filling = needed('value', value);
      return (text) => (text.trim() === '' ? filling : text);
    }
    case 'replace': {
      const wanted = needed('find', find);
      const pattern = toPattern(regex ? wanted : literalPattern(wanted), ignoreCase, 'g');
      const replacement = regex ? (value ?? '') : literalReplacement(value ?? '');
      return (text) => {
        const normal = text.normalize();
        const replaced = normal.replace(pattern, replacement);
        return replaced === normal ? text : replaced;
      };
    }
  }
}
