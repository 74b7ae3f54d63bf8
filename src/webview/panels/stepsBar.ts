import { counted, listed } from '../../core/wording';
import { button, changeDetector, element, fill, icon, iconButton } from '../dom';
import type { Model } from '../model/model';
import type { HostCommand } from '../protocol';

const STEP_ICONS: Record<string, string | undefined> = { filter: 'filter', sort: 'arrow-swap turned' };

/** The bar above the cells: what is applied, and what can be done with the outcome. */
export function createStepsBar(model: Model, tools: HTMLElement[]): HTMLElement {
  const chips = element('ul', { class: 'chips', 'aria-label': 'Steps' });
  const outcomes = element('div', { class: 'outcomes' });
  const changed = changeDetector();

  function chip(iconName: string, label: string, remove?: () => void, previewed = false): HTMLElement {
    const removeAndReturn = (): void => {
      remove?.();
      model.emit('focus');
    };
    return element(
      'li',
      { class: previewed ? 'chip previewed' : 'chip', title: label },
      icon(iconName),
      element('span', { class: 'label' }, label),
      remove && iconButton('close', `Remove: ${label}`, removeAndReturn),
    );
  }

  function action(iconName: string, label: string, title: string, onClick: () => void): HTMLElement {
    const attributes = { class: 'tool-button', title, 'aria-label': label };
    return button(attributes, onClick, icon(iconName), element('span', { class: 'label' }, label));
  }
  const run = (command: HostCommand) => () => model.attempt(model.host.run(command));

  model.on(['state', 'layout'], () => {
    const { steps, stepsOutdated, table } = model.state;
    const shown = new Set(model.shown);
    const hidden = model.columns.filter((_, column) => !shown.has(column)).map(({ name }) => name);
    const moved = model.layout.order.length > 0;
    if (!changed([steps, stepsOutdated, hidden, moved, table?.previewing])) return;

    const hiddenLabel = `Hide ${hidden.length > 3 ? counted(hidden.length, 'column') : listed(hidden)}`;
    fill(
      chips,
      ...steps.map(({ step, label, previewed }, index) =>
        chip(
          STEP_ICONS[step.op] ?? 'wand',
          label,
          table?.previewing ? undefined : () => model.setSteps(model.steps.toSpliced(index, 1)),
          previewed,
        ),
      ),
      hidden.length > 0 && chip('eye-closed', hiddenLabel, () => model.setLayout({ hidden: [] })),
      moved && chip('arrow-both', 'Reorder columns', () => model.setLayout({ order: [] })),
    );
    const refresh = (): void => model.attempt(model.host.refresh());
    outcomes.hidden = !chips.children.length || Boolean(table?.previewing);
    fill(
      outcomes,
      stepsOutdated && action('refresh', 'Reapply', 'Sort and filter the edited rows again', refresh),
      action('go-to-file', 'Open as New Tab', 'Open these rows and columns in a new tab', run('openAsNewTab')),
      action('save-as', 'Save As…', 'Save these rows and columns as a new file', run('saveViewAs')),
      action('check', 'Apply to File', 'Replace the file with these rows and columns', run('applyToFile')),
      iconButton('notebook', 'Save as Recipe…', run('saveRecipe')),
    );
  });

  const hint = element('span', { class: 'hint' }, 'Click a header to sort, or its ', icon('filter'), ' to filter');
  return element('div', { class: 'steps-bar' }, chips, hint, element('div', { class: 'tools' }, outcomes, ...tools));
}
