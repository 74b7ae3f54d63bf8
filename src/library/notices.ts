import type { Execution } from '../core/execute/execution';
import type { Notice } from '../core/notice';

function warn({ message, warning }: Notice): void {
  if (warning) process.emitWarning(message, 'RowsmithWarning');
}

/** Keeps each distinct notice, and tells the caller of it. Without a listener, warnings go to the process. */
export class NoticeLog {
  readonly notices: Notice[] = [];

  constructor(private readonly onNotice: (notice: Notice) => void = warn) {}

  takeFrom(run: Execution): void {
    for (const notice of run.notices) {
      if (this.notices.some(({ message }) => message === notice.message)) continue;
      this.notices.push(notice);
      this.onNotice(notice);
    }
  }
}
