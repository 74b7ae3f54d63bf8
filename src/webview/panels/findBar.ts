import { messageOf } from '../../core/errors';
import type { Search } from '../../core/text/search';
import { grouped } from '../../core/wording';
import { changeDetector, element, iconButton, latestOnly, textInput } from '../dom';
import { handleKey, isMac } from '../keys';
import type { Model } from '../model/model';
import type { Area, FindRequest, FindResult } from '../../engine/grid/types';

const OPTIONS = [
  { name: 'matchCase', icon: 'case-sensitive', label: 'Match Case' },
  { name: 'wholeCell', icon: 'whole-word', label: 'Match Whole Cell' },
  { name: 'regex', icon: 'regex', label: 'Use Regular Expression' },
] as const;

export class FindBar {
  readonly node = element('div', { class: 'find-bar', role: 'search', hidden: '' });
  private readonly text = textInput('Find');
  private readonly replacement = textInput('Replace');
  private readonly count = element('span', { class: 'count', role: 'status' });
  private readonly replaceRow: HTMLElement;
  private readonly replaceToggle: HTMLElement;
  private readonly options = { matchCase: false, wholeCell: false, regex: false };
  private readonly afterPause = latestOnly(120);
  /** Steps run one after another, each from where the last one arrived. */
  private stepping = Promise.resolve();

  constructor(private readonly model: Model) {
    const toggles = OPTIONS.map(({ name, icon, label }) => {
      const toggle = iconButton(icon, label, () => {
        toggle.ariaPressed = String((this.options[name] = !this.options[name]));
        this.searchAnew(true);
      });
      toggle.ariaPressed = 'false';
      return toggle;
    });
    const findRow = element(
      'div',
      { class: 'row' },
      element('div', { class: 'field' }, this.text, ...toggles),
      this.count,
      iconButton('arrow-up', 'Previous Match', () => this.step('previous')),
      iconButton('arrow-down', 'Next Match', () => this.step('next')),
      iconButton('close', 'Close Find', () => this.close()),
    );
    this.replaceRow = element(
      'div',
      { class: 'row' },
      element('div', { class: 'field' }, this.replacement),
      iconButton('replace', 'Replace', () => this.replaceOne()),
      iconButton('replace-all', 'Replace All', () => this.replaceAll()),
    );
    this.replaceToggle = iconButton('chevron-right', 'Toggle Replace', () =>
      this.showReplace(Boolean(this.replaceRow.hidden)),
    );
    this.node.append(this.replaceToggle, element('div', { class: 'rows' }, findRow, this.replaceRow));
    this.listen();
  }

  get isOpen(): boolean {
    return !this.node.hidden;
  }

  open(withReplace: boolean): void {
    if (withReplace || !this.isOpen) this.showReplace(withReplace);
    if (!this.isOpen) {
      this.node.hidden = false;
      this.searchAnew(false);
    }
    this.text.focus();
    this.text.select();
  }

  close(): void {
    this.node.hidden = true;
    this.searchAnew(false);
    this.model.emit('focus');
  }

  step(direction: FindRequest['direction']): void {
    if (!this.isOpen) this.open(false);
    this.enqueue(async () => this.show(await this.find(direction), true));
  }

  private listen(): void {
    const { model } = this;
    this.text.addEventListener('input', () => this.searchAnew(true));
    this.text.addEventListener('keydown', (event) =>
      handleKey(event, { Enter: () => this.step('next'), 'Shift+Enter': () => this.step('previous') }),
    );
    this.replacement.addEventListener('keydown', (event) =>
      handleKey(event, {
        Enter: () => this.replaceOne(),
        'Mod+Alt+Enter': () => this.replaceAll(),
        'Mod+Enter': isMac ? () => this.replaceAll() : undefined,
      }),
    );
    const cellsChanged = changeDetector();
    model.on(['state', 'layout'], () => {
      if (cellsChanged([model.state.table?.revision, model.shown]) && this.isOpen) this.searchAnew(false);
    });
  }

  private get search(): Search | null {
    return this.isOpen && this.text.value ? { text: this.text.value, ...this.options } : null;
  }

  private showReplace(shown: boolean): void {
    this.replaceRow.hidden = !shown;
    this.replaceToggle.ariaExpanded = String(shown);
  }

  private searchAnew(goToMatch: boolean): void {
    if (!this.search) this.model.setSearch(null);
    if (goToMatch && this.search) this.count.textContent = 'Searching…';
    this.afterPause(
      () => this.find('here'),
      // A slow search must not take the cursor from someone who has gone back to the cells.
      (result) => this.show(result, goToMatch && this.node.contains(document.activeElement)),
      (error) => this.showError(error),
    );
  }

  private async find(direction: FindRequest['direction']): Promise<FindResult | undefined> {
    const { model, search } = this;
    model.setSearch(search);
    if (!search || !model.state.table) return undefined;
    return model.host.find({ search, columns: model.shown, from: model.position, direction });
  }

  private show(result: FindResult | undefined, goToMatch: boolean): void {
    const { count = 0, match } = result ?? {};
    this.text.ariaInvalid = 'false';
    this.count.title = '';
    this.count.textContent = match ? `${grouped(match.index)} of ${grouped(count)}` : result ? 'No results' : '';
    if (match && goToMatch) this.model.goTo(match);
  }

  private showError(error: unknown): void {
    this.model.setSearch(null);
    this.text.ariaInvalid = 'true';
    this.count.textContent = this.count.title = messageOf(error);
  }

  private enqueue(work: () => Promise<void>): void {
    // This cancels a search that is still waiting for a pause in typing, whose late result would replace this one's.
    this.afterPause(
      () => Promise.resolve(),
      () => undefined,
    );
    this.stepping = this.stepping.then(work).catch((error) => this.showError(error));
  }

  private async replaceIn(area: Area): Promise<boolean> {
    const { model, search } = this;
    if (!search || !model.checkEditable()) return false;
    return model.edit({ op: 'replace', area, search, replacement: this.replacement.value });
  }

  /** As in the text editor, the first press only goes to a match unless the cursor is on one. */
  private replaceOne(): void {
    this.enqueue(async () => {
      const { row, column } = this.model.position;
      const here = await this.find('here');
      const isOnMatch = here?.match?.row === row && here.match.column === column;
      const replaced = isOnMatch && (await this.replaceIn({ firstRow: row, rowCount: 1, columns: [column] }));
      this.show(replaced ? await this.find('next') : here, true);
    });
  }

  private replaceAll(): void {
    this.enqueue(async () => {
      const found = await this.find('here');
      if (found?.count) await this.replaceIn({ firstRow: 0, rowCount: this.model.rowCount, columns: this.model.shown });
      else this.show(found, false);
    });
  }
}
