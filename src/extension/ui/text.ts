/**
 * Keeps users' text from being taken as markup. Labels turn `$(name)` into an icon, and notifications and
 * prompts turn `[text](command:…)` into a link; a zero-width space breaks both and shows nothing.
 */
export function plain(text: string): string {
  return text.replace(/([$\]])\(/g, '$1\u200b(');
}
