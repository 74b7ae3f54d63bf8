import { messageOf, RowsmithError } from '../errors';

export function toPattern(source: string, ignoreCase = false, flags = ''): RegExp {
  const all = flags + (ignoreCase ? 'i' : '');
  try {
    return new RegExp(source.normalize(), `${all}u`);
  } catch {
    // Unicode mode refuses harmless escapes such as \- that people bring from other tools.
    try {
      return new RegExp(source.normalize(), all);
    } catch (error) {
      throw new RowsmithError('INVALID_ARGUMENT', `${messageOf(error)}.`);
    }
  }
}

/** A pattern that matches just this text. */
export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A replacement in which `$` stands for nothing but itself. */
export function literalReplacement(text: string): string {
  return text.replaceAll('$', '$$$$');
}

/** One piece of a pattern: an escape, a class, a count in braces, or any other character. */
const PIECE = /\\(?:[pPu]\{[^}]*\}|k<[^>]*>|u\w{0,4}|x\w{0,2}|c.?|\d+|[^])|\[(?:\\[^]|[^\]\\])*\]|\{[^}]*\}|[^]/g;

/** The longest ASCII text that every match of a pattern has to contain, as far as a simple look can tell. */
export function requiredText(source: string): string {
  const pieces = source.match(PIECE) ?? [];
  let [longest, run, depth] = ['', '', 0];
  for (const [i, piece] of pieces.entries()) {
    // Braces that hold no count are plain text, and may hide anything.
    if ((piece === '|' && depth === 0) || /^(?:\{(?!\d+,?\d*\}$)|\\[pPuk][{<].*[|()[\\])/s.test(piece)) return '';
    depth += Number(piece === '(') - Number(piece === ')');
    const isLiteral = /^(?:[\w !"#%&',/:;<=>@`~-]|\\[!-/:-@[-^`{-~])$/.test(piece);
    const isSure = isLiteral && depth === 0 && !/^[?*{]/.test(pieces[i + 1] ?? '');
    run = isSure ? run + piece[piece.length - 1] : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** The same for a pattern from `toPattern`, which with `ignoreCase` also takes the long s for an s. */
export function textToSearchFor(source: string, ignoreCase = false): string {
  const text = requiredText(source.normalize());
  return ignoreCase ? text.replace(/s/gi, 'ſ') : text;
}
