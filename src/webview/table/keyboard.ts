import type { Actions } from '../actions';
import { handleKey, isComposing, isMac, keyName } from '../keys';
import type { Model } from '../model/model';
import { clamped, selectionAt, type Cell, type Selection } from '../model/selection';
import type { HostCommand } from '../protocol';
import type { CellInput } from './cellInput';
import type { Table } from './table';

type Move = (from: Cell, screen: number) => Partial<Cell>;

/** With Shift, each of these moves the selection's corner instead of the active cell. */
const MOVES: Record<string, Move> = {
  ArrowUp: ({ row }) => ({ row: row - 1 }),
  ArrowDown: ({ row }) => ({ row: row + 1 }),
  ArrowLeft: ({ place }) => ({ place: place - 1 }),
  ArrowRight: ({ place }) => ({ place: place + 1 }),
  PageUp: ({ row }, screen) => ({ row: row - screen }),
  PageDown: ({ row }, screen) => ({ row: row + screen }),
  Home: () => ({ place: 0 }),
  End: () => ({ place: Infinity }),
  'Mod+ArrowUp': () => ({ row: 0 }),
  'Mod+ArrowDown': () => ({ row: Infinity }),
  'Mod+ArrowLeft': () => ({ place: 0 }),
  'Mod+ArrowRight': () => ({ place: Infinity }),
  'Mod+Home': () => ({ row: 0, place: 0 }),
  'Mod+End': () => ({ row: Infinity, place: Infinity }),
};

/** Keys that are not named here go on to VS Code. */
export function listenToKeys(model: Model, table: Table, input: CellInput, actions: Actions): void {
  const selectWhole = (whole: Selection['whole']) => () => model.select({ ...model.selection, whole });
  const clear = (): unknown => model.checkEditable() && model.edit({ op: 'fill', area: model.area, text: '' });
  const edit = (): void => model.attempt(input.open());
  const handlers: Record<string, (() => unknown) | undefined> = {
    F2: edit,
    Enter: edit,
    Delete: clear,
    Backspace: clear,
    'Mod+Backspace': isMac ? clear : undefined,
    'Mod+A': selectWhole('table'),
    'Shift+Space': selectWhole('rows'),
    'Mod+Space': selectWhole('columns'),
    'Other+Space': selectWhole('columns'),
    'Mod+C': () => model.attempt(actions.copy()),
    'Mod+X': () => model.attempt(actions.cut()),
    'Alt+ArrowDown': () => actions.filterColumn(),
    'Shift+F10': () => openContextMenu(),
    ContextMenu: () => openContextMenu(),
  };
  for (const [key, move] of Object.entries(MOVES)) {
    const target = (from: Cell): Cell => clamped({ ...from, ...move(from, table.rowsPerScreen) }, model.lastCell);
    handlers[key] = () => model.moveTo(target(model.active));
    handlers[key.replace(/\w+$/, 'Shift+$&')] = () => {
      model.select({ ...model.selection, corner: target(model.corner) });
      model.emit('reveal');
    };
  }

  // Left to VS Code, these would overtake an edit that is still on its way.
  const runAfterEdit = (command: HostCommand) => async () =>
    (await model.pendingEdit) && model.attempt(model.host.run(command));
  const afterEdit = {
    'Mod+S': runAfterEdit('save'),
    'Mod+Z': runAfterEdit('undo'),
    'Mod+W': runAfterEdit('close'),
    'Mod+F4': runAfterEdit('close'),
  };

  function openContextMenu(): void {
    table.reveal(model.active);
    const cell = table.node.querySelector('.current') ?? table.header(model.active.place);
    const { left: clientX, bottom: clientY } = (cell ?? table.node).getBoundingClientRect();
    cell?.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, clientX, clientY }));
  }

  let isLeaving = false;
  /** Tab walks along the row, and leaves the grid at either end. */
  function onTab(event: KeyboardEvent): void {
    const place = model.active.place + (event.shiftKey ? -1 : 1);
    if (place >= 0 && place <= model.lastCell.place) {
      event.preventDefault();
      model.moveTo({ ...model.active, place });
    } else if (!event.shiftKey) {
      isLeaving = true;
      table.viewport.focus();
      isLeaving = false;
    }
  }

  let inChord = false;
  input.node.addEventListener('keydown', (event) => {
    if (['Control', 'Meta', 'Shift', 'Alt', 'AltGraph'].includes(event.key) || isComposing(event)) return;
    const key = keyName(event);
    const endsChord = inChord;
    inChord = key === 'Mod+K' && !endsChord;
    // The key after Ctrl+K belongs to VS Code, and must not be typed into a cell.
    if (endsChord) event.preventDefault();
    else if (input.isEditing) input.onKeyWhileEditing(event);
    else if (key === 'Tab' || key === 'Shift+Tab') onTab(event);
    else if (key === 'Escape') model.select(selectionAt(model.active));
    else handleKey(event, model.pendingEdit ? { ...handlers, ...afterEdit } : handlers);
  });
  table.viewport.addEventListener('focus', () => isLeaving || model.emit('focus'));

  // The Edit menu and the browser's own paste arrive as these events, not as keys.
  const onClipboard = (type: 'copy' | 'cut' | 'paste', act: (text: string) => Promise<unknown> | void): void =>
    input.node.addEventListener(type, (event) => {
      if (input.isEditing) return;
      event.preventDefault();
      model.attempt(act(event.clipboardData?.getData('text/plain') ?? ''));
    });
  onClipboard('copy', actions.copy);
  onClipboard('cut', actions.cut);
  onClipboard('paste', actions.pasteText);
}
