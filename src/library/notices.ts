import type { Job, Notice } from '../core/job';

function warn({ message, warning }: Notice): void {
  if (warning) process.emitWarning(message, 'RowsmithWarning');
}

/** A job that tells `onNotice` of each distinct notice, and keeps them. */
export function listeningJob(onNotice: (notice: Notice) => void = warn): Job & { notices: Notice[] } {
  const notices: Notice[] = [];
  return {
    notices,
    progress: () => undefined,
    notice(notice) {
      if (notices.some(({ message }) => message === notice.message)) return;
      notices.push(notice);
      onNotice(notice);
    },
  };
}
