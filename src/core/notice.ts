import type { ReadOptions } from './text/options';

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

/** Each message once, in order of first appearance. */
export function distinctNotices(notices: readonly Notice[]): Notice[] {
  const told = new Set<string>();
  return notices.filter(({ message }) => !told.has(message) && told.add(message));
}
