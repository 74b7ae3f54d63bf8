import { handleKey, isComposing, typesWithModifier } from './keys';
import { followTextFocus, isTextBox, redoText, undoText } from './textUndo';

const TEXT_KEYS = {
  'Mod+A': () => document.execCommand('selectAll'),
  'Mod+Z': undoText,
  'Mod+Shift+Z': redoText,
  'Mod+Y': redoText,
};

/** Elsewhere in a menu they have no text to act on, and the cells behind it are not meant. */
const IGNORED_KEYS = Object.fromEntries(Object.keys(TEXT_KEYS).map((key) => [key, () => undefined]));

/**
 * Gives the page's text boxes their usual keys. Passed on, Undo would have VS Code undo a cell. Nor can they be left to
 * the browser: on a Mac it is the application's menu that acts on them, and that menu is VS Code's.
 * Cut, copy and paste do go on, since VS Code hands those back to the page.
 */
export function listenToTextKeys(): void {
  followTextFocus();
  document.body.addEventListener('keydown', (event) => {
    const { target } = event;
    // VS Code would take these for shortcuts as well.
    if (isComposing(event) || typesWithModifier(event)) return event.stopPropagation();
    if (!(target instanceof Element) || target.matches('.cell-input:not(.editing)')) return;
    if (target.matches('.whole-value')) handleKey(event, { 'Mod+A': () => getSelection()?.selectAllChildren(target) });
    else if (target.closest('dialog') && !isTextBox(target)) handleKey(event, IGNORED_KEYS);
    else if (isTextBox(target)) handleKey(event, TEXT_KEYS);
  });
}
