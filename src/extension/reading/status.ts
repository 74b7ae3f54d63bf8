import * as vscode from 'vscode';
import { delimiterName } from '../../core/text/dialect';
import { encodingLabel } from '../../core/text/encoding/names';
import type { Inspection } from '../../core/profile/inspect';
import { plain } from '../ui/text';

/** The status bar item that says how the active file is read, and opens Read Options. */
export class ReadingStatus implements vscode.Disposable {
  /** The file that it is about. */
  uri: vscode.Uri | undefined;
  private readonly item = vscode.window.createStatusBarItem('rowsmith.reading', vscode.StatusBarAlignment.Right, 101);

  constructor() {
    this.item.name = 'CSV Read Options';
  }

  show(uri: vscode.Uri, reading: Inspection | Error): void {
    const { item } = this;
    this.uri = uri;
    item.command = { title: 'Read Options', command: 'rowsmith.readOptions', arguments: [uri] };
    if (reading instanceof Error) {
      item.text = '$(warning) Not read as CSV';
      item.tooltip = plain(reading.message);
    } else {
      const { delimiter, encoding, header, notices, columns } = reading;
      const parts = [
        columns.length === 1 ? 'One column' : delimiterName(delimiter),
        encodingLabel(encoding),
        header ? 'Header' : 'No header',
      ];
      const isInDoubt = notices.some(({ warning, alternative }) => warning && alternative);
      item.text = `$(${isInDoubt ? 'warning' : 'table'}) ${plain(parts.join(' · '))}`;
      item.tooltip = plain(
        ['How Rowsmith reads this file. Click to change.', ...notices.map(({ message }) => message)].join('\n'),
      );
    }
    item.show();
  }

  hide(): void {
    this.uri = undefined;
    this.item.hide();
  }

  dispose(): void {
    this.item.dispose();
  }
}
