import { counted, grouped } from '../../core/wording';
import { element } from '../dom';
import { INVISIBLE, codeOf, nameOf, withMarks } from '../table/cellText';
import { figureList } from './profile';

/** Past this many, an element for each would stall the page; they are still counted below the text. */
const MOST_MARKS = 5000;
const MOST_CHARACTERS = 1_000_000;

/** A cell's whole text, with each invisible character shown by its code. */
export function drawInspector(whole: string): HTMLElement[] {
  const text = whole.slice(0, MOST_CHARACTERS);
  const rest = text === whole ? '' : ' are shown. Copy the cell to get the rest.';
  const counts = new Map<string, number>();
  let total = 0;
  for (const [invisible] of text.matchAll(INVISIBLE)) {
    for (const character of invisible) {
      counts.set(character, (counts.get(character) ?? 0) + 1);
      total++;
    }
  }
  const mark = (invisible: string): Node => {
    const codes = [...invisible].map((each) => element('span', { class: 'code', title: nameOf(each) }, codeOf(each)));
    return element('span', {}, ...codes, /[\r\n]/.test(invisible) && '\n');
  };
  const attributes = { class: 'whole-value', tabindex: 0, dir: 'auto', role: 'group', 'aria-label': 'Value' };
  const length = text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  const tally = [...counts].map(([each, count]) => [`${codeOf(each)} ${nameOf(each)}`, grouped(count)] as const);
  return [
    element('div', attributes, ...(total > MOST_MARKS ? [text] : withMarks(text, mark))),
    element('p', { class: 'note' }, text ? counted(length, 'character') + rest : 'The cell is empty.'),
    ...(total ? [element('h3', {}, 'Invisible characters'), figureList(Object.fromEntries(tally))] : []),
  ];
}
