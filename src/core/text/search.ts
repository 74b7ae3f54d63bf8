import { RowsmithError, messageOf } from '../errors';
import { literalPattern, literalReplacement } from './pattern';

/** What the grid's Find looks for. Unlike a filter, it sees cells exactly as they are. */
export interface Search {
  text: string;
  matchCase?: boolean;
  wholeCell?: boolean;
  regex?: boolean;
}

export interface Matcher {
  test(text: string): boolean;
  ranges(text: string): [start: number, end: number][];
  /** With a regular expression, `$1` and the like stand for its groups. */
  replace(text: string, replacement: string): string;
}

function compile({ text, matchCase, wholeCell, regex }: Search): RegExp {
  const source = regex ? text : literalPattern(text);
  // Without the Unicode flag no other letter counts as an ASCII one in another case, which the byte search relies on.
  const flags = `g${matchCase ? '' : 'i'}${regex && /\\[pP]\{|\\u\{|[^\0-\uffff]/u.test(text) ? 'u' : ''}`;
  try {
    const pattern = new RegExp(source, flags);
    return wholeCell ? new RegExp(`^(?:${source})$`, flags) : pattern;
  } catch (error) {
    throw new RowsmithError('INVALID_ARGUMENT', `Invalid pattern: ${messageOf(error).replace(/^.*: /s, '')}`);
  }
}

export function matcherFor(search: Search): Matcher {
  const pattern = compile(search);
  return {
    test: (text) => text.search(pattern) >= 0,
    ranges: (text) => Array.from(text.matchAll(pattern), ({ index, 0: match }) => [index, index + match.length]),
    replace: (text, replacement) => text.replace(pattern, search.regex ? replacement : literalReplacement(replacement)),
  };
}
