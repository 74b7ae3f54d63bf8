// Shows text as it is, with marks for what would otherwise be invisible.
import { element } from '../dom';

const NAMES = new Map([
  [' ', 'space'],
  ['\t', 'tab'],
  ['\n', 'line feed'],
  ['\r', 'carriage return'],
  ['\0', 'null'],
  ['\u00a0', 'no-break space'],
  ['\u00ad', 'soft hyphen'],
  ['\u200b', 'zero-width space'],
  ['\u200c', 'zero-width non-joiner'],
  ['\u200d', 'zero-width joiner'],
  ['\u200e', 'left-to-right mark'],
  ['\u200f', 'right-to-left mark'],
  ['\u202e', 'right-to-left override'],
  ['\u202f', 'narrow no-break space'],
  ['\u3000', 'ideographic space'],
  ['\ufeff', 'byte order mark'],
  ['\ufffd', 'replacement character'],
]);

/** Outer spaces, line breaks, controls, and spaces other than the ordinary one. */
export const INVISIBLE = /^ +|(?<! ) +$|\r\n|(?! )[\p{Cc}\p{Cf}\p{Z}\ufffd]/gu;

/** Emoji, Persian and Indic scripts need their joiners in place to be drawn correctly. */
const SHAPES_TEXT = /[\u200c-\u200f\ufffd\u{e0020}-\u{e007f}]/u;

export function codeOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

export function nameOf(character: string): string {
  return NAMES.get(character) ?? (/\p{Z}/u.test(character) ? 'special space' : 'control character');
}

function marked(invisible: string): Node | string {
  if (SHAPES_TEXT.test(invisible)) return invisible;
  if (/^\p{Zs}/u.test(invisible)) return element('span', { class: 'spaces' }, invisible);
  const sign = /[\r\n]/.test(invisible) ? '↵' : invisible === '\t' ? '→' : '▯';
  return element('span', { class: 'invisible', title: `${codeOf(invisible)} ${nameOf(invisible[0])}` }, sign);
}

export function withMarks(text: string, mark: (invisible: string) => Node | string = marked): (Node | string)[] {
  const nodes: (Node | string)[] = [];
  let from = 0;
  for (const { 0: invisible, index } of text.matchAll(INVISIBLE)) {
    nodes.push(text.slice(from, index), mark(invisible));
    from = index + invisible.length;
  }
  return [...nodes, text.slice(from)];
}

/** Spaces at the edge of a match are not the cell's outer spaces. */
const inner = (invisible: string): Node | string => (invisible[0] === ' ' ? invisible : marked(invisible));

export function withMatches(text: string, matches: [number, number][]): (Node | string)[] {
  const nodes: (Node | string)[] = [];
  let from = 0;
  for (const [start, end] of matches) {
    nodes.push(...withMarks(text.slice(from, start), inner));
    nodes.push(element('mark', {}, ...withMarks(text.slice(start, end), inner)));
    from = end;
  }
  return [...nodes, ...withMarks(text.slice(from), inner)];
}
