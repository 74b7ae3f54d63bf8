// The browser keeps one undo history for a whole page, so undoing too far in one text box would change another, and
// move the keyboard there. This keeps Undo and Redo to what was typed since the box got the keyboard or its text.

type TextBox = HTMLInputElement | HTMLTextAreaElement;

let current: { box: TextBox; startText: string; undoneCount: number } | undefined;

export const isTextBox = (target: unknown): target is TextBox =>
  target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && target.type === 'text');

function startHistory(box: TextBox): void {
  current = { box, startText: box.value, undoneCount: 0 };
}

export function followTextFocus(): void {
  addEventListener('focusin', ({ target }) => isTextBox(target) && target !== current?.box && startHistory(target));
}

/** Sets a text that Undo does not go back past. */
export function setText(box: TextBox, text: string): void {
  box.value = text;
  if (box === current?.box) startHistory(box);
}

export function undoText(): void {
  if (current && current.box.value !== current.startText && document.execCommand('undo')) current.undoneCount++;
}

export function redoText(): void {
  if (current?.undoneCount && document.execCommand('redo')) current.undoneCount--;
}
