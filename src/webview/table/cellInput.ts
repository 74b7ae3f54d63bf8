import { element } from '../dom';
import { handleKey } from '../keys';
import type { Model } from '../model/model';
import type { Cell } from '../model/selection';
import { TILE_TEXT_LENGTH, type Area } from '../../engine/grid/types';
import { type HostCommand } from '../protocol';
import { setText } from '../textUndo';
import { cellId } from './painter';
import type { Table } from './table';

interface Editing {
  cell: Cell;
  area: Area;
  arrangement: number | undefined;
  /** The cell's text before the edit. It is not fetched when typing replaces the value. */
  original?: string;
}

const REFOCUS_MS = 250;

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Excel ends even a single copied cell with a line end, which is no part of its text. */
function pasteWithoutRowEnd(event: ClipboardEvent): void {
  const line = /^([^\r\n]+)\r?\n$/.exec(event.clipboardData?.getData('text/plain') ?? '')?.[1];
  if (line && document.execCommand('insertText', false, line)) event.preventDefault();
}

/**
 * The one element that has the keyboard while the cells do. It lies unseen on the active cell, so that an input
 * method can start composing there, and shows itself once there is something to edit.
 */
export class CellInput {
  readonly node = element('textarea', {
    class: 'cell-input',
    tabindex: -1,
    rows: 1,
    dir: 'auto',
    spellcheck: 'false',
    'aria-controls': 'cells',
    'aria-label': 'Cell',
  });
  private editing?: Editing;
  private frame = 0;

  constructor(
    private readonly model: Model,
    private readonly table: Table,
  ) {
    table.node.before(this.node);
    table.onPaint(() => this.follow());
    this.node.addEventListener('beforeinput', (event) => {
      if (!this.editing && !(model.rowCount && model.checkEditable())) event.preventDefault();
    });
    for (const type of ['compositionstart', 'input']) this.node.addEventListener(type, () => this.onTyping());
    this.node.addEventListener('paste', (event) => this.editing && pasteWithoutRowEnd(event));
    // VS Code takes the focus from a page for a moment each time it gives it the focus.
    const commitIfLeft = (): unknown => (document.hasFocus() && document.activeElement === this.node) || this.commit();
    this.node.addEventListener('blur', () =>
      document.hasFocus() ? commitIfLeft() : setTimeout(commitIfLeft, REFOCUS_MS),
    );
    model.on(['focus'], () => this.node.focus({ preventScroll: true }));
  }

  get isEditing(): boolean {
    return this.editing !== undefined;
  }

  /** Starts editing the active cell's present value. */
  async open(): Promise<void> {
    const { model } = this;
    if (this.isEditing || !model.rowCount || !model.checkEditable()) return;
    const editing = this.begin();
    const known = this.table.tiles.get(editing.cell);
    const isWhole = known?.current && known.text.length <= TILE_TEXT_LENGTH;
    const original = isWhole ? known.text : await model.host.cell(model.position);
    if (this.editing !== editing) return;
    editing.original = original;
    // Whatever was typed while the value was on its way belongs after it.
    setText(this.node, original + this.node.value);
    this.fitText();
  }

  /** Resolves to false if the value was refused, in which case it is back in the input. */
  async commit(): Promise<boolean> {
    const { editing, model } = this;
    const typed = this.node.value;
    this.close();
    if (!editing || typed === withLineFeeds(editing.original ?? '')) return true;
    // A text area knows only line feeds.
    const text = typed.replaceAll('\n', /\r\n?/.exec(editing.original ?? '')?.[0] ?? '\n');
    const edit = model.edit({ op: 'fill', area: editing.area, text }, editing.arrangement);
    this.table.tiles.showTyped(editing.cell, text, edit);
    if (await edit) return true;
    if (!this.editing && document.activeElement === this.node) {
      model.moveTo(editing.cell);
      this.begin().original = editing.original;
      setText(this.node, typed);
      this.fitText();
    }
    return false;
  }

  onKeyWhileEditing(event: KeyboardEvent): void {
    const commitAndMove = (rows: number, places: number) => () => {
      const { row, place } = this.editing?.cell ?? this.model.active;
      void this.commit();
      this.model.moveTo({ row: row + rows, place: place + places });
    };
    const commitAndRun = (command: HostCommand) => async () =>
      (await this.commit()) && this.model.attempt(this.model.host.run(command));
    // Unlike setting the value, this keeps the input's own undo history.
    const breakLine = (): boolean => document.execCommand('insertLineBreak');
    const isOneLine = !this.node.value.includes('\n');
    handleKey(event, {
      Enter: commitAndMove(1, 0),
      Tab: commitAndMove(0, 1),
      'Shift+Tab': commitAndMove(0, -1),
      ArrowDown: isOneLine ? commitAndMove(1, 0) : undefined,
      ArrowUp: isOneLine ? commitAndMove(-1, 0) : undefined,
      'Shift+Enter': breakLine,
      'Alt+Enter': breakLine,
      Escape: () => this.close(),
      // VS Code would save, or close the tab without asking, before the edit has reached it.
      'Mod+S': commitAndRun('save'),
      'Mod+W': commitAndRun('close'),
      'Mod+F4': commitAndRun('close'),
    });
  }

  private onTyping(): void {
    if (!this.editing && !this.model.state.readOnly && this.model.rowCount) this.begin();
    if (this.editing) this.fitText();
    else setText(this.node, '');
  }

  private begin(): Editing {
    const { active, position, state } = this.model;
    this.model.moveTo(active);
    const area = { firstRow: position.row, rowCount: 1, columns: [position.column] };
    this.editing = { cell: active, area, arrangement: state.table?.arrangement };
    this.node.classList.add('editing');
    this.follow();
    return this.editing;
  }

  private close(): void {
    this.editing = undefined;
    setText(this.node, '');
    this.node.classList.remove('editing');
    this.follow();
  }

  private follow(): void {
    const { node, model } = this;
    const cellNode = document.getElementById(cellId(this.editing?.cell ?? model.active));
    node.ariaLabel = `${this.editing ? 'Edit ' : ''}${model.activeColumn?.name || 'Cell'}`;
    if (cellNode && !this.editing) node.setAttribute('aria-activedescendant', cellNode.id);
    else node.removeAttribute('aria-activedescendant');
    // Measuring makes the browser lay out the page, so it waits for the frame unless the input is in sight.
    cancelAnimationFrame(this.frame);
    if (cellNode && this.editing) this.cover(cellNode);
    else if (cellNode) this.frame = requestAnimationFrame(() => this.cover(cellNode));
  }

  private cover(cellNode: HTMLElement): void {
    const { node } = this;
    const frame = this.table.node.getBoundingClientRect();
    const { left, top, width } = cellNode.getBoundingClientRect();
    const x = Math.max(0, Math.min(left - frame.left, frame.width - Math.min(width, frame.width)));
    const y = Math.max(0, Math.min(top - frame.top, frame.height - node.offsetHeight));
    Object.assign(node.style, { left: `${x}px`, top: `${y}px`, maxWidth: `${frame.width - x}px` });
    node.style.minWidth = `${Math.min(width, frame.width)}px`;
  }

  private fitText(): void {
    const { node } = this;
    node.rows = Math.min(10, node.value.split('\n').length);
    this.follow();
  }
}
