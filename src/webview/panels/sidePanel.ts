import { messageOf } from '../../core/errors';
import { changeDetector, element, fill, icon, iconButton, latestOnly } from '../dom';
import type { Model } from '../model/model';
import type { ColumnSummary } from '../../engine/grid/types';
import { TYPE_ICONS } from '../table/header';
import { drawInspector } from './inspector';
import { drawProfile } from './profile';

export type PanelKind = 'profile' | 'inspector';

const LABELS: Record<PanelKind, string> = { profile: 'Column Profile', inspector: 'Cell Inspector' };

/** Describes the active column or the active cell, and follows the cursor. */
export class SidePanel {
  readonly node = element('aside', { class: 'side-panel', hidden: '' });
  readonly toggles: Record<PanelKind, HTMLElement> = {
    profile: iconButton('graph', LABELS.profile, () => this.toggle('profile')),
    inspector: iconButton('inspect', LABELS.inspector, () => this.toggle('inspector')),
  };
  private readonly heading = element('h2');
  private readonly body = element('div', { class: 'body', tabindex: 0 });
  private readonly subjectChanged = changeDetector();
  private readonly afterPause = latestOnly(60);

  constructor(
    private readonly model: Model,
    public kind: PanelKind | undefined,
  ) {
    const close = iconButton('close', 'Close Panel', () => this.toggle(undefined));
    this.node.append(element('div', { class: 'head' }, this.heading, close), this.body);
    model.on(['state', 'layout', 'selection'], () => this.update());
  }

  toggle(kind: PanelKind | undefined): void {
    this.kind = kind === this.kind ? undefined : kind;
    this.model.emit('layout');
    this.model.emit('focus');
  }

  private update(): void {
    const { model, kind } = this;
    const column = model.activeColumn;
    const row = kind === 'inspector' && model.position.row;
    for (const [name, toggle] of Object.entries(this.toggles)) toggle.ariaPressed = String(name === kind);
    this.node.hidden = !kind || !column;
    if (!this.subjectChanged([kind, column?.key, row, model.state.table?.revision]) || !kind || !column) return;
    this.node.ariaLabel = LABELS[kind];
    fill(this.heading, icon(TYPE_ICONS[column.type]), element('span', {}, column.name || 'Unnamed column'));
    this.body.ariaBusy = 'true';
    const show = (nodes: HTMLElement[]): void => {
      const hadFocus = this.body.contains(document.activeElement);
      fill(this.body, ...nodes);
      this.body.ariaBusy = 'false';
      if (hadFocus) this.body.focus();
    };
    this.afterPause(
      () => this.describe(kind, column),
      show,
      (error) => show([note(messageOf(error))]),
    );
  }

  private async describe(kind: PanelKind, column: ColumnSummary): Promise<HTMLElement[]> {
    const { model } = this;
    if (!model.rowCount) return [note('There are no rows.')];
    if (kind === 'inspector') return drawInspector(await model.host.cell(model.position));
    if (model.state.table?.partial) return [note('The profile follows once the whole file is read.')];
    return drawProfile(model, column, await model.host.profile(model.position.column));
  }
}

const note = (text: string): HTMLElement => element('p', { class: 'note' }, text);
