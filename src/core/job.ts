import type { ReadOptions } from './format/options';

/** Something left out, repaired or guessed, which the user has to hear of. */
export interface Notice {
  message: string;
  /** A warning may mean that the result is wrong. Other notices only say what was done. */
  warning?: boolean;
  /** The path of the file that it is about. */
  path?: string;
  /** Another way to read that file, where the guess could have gone either way. */
  alternative?: { label: string; read: ReadOptions };
}

/** The core's line to whoever waits for it. */
export interface Job {
  notice(notice: Notice): void;
  /** Called between pieces of long work. Throws to cancel it. */
  progress(activity: string, fraction?: number): void;
  /** Hears each choice that was made from a column as a whole, such as its type. */
  decided?(decision: string): void;
}

export const silentJob: Job = { notice: () => undefined, progress: () => undefined };

/** A job that keeps each distinct notice, and tells `onNotice` of it. */
export function collectingJob(progress = silentJob.progress, onNotice = silentJob.notice): Job & { notices: Notice[] } {
  const notices: Notice[] = [];
  return {
    notices,
    progress,
    notice(notice) {
      if (notices.some(({ message }) => message === notice.message)) return;
      notices.push(notice);
      onNotice(notice);
    },
  };
}
