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
