// How the page names key presses, alike on every platform.

export const isMac = navigator.userAgent.includes('Macintosh');

/** A key press as "Mod+Shift+ArrowUp", Mod being Command on a Mac and Control elsewhere. */
export function keyName(event: KeyboardEvent): string {
  // With a Cyrillic or Greek layout, shortcuts go by the key's place.
  const letter = /^[^\p{ASCII}]$/u.test(event.key) && /^Key(.)$/.exec(event.code)?.[1];
  const key = event.key === ' ' ? 'Space' : letter || (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const held = {
    Mod: isMac ? event.metaKey : event.ctrlKey,
    Other: isMac ? event.ctrlKey : event.metaKey,
    Alt: event.altKey,
    Shift: event.shiftKey,
  };
  return [...Object.entries(held).flatMap(([name, isHeld]) => (isHeld ? [name] : [])), key].join('+');
}

/** The key belongs to an input method. Safari marks the Enter that ends a composition only by its key code. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

/** The key types a character with AltGr, which Windows may report as Ctrl+Alt, or with a Mac's Option key. */
export function typesWithModifier(event: KeyboardEvent): boolean {
  if (event.metaKey || (event.key.length > 1 && event.key !== 'Dead')) return false;
  return isMac ? event.altKey && !event.ctrlKey : event.getModifierState('AltGraph');
}

/** Runs the handler for a key, if there is one, and keeps that key from the browser and from VS Code. */
export function handleKey(event: KeyboardEvent, handlers: Record<string, (() => unknown) | undefined>): boolean {
  const handler = isComposing(event) ? undefined : handlers[keyName(event)];
  if (!handler) return false;
  event.preventDefault();
  event.stopPropagation();
  handler();
  return true;
}
