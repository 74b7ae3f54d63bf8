type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | undefined>;

/** Makes an element. Strings among `children` are always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, String(value));
  }
  fill(node, ...children);
  return node;
}

export function fill(node: Element, ...children: Child[]): void {
  node.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function icon(name: string): HTMLElement {
  return element('span', { class: `codicon codicon-${name}`, 'aria-hidden': 'true' });
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, ...children);
  node.addEventListener('click', onClick);
  return node;
}

export function iconButton(name: string, label: string, onClick: () => void): HTMLButtonElement {
  return button({ class: 'icon-button', title: label, 'aria-label': label }, onClick, icon(name));
}

export function textButton(label: string, onClick: () => void, kind = 'secondary'): HTMLButtonElement {
  return button({ class: `text-button ${kind}` }, onClick, label);
}

export function textInput(label: string): HTMLInputElement {
  return element('input', { type: 'text', 'aria-label': label, placeholder: label, spellcheck: 'false' });
}

/** Returns a test that is true when its argument differs from the one before. Redrawing needlessly loses focus. */
export function changeDetector(): (value: unknown) => boolean {
  let last: string | undefined;
  return (value) => last !== (last = JSON.stringify(value));
}

/** Returns a function that runs work after a pause, and hands on the outcome only if no later work was given. */
export function latestOnly(
  pause: number,
): <Result>(work: () => Promise<Result>, done: (result: Result) => void, failed?: (error: unknown) => void) => void {
  let timer = 0;
  return (work, done, failed) => {
    clearTimeout(timer);
    const mine = (timer = window.setTimeout(() => {
      work().then(
        (result) => mine === timer && done(result),
        (error) => mine === timer && failed?.(error),
      );
    }, pause));
  };
}
