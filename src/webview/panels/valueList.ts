import { messageOf } from '../../core/errors';
import type { ValueCounts } from '../../core/profile/valueCounts';
import type { Condition } from '../../core/expression/conditions';
import type { ColumnRef } from '../../core/table/findColumn';
import { grouped, shortened } from '../../core/wording';
import { element, fill, latestOnly, textInput } from '../dom';
import { handleKey } from '../keys';
import { listedValues, valueCondition } from '../model/headerSteps';
import { withMarks } from '../table/cellText';

export function valueLabel(value: string): HTMLElement {
  if (!value) return element('span', { class: 'value empty' }, '(empty)');
  return element('span', { class: 'value', title: shortened(value, 500) }, ...withMarks(shortened(value, 120)));
}

/** A searchable checklist of a column's values. It lists the commonest, and the search reaches all the others. */
export class ValueList {
  readonly node: HTMLElement;
  readonly search = textInput('Search values');
  private readonly all = element('input', { type: 'checkbox' });
  private readonly list = element('div', { class: 'value-list', role: 'group', 'aria-label': 'Values' });
  private readonly note = element('div', { class: 'note', role: 'status' }, 'Counting…');
  private readonly afterPause = latestOnly(100);
  private listed: ValueCounts = { values: [], distinct: 0 };
  /** Every value is ticked or not as this says, apart from the exceptions. */
  private tickedByDefault: boolean;
  private readonly exceptions: Set<string>;
  /** Until a box is clicked, a search means "the values that it finds". */
  private touched = false;

  constructor(
    private readonly column: ColumnRef,
    current: Condition | undefined,
    private readonly count: (containing: string) => Promise<ValueCounts>,
  ) {
    this.tickedByDefault = !current || Boolean(current.not);
    this.exceptions = new Set(current && listedValues(current));
    const allRow = element('label', { class: 'value-row all' }, this.all, 'Select all');
    this.node = element('div', { class: 'values' }, this.search, allRow, this.list, this.note);
    this.search.addEventListener('input', () => this.load());
    this.all.addEventListener('change', () => this.tickAll(this.all.checked));
    this.node.addEventListener('keydown', (event) =>
      handleKey(event, { ArrowDown: () => this.moveFocus(1), ArrowUp: () => this.moveFocus(-1) }),
    );
    this.load();
  }

  async conditions(): Promise<Condition[]> {
    const { column, exceptions, tickedByDefault } = this;
    const text = this.search.value;
    if (this.isJustSearching) {
      const { values, distinct } = await this.count(text);
      if (!distinct || distinct > values.length) return [{ column, is: 'contains', values: [text], ignoreCase: true }];
      return [
        valueCondition(
          column,
          values.map(({ value }) => value),
          false,
        ),
      ];
    }
    if (!exceptions.size) {
      if (tickedByDefault) return [];
      throw new Error('Tick at least one value.');
    }
    return [valueCondition(column, [...exceptions], tickedByDefault)];
  }

  private load(): void {
    this.afterPause(
      () => this.count(this.search.value),
      (counts) => {
        this.listed = counts;
        const { values, distinct } = counts;
        const more = `The ${values.length} commonest of ${grouped(distinct)} values. Search for others.`;
        this.note.textContent = distinct > values.length ? more : distinct ? '' : 'No values found.';
        this.draw();
      },
      (error) => (this.note.textContent = messageOf(error)),
    );
  }

  private get isJustSearching(): boolean {
    return this.search.value !== '' && !this.touched;
  }

  private isTicked(value: string): boolean {
    return this.isJustSearching || this.tickedByDefault !== this.exceptions.has(value);
  }

  private tick(value: string, ticked: boolean): void {
    if (ticked === this.tickedByDefault) this.exceptions.delete(value);
    else this.exceptions.add(value);
  }

  /** The first click after a search starts from just the values that it found. */
  private touch(): void {
    if (this.isJustSearching) {
      this.tickedByDefault = false;
      this.exceptions.clear();
      for (const { value } of this.listed.values) this.tick(value, true);
    }
    this.touched = true;
  }

  private tickAll(ticked: boolean): void {
    this.touch();
    if (this.search.value) {
      for (const { value } of this.listed.values) this.tick(value, ticked);
    } else {
      this.tickedByDefault = ticked;
      this.exceptions.clear();
    }
    this.draw();
  }

  private draw(): void {
    const rows = this.listed.values.map(({ value, count }) => {
      const box = element('input', { type: 'checkbox', tabindex: -1 });
      box.checked = this.isTicked(value);
      box.addEventListener('change', () => {
        this.touch();
        this.tick(value, box.checked);
        this.drawAllBox();
      });
      const tally = element('span', { class: 'count' }, grouped(count));
      return element('label', { class: 'value-row' }, box, valueLabel(value), tally);
    });
    // The list is one tab stop, and the arrow keys move inside it.
    rows[0]?.querySelector('input')?.removeAttribute('tabindex');
    fill(this.list, ...rows);
    this.drawAllBox();
  }

  private drawAllBox(): void {
    const ticked = this.listed.values.filter(({ value }) => this.isTicked(value)).length;
    this.all.checked = ticked > 0 && ticked === this.listed.values.length;
    this.all.indeterminate = ticked > 0 && !this.all.checked;
  }

  private moveFocus(by: number): void {
    const inputs = [...this.node.querySelectorAll('input')];
    inputs[inputs.findIndex((input) => input === document.activeElement) + by]?.focus();
  }
}
